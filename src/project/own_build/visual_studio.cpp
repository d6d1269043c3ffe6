#include "project/own_build/formats.hpp"
#include "project/own_build/msbuild.hpp"
#include "project/own_build/partial_text.hpp"
#include "settings/compiler_arguments.hpp"
#include "support/text.hpp"

namespace clippy::own_build {
namespace {

/// The item's own flags. A later flag wins, so `AdditionalOptions` may name another profile.
std::vector<std::string> flagsOfItem(const ProjectItem& item) {
    std::vector<std::string> flags;
    for (const std::string_view folder : split(item["additionalincludedirectories"], ";"))
        flags.insert(flags.end(), {"-I", withoutQuotes(withoutEscapes(folder))});
    for (const std::string_view define : split(item["preprocessordefinitions"], ";"))
        flags.insert(flags.end(), {"-D", withoutEscapes(define)});
    if (const std::string_view entry = item["entrypointname"]; !entry.empty())
        flags.insert(flags.end(), {"-E", std::string(entry)});
    std::ranges::move(splitCommand(withoutEscapes(item["additionaloptions"])), std::back_inserter(flags));
    return flags;
}

void addFxCompile(BuildReading& reading, const ProjectItem& item) {
    const std::string_view type = item["shadertype"];
    if (equalsIgnoringCase(type, "RootSignature"))
        return;
    // Where the model is not stated, a platform's own files may set it.
    const std::optional<Profile> model = Profile::parse("sm_" + replacedAll(item["shadermodel"], ".", "_"));
    const Profile profile{equalsIgnoringCase(type, "Library") ? Stage::Library : stageFromAttribute(type),
                          model ? model->model : 0};
    const std::size_t before = reading.compilations.size();
    reading.add(item.path, flagsOfItem(item), {.profile = profile}, item.offset);
    if (reading.compilations.size() == before)
        return;
    constexpr ShaderModel firstOfDxc = 600;
    ShaderSettings& settings = reading.compilations.back().settings;
    if (const ShaderModel stated = settings.profile.value_or(Profile()).model; stated != 0)
        settings.compiler = stated >= firstOfDxc ? Compiler::Dxc : Compiler::Fxc;
}

} // namespace

void readVisualStudioProject(BuildReading& reading) {
    constexpr std::string_view types[] = {"fxcompile",     "custombuild",  "custombuildstep",
                                          "prebuildevent", "prelinkevent", "postbuildevent"};
    for (const ProjectItem& item : evaluateProject(reading, types)) {
        const bool isDefinitionAlone = item.path.empty() && item.type == "custombuild";
        if (isDefinitionAlone || equalsIgnoringCase(item["excludedfrombuild"], "true"))
            continue;
        const std::string command = lowerCase(item["command"]);
        if (item.type == "fxcompile" && !item.path.empty())
            addFxCompile(reading, item);
        else if (command.find("dxc") != std::string::npos || command.find("fxc") != std::string::npos)
            readBatchCommands(reading, withoutEscapes(item["command"]), item.offset);
    }
}

} // namespace clippy::own_build
