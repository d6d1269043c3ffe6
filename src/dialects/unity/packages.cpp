#include "dialects/unity/packages.hpp"

#include "source/paths.hpp"
#include "source/repository.hpp"
#include "support/text.hpp"

namespace clippy::unity {
namespace {

/// A package's folder may have any name; its manifest tells.
bool isPackage(Project& project, const std::string& folder, std::string_view name) {
    const std::string& path = project.files.find(folder, "package.json");
    const SourceFile* manifest = path.empty() ? nullptr : project.files.load(path).file.get();
    if (!manifest)
        return false;
    const std::vector<Token>& tokens = project.cache.lexed(*manifest).tokens;
    for (std::size_t at = 0; at + 2 < tokens.size(); ++at)
        if (tokens[at].text == "\"name\"" && tokens[at + 2].text.text() == '"' + std::string(name) + '"')
            return true;
    return false;
}

/// The folder that a project's `Packages/manifest.json` gives as `"NAME": "file:PATH"`, or empty.
std::string findLocalPackage(Project& project, const std::string& folder, const std::string& name) {
    constexpr std::string_view scheme = "\"file:";
    const std::string& path = project.files.find(folder, "Packages/manifest.json");
    const SourceFile* manifest = path.empty() ? nullptr : project.files.load(path).file.get();
    if (!manifest)
        return {};
    const std::vector<Token>& tokens = project.cache.lexed(*manifest).tokens;
    for (std::size_t at = 0; at + 2 < tokens.size(); ++at)
        if (const std::string_view place = tokens[at + 2].text.text();
            place.starts_with(scheme) && tokens[at].text.text() == '"' + name + '"')
            return paths::resolve(paths::parent(path),
                                  place.substr(scheme.size(), place.size() - scheme.size() - 1));
    return {};
}

const std::string& findPackage(Project& project, const LostInclude& include, const std::string& name) {
    return project.remember(
        "package\n" + include.root + '\n' + include.from + '\n' + name, [&]() -> std::string {
            for (const std::string& folder : paths::ancestors(include.from)) {
                if (isPackage(project, folder, name))
                    return folder;
                if (std::string local = findLocalPackage(project, folder, name); !local.empty())
                    return local;
                for (const std::string_view store : {"Packages", "Library/PackageCache"}) {
                    const std::string place = paths::resolve(folder, store);
                    for (const disk::Entry& entry : project.files.list(place))
                        if (std::string package = paths::resolve(place, entry.name);
                            entry.name == name || entry.name.starts_with(name + '@') ||
                            (store == "Packages" && isPackage(project, package, name)))
                            return package;
                }
            }
            for (const std::string& manifest : project.filesNamed(include.root, "package.json"))
                if (std::string folder(paths::parent(manifest)); isPackage(project, folder, name))
                    return folder;
            return {};
        });
}

} // namespace

bool usesXr(Project& project, const std::string& folder) {
    // Every template has `com.unity.modules.xr`, and phones' AR draws one view.
    constexpr std::string_view providers[] = {"\"com.unity.xr.openxr",           "\"com.unity.xr.oculus",
                                              "\"com.unity.xr.openvr",           "\"com.unity.xr.windowsmr",
                                              "\"com.unity.xr.visionos",         "\"com.meta.xr.sdk",
                                              "\"com.valvesoftware.unity.openvr"};
    return project.rememberObject<bool>("unity xr\n" + folder, [&] {
        const std::string& path = project.files.find(folder, "Packages/manifest.json");
        const SourceFile* manifest = path.empty() ? nullptr : project.files.load(path).file.get();
        if (!manifest)
            return !isTopFolder(folder) && usesXr(project, std::string(paths::parent(folder)));
        return std::ranges::any_of(project.cache.lexed(*manifest).tokens, [&](const Token& token) {
            return std::ranges::any_of(
                providers, [&](std::string_view name) { return token.text.text().starts_with(name); });
        });
    });
}

std::string findInPackage(Project& project, const LostInclude& include) {
    std::string_view rest = include.spelling;
    paths::takePart(rest);
    const std::string& package = findPackage(project, include, std::string(paths::takePart(rest)));
    return package.empty() ? "" : project.files.find(package, rest);
}

} // namespace clippy::unity
