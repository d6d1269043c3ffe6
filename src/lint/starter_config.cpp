#include "lint/starter_config.hpp"

#include "lint/discovery.hpp"

#include "preprocess/expander.hpp"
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
};

void noteIncludeFolders(Project& project, const std::string& root, const SourceFile& file, Survey& survey) {
    const LexedFile& lexed = project.cache.lexed(file);
    const std::string from(paths::parent(file.path()));
    for (const Directive& directive : lexed.directives) {
        const std::optional<std::string> name = directive.kind == Directive::Kind::Include
                                                    ? includedName(lexed.operands(directive))
                                                    : std::nullopt;
        if (!name || name->starts_with('/') || !project.files.find(from, *name).empty())
            continue;
        const std::string path = project.findByEnding({.root = root, .from = from, .spelling = *name});
        if (!path.ends_with('/' + *name))
            continue;
        const std::string folder = path.substr(0, path.size() - name->size() - 1);
        if (std::ranges::count(survey.includeFolders, folder) == 0)
            survey.includeFolders.push_back(folder);
    }
}

Survey surveyProject(Project& project, ConfigFinder& configs, const std::string& root) {
    constexpr std::string_view thirdPartyNames[] = {"third_party", "third-party", "thirdparty",
                                                    "3rdparty",    "external",    "vendor"};

    std::vector<InputFile> shaders;
    findShaders(project, configs, root, shaders);
    Survey survey;
    for (const InputFile& shader : shaders) {
        const std::string relative = paths::relative(shader.path, root);
        std::string prefix;
        for (const std::string_view part : split(relative, "/")) {
            prefix.append(part).append("/");
            if (std::ranges::count(thirdPartyNames, lowerCase(part)) == 0)
                continue;
            survey.thirdParty.insert(prefix + "**");
            break;
        }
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
    try {
        disk::replace(path, text);
    } catch (const disk::Error& error) {
        throw UsageError(fmt::format("cannot write `{}`: {}", configFileName, error.what()));
    }
    return path;
}

} // namespace clippy::lint
