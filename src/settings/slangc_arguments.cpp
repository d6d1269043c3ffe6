#include "settings/slangc_arguments.hpp"

#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy {
namespace {

constexpr std::string_view slangcOwnFlags[] = {"-entry", "-stage", "-target", "-profile"};

/// Their values would be taken for files to compile.
constexpr std::string_view slangcSkippedFlags[] = {"-o",
                                                   "-r",
                                                   "-capability",
                                                   "-lang",
                                                   "-std",
                                                   "-module-name",
                                                   "-depfile",
                                                   "-reflection-json",
                                                   "-specialize",
                                                   "-line-directive-mode",
                                                   "-source-embed-style",
                                                   "-source-embed-name",
                                                   "-source-embed-language",
                                                   "-warnings-as-errors",
                                                   "-warnings-disable",
                                                   "-bindless-space-index",
                                                   "-Xdxc",
                                                   "-Xfxc",
                                                   "-Xglslang"};

Stage slangcStage(std::string_view name) {
    return name == "fragment" ? Stage::Pixel
           : name == "task"   ? Stage::Amplification
                              : stageFromAttribute(name);
}

} // namespace

bool hasSlangcFlag(std::span<const std::string> arguments) {
    return std::ranges::any_of(arguments,
                               [](const std::string& argument) { return isAmong(argument, slangcOwnFlags); });
}

CompilerLine parseSlangcLine(std::span<const std::string> arguments, std::string_view folder) {
    CompilerLine line;
    ShaderSettings& settings = line.settings;
    settings.compiler = Compiler::Slang;
    Stage stageOfAll = Stage::Unknown;
    for (std::size_t index = 0; index < arguments.size(); ++index) {
        const std::string& argument = arguments[index];
        const auto value = [&] {
            if (++index == arguments.size())
                throw UsageError(fmt::format("the compiler flag `{}` needs a value", argument));
            return arguments[index];
        };
        if (!argument.starts_with('-')) {
            line.inputs.push_back(argument);
        } else if (argument == "-entry") {
            settings.entryHints.push_back({value()});
        } else if (argument == "-stage") {
            (settings.entryHints.empty() ? stageOfAll : settings.entryHints.back().stage) =
                slangcStage(value());
        } else if (argument == "-target") {
            settings.spirv = value().starts_with("spirv");
        } else if (argument == "-profile") {
            // Capabilities may follow a `+`, and the profiles of SPIR-V and GLSL name no shader model.
            const std::string name = value();
            settings.profile = Profile::parse(std::string_view(name).substr(0, name.find('+')));
        } else if (argument.starts_with("-matrix-layout-")) {
            settings.rowMajor = argument == "-matrix-layout-row-major";
        } else if (argument == "-fp-mode") {
            settings.ieeeStrict = value() == "precise";
        } else if (argument == "-disable-short-circuit") {
            settings.hlslVersion = 2018;
        } else if (argument.ends_with("-layout")) {
            settings.picksSpirvLayout = true;
        } else if (isAmong(argument, slangcSkippedFlags)) {
            ++index;
        } else if (argument.starts_with("-I")) {
            settings.includeDirectories.push_back(
                resolveUserPath(folder, argument.size() > 2 ? argument.substr(2) : value()));
        } else if (argument.starts_with("-D")) {
            settings.defines.push_back(requireDefine(argument.size() > 2 ? argument.substr(2) : value()));
        }
    }
    for (sema::NamedEntry& entry : settings.entryHints)
        if (entry.stage == Stage::Unknown)
            entry.stage =
                stageOfAll == Stage::Unknown && settings.profile ? settings.profile->stage : stageOfAll;
    return line;
}

} // namespace clippy
