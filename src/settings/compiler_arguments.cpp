#include "settings/compiler_arguments.hpp"

#include "source/disk.hpp"

#include <fmt/core.h>

#include <algorithm>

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

} // namespace

ShaderSettings parseCompilerArguments(std::span<const std::string> arguments, std::string_view folder) {
    ShaderSettings settings;
    for (std::size_t index = 0; index < arguments.size(); ++index) {
        const std::string_view argument = arguments[index];
        if (argument.size() < 2 || argument == "--" || (argument[0] != '-' && argument[0] != '/') ||
            isPath(argument))
            continue;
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
        else if (flag == "Zpr" || flag == "Zpc")
            settings.rowMajor = flag == "Zpr";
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
    return settings;
}

} // namespace clippy
