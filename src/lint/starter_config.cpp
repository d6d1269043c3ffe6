#include "lint/starter_config.hpp"

#include "lint/discovery.hpp"

#include "lint/run.hpp"
#include "preprocess/expander.hpp"
#include "project/third_party.hpp"
#include "source/paths.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace clippy::lint {
namespace {

std::string tomlString(std::string_view text) {
    std::string result = "\"";
    for (const char c : text)
        result += c == '"' || c == '\\'                  ? std::string{'\\', c}
                  : static_cast<unsigned char>(c) < 0x20 ? fmt::format("\\u{:04x}", static_cast<int>(c))
                                                         : std::string{c};
    return result + '"';
}

template <class Texts>
std::string listOf(const Texts& texts) {
    std::vector<std::string> items;
    items.reserve(texts.size());
    for (const std::string& text : texts)
        items.push_back(tomlString(text));
    return "[" + join(items, ", ") + "]";
}

struct Survey {
    std::set<std::string> thirdParty;
    std::vector<std::string> includeFolders;
    std::vector<IncludeMapping> mounts;
};

/// `engine/shaders/a.hlsli`, found as `data/shaders/a.hlsli`, shows that `engine` stands for `data`.
void noteMount(const std::string& name, const std::string& path, Survey& survey) {
    const std::size_t slash = name.find('/', name.starts_with("./") ? 2 : 0);
    if (slash == std::string::npos || name.starts_with("../") || name.starts_with("Packages/") ||
        !path.ends_with(name.substr(slash)))
        return;
    const std::string prefix = name.substr(0, slash);
    if (std::ranges::count(survey.mounts, prefix, &IncludeMapping::prefix) == 0)
        survey.mounts.push_back(
            {.prefix = prefix, .folder = path.substr(0, path.size() - (name.size() - slash))});
}

/// An override for each set of defines that some files ask for. A guessed value is no setting, so it is left
/// to the user.
std::string describeInferred(const std::string& folder) {
    RunOptions options{.paths = {folder}, .workingDirectory = folder};
    options.levels.selected.emplace();
    std::map<std::pair<std::vector<std::string>, bool>, std::vector<std::string>> filesByDefines;
    for (const auto& [file, choices] : run(options).inferred) {
        std::vector<std::string> defines;
        for (const Choice& choice : choices)
            if (!choice.define.empty())
                defines.push_back(choice.define);
        std::ranges::sort(defines);
        if (!defines.empty())
            filesByDefines[{defines, std::ranges::any_of(choices, &Choice::isUsedInCode)}].push_back(
                paths::relative(file, folder));
    }
    std::string text;
    for (const auto& [key, files] : filesByDefines) {
        const auto& [defines, lacksValues] = key;
        text += fmt::format("\n# {0}\n{1}[[overrides]]\n{1}paths = {2}\n{1}shader = {{ defines = {3} }}\n",
                            lacksValues ? "These files ask for defines whose values only your build knows."
                                        : "These files ask for these defines.",
                            lacksValues ? "# " : "", listOf(files), listOf(defines));
    }
    return text;
}

void noteIncludeFolders(Project& project, const std::string& root, const SourceFile& file, Survey& survey) {
    const LexedFile& lexed = project.cache.lexed(file);
    const std::string from(paths::parent(file.path()));
    for (const Directive& directive : lexed.directives) {
        const std::optional<std::string> name = directive.kind == Directive::Kind::Include
                                                    ? includedName(lexed.operands(directive))
                                                    : std::nullopt;
        if (!name || name->starts_with('/') || !project.files.find(from, *name).empty())
            continue;
        const std::string& path = findLostInclude(project, root, from, *name);
        if (!path.ends_with('/' + *name)) {
            noteMount(*name, path, survey);
            continue;
        }
        const std::string folder = path.substr(0, path.size() - name->size() - 1);
        if (paths::isWithin(folder, root) && !name->starts_with("Packages/") &&
            std::ranges::count(survey.includeFolders, folder) == 0)
            survey.includeFolders.push_back(folder);
    }
}

Survey surveyProject(Project& project, ConfigFinder& configs, const std::string& root) {
    std::vector<InputFile> shaders;
    findShaders(project, configs, root, shaders);
    Survey survey;
    for (const InputFile& shader : shaders) {
        if (const std::string folder = thirdPartyFolderOf(paths::relative(shader.path, root));
            !folder.empty())
            survey.thirdParty.insert(folder + "**");
        if (const SourceFile* file = project.files.load(shader.path).file.get())
            noteIncludeFolders(project, root, *file, survey);
    }
    return survey;
}

} // namespace

std::string writeStarterConfig(const std::string& folder) {
    std::string path = paths::resolve(folder, configFileName);
    SourceCache cache;
    const std::vector<disk::Entry>& entries = cache.files.list(folder);
    if (std::ranges::find(entries, configFileName, &disk::Entry::name) != entries.end())
        throw UsageError(fmt::format("`{}` exists already, and is left as it is", configFileName));
    ConfigFinder configs(cache.files, "");
    Project project = openProject(cache);
    const Survey survey = surveyProject(project, configs, folder);
    // The new file will hide the settings that apply here now.
    ShaderSettings settings;
    settings.includeDirectories = survey.includeFolders;
    settings.includeMappings = survey.mounts;
    if (const Config& inherited = configs.forFolder(folder); !inherited.sections.empty())
        settings.apply(inherited.sections.front().shader);
    const auto shown = [&](const std::string& place) {
        return place == folder ? "." : paths::relative(place, folder);
    };
    for (std::string& directory : settings.includeDirectories)
        directory = shown(directory);

    std::string text =
        fmt::format(R"(# Settings for shader-clippy. Paths and globs are relative to this file.
excludes = {}

[rules]
# A rule, a group or a category: "allow", "note", "warn" or "deny".
# pedantic = "warn"

[shader]
include-directories = {}
defines = {}
# target-profile = "sm_6_6"
)",
                    listOf(survey.thirdParty), listOf(settings.includeDirectories), listOf(settings.defines));
    std::map<std::string, std::string> mappings;
    for (const IncludeMapping& mapping : settings.includeMappings)
        mappings[mapping.prefix] = shown(mapping.folder);
    const Dialect* dialect = dialectOfFolder(project, folder);
    const std::string_view suggested = dialect ? dialect->suggestedMapping() : "";
    if (!mappings.empty() || !suggested.empty())
        text += "\n[shader.include-mappings]\n";
    for (const auto& [prefix, target] : mappings)
        text += fmt::format("{} = {}\n", tomlString(prefix), tomlString(target));
    if (mappings.empty() && !suggested.empty())
        text += fmt::format("# {}\n", suggested);
    text += describeInferred(folder);
    try {
        disk::replace(path, text);
    } catch (const disk::Error& error) {
        throw UsageError(fmt::format("cannot write `{}`: {}", configFileName, error.what()));
    }
    return path;
}

} // namespace clippy::lint
