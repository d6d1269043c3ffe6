#include "settings/compiler_arguments.hpp"

#include "settings/slangc_arguments.hpp"
#include "source/disk.hpp"
#include "source/encoding.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

namespace clippy {
namespace {

// Skipped flags whose values stand apart, and could be taken for a flag, as in `-Fo /Temp/a.cso`.
constexpr std::string_view flagsWithValue[] = {
    "Fo",
    "Fh",
    "Fc",
    "Fd",
    "Fe",
    "Fi",
    "Fx",
    "Fl",
    "Fre",
    "Frs",
    "Fsh",
    "MF",
    "Vn",
    "Xclang",
    "exports",
    "denorm",
    "encoding",
    "rootsig-define",
    "setrootsignature",
    "verifyrootsignature",
    "setprivate",
    "getprivate",
    "external",
    "external-fn",
    "default-linkage",
    "validator-version",
    "auto-binding-space",
    "force-rootsig-ver",
    "force_rootsig_ver",
    "import-binding-table",
    "binding-table-define",
};

bool takesSkippedValue(std::string_view flag) {
    return std::find(std::begin(flagsWithValue), std::end(flagsWithValue), flag) != std::end(flagsWithValue);
}

/// On Unix, `/Data/blur.hlsl` is the file to compile and not a define.
bool isPath(std::string_view argument) {
    if (!argument.starts_with('/'))
        return false;
    const std::string_view name = argument.substr(0, argument.find('='));
    return disk::kindOf(argument) == disk::Kind::File ||
           (name.find('/', 1) != std::string_view::npos && !name.starts_with("/I"));
}

/// Puts the words of each `@file` in its place.
std::vector<std::string> withResponseFiles(std::span<const std::string> arguments, std::string_view folder) {
    std::vector<std::string> words;
    for (const std::string& argument : arguments) {
        if (!argument.starts_with('@')) {
            words.push_back(argument);
            continue;
        }
        try {
            std::ranges::move(
                splitCommand(decode(disk::read(resolveUserPath(folder, argument.substr(1)))).text),
                std::back_inserter(words));
        } catch (const disk::Error& error) {
            throw UsageError(fmt::format("cannot read `{}`: {}", argument.substr(1), error.what()));
        }
    }
    return words;
}

} // namespace

std::optional<Compiler> compilerNamed(std::string_view word) {
    const std::string name = lowerCase(word.substr(word.find_last_of("/\\") + 1));
    if (name == "dxc" || name == "dxc.exe")
        return Compiler::Dxc;
    if (name == "slangc" || name == "slangc.exe")
        return Compiler::Slang;
    return name == "fxc" || name == "fxc.exe" ? std::optional(Compiler::Fxc) : std::nullopt;
}

std::vector<std::string> splitCommand(std::string_view command, std::string_view quotes) {
    std::vector<std::string> words(1);
    char quote = 0;
    for (std::size_t at = 0; at < command.size(); ++at) {
        const char c = command[at];
        // In `"C:\Folder\" next`, the quote closes the path.
        const bool escapes = c == '\\' && command.substr(at + 1).starts_with('"') &&
                             (quote == 0 || command.find('"', at + 2) != std::string_view::npos);
        if (escapes)
            words.back() += command[++at];
        else if (quote != 0 ? c == quote : quotes.find(c) != std::string_view::npos)
            quote = quote != 0 ? '\0' : c;
        else if (quote != 0 || (c != ' ' && c != '\t' && c != '\r' && c != '\n'))
            words.back() += c;
        else if (!words.back().empty())
            words.emplace_back();
    }
    if (words.back().empty())
        words.pop_back();
    return words;
}

CompilerLine parseCompilerLine(std::span<const std::string> words, std::string_view folder) {
    CompilerLine line;
    ShaderSettings& settings = line.settings;
    for (std::size_t at = 0; at < words.size(); ++at) {
        // After `-I`, such a word is a folder.
        const bool isValue = at > 0 && (words[at - 1] == "-I" || words[at - 1] == "/I");
        if (const std::optional<Compiler> compiler = compilerNamed(words[at]);
            compiler && !isValue && !words[at].starts_with('-')) {
            settings.compiler = compiler;
            words = words.subspan(at + 1);
            break;
        }
    }
    const std::vector<std::string> arguments = withResponseFiles(words, folder);
    if (settings.compiler ? settings.compiler == Compiler::Slang : hasSlangcFlag(arguments))
        return parseSlangcLine(arguments, folder);
    for (std::size_t index = 0; index < arguments.size(); ++index) {
        const std::string_view argument = arguments[index];
        if (argument.size() < 2 || argument == "--")
            continue;
        if ((argument[0] != '-' && argument[0] != '/') || isPath(argument)) {
            line.inputs.emplace_back(argument);
            continue;
        }
        const std::string_view flag = argument.substr(argument.starts_with("--") ? 2 : 1);
        const auto valueAfter = [&](std::string_view name) {
            if (flag.size() > name.size())
                return std::string(flag.substr(name.size() + (flag[name.size()] == '=' ? 1 : 0)));
            if (++index == arguments.size())
                throw UsageError(fmt::format("the compiler flag `{}` needs a value", argument));
            return arguments[index];
        };
        if (flag == "enable-16bit-types")
            settings.native16BitTypes = true;
        else if (flag == "spirv")
            settings.spirv = true;
        else if (flag.starts_with("fvk-use-") && flag.ends_with("-layout"))
            settings.picksSpirvLayout = true;
        else if (flag == "Zpr" || flag == "Zpc")
            settings.rowMajor = flag == "Zpr";
        else if (flag == "Gec")
            settings.hlslVersion = settings.hlslVersion.value_or(2016);
        else if (flag == "flegacy-macro-expansion")
            settings.legacyMacros = true;
        else if (flag == "Gis")
            settings.ieeeStrict = true;
        else if (takesSkippedValue(flag))
            ++index;
        else if (flag.starts_with("HV"))
            settings.hlslVersion = requireHlslVersion(valueAfter("HV"));
        else if (flag.starts_with("FI") || flag == "include")
            settings.forcedIncludes.push_back(
                resolveUserPath(folder, valueAfter(flag == "include" ? flag : "FI")));
        else if (flag[0] == 'T')
            settings.profile = requireProfile(valueAfter("T"));
        else if (flag[0] == 'E')
            settings.entry = valueAfter("E");
        else if (flag[0] == 'I')
            settings.includeDirectories.push_back(resolveUserPath(folder, valueAfter("I")));
        else if (flag[0] == 'D')
            settings.defines.push_back(requireDefine(valueAfter("D")));
    }
    return line;
}

} // namespace clippy
