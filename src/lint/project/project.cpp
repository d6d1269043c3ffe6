#include "lint/project/project.hpp"

#include "lint/config.hpp"
#include "lint/project/folder_walk.hpp"
#include "source/paths.hpp"
#include "support/text.hpp"

#include <algorithm>

namespace clippy::lint {
namespace {

/// The folder and those above it, nearest first.
std::vector<std::string> ancestorsOf(std::string_view folder) {
    std::vector<std::string> folders = {std::string(folder)};
    for (; paths::parent(folder) != folder; folder = paths::parent(folder))
        folders.emplace_back(paths::parent(folder));
    return folders;
}

/// Takes the first part, and its slash, off a path.
std::string_view takePart(std::string_view& path) {
    const std::string_view part = path.substr(0, path.find('/'));
    path.remove_prefix(std::min(path.size(), part.size() + 1));
    return part;
}

std::size_t sharedFolders(std::string_view a, std::string_view b) {
    std::size_t count = 0;
    while (!a.empty() && !b.empty() && takePart(a) == takePart(b))
        ++count;
    return count;
}

} // namespace

Engine ProjectLayout::engineOf(const SourceFile& file) {
    const std::string extension = paths::extension(file.path());
    if (extension == ".shader" || extension == ".compute" || extension == ".raytrace" ||
        extension == ".cginc")
        return Engine::Unity;
    if (extension == ".usf" || extension == ".ush")
        return Engine::Unreal;
    const LexedFile& lexed = cache_.lexed(file);
    for (const Directive& directive : lexed.directives) {
        const std::span<const Token> operands = lexed.operands(directive);
        const std::string_view name =
            directive.kind == Directive::Kind::Include && !operands.empty() ? operands[0].text.text() : "";
        if (name.starts_with("\"Packages/"))
            return Engine::Unity;
    }
    // An Unreal project has plain HLSL only in the code of others.
    return engineOfFolder(std::string(paths::parent(file.path()))) == Engine::Unity ? Engine::Unity
                                                                                    : Engine::None;
}

Engine ProjectLayout::engineOfFolder(const std::string& folder) {
    return engines_.get(folder, [&] {
        const auto has = [&](std::string_view name) {
            return disk::kindOf(paths::resolve(folder, name)) != disk::Kind::Missing;
        };
        const std::string parent(paths::parent(folder));
        if ((has("Assets") && has("ProjectSettings")) || has("package.json.meta") ||
            paths::fileName(folder).starts_with("com.unity."))
            return Engine::Unity;
        if (hasFileOfType(folder, ".uproject") || hasFileOfType(folder, ".uplugin"))
            return Engine::Unreal;
        return parent == folder || isRepositoryRoot(folder) ? Engine::None : engineOfFolder(parent);
    });
}

bool ProjectLayout::hasFileOfType(const std::string& folder, std::string_view extension) {
    return std::ranges::any_of(files_.list(folder),
                               [&](const disk::Entry& entry) { return entry.name.ends_with(extension); });
}

const std::string& ProjectLayout::findInclude(const std::string& root, const std::string& from,
                                              std::string_view spelling) {
    return includes_.get(root + '\n' + from + '\n' + std::string(spelling), [&] {
        std::string slashed(spelling);
        std::ranges::replace(slashed, '\\', '/');
        const std::string path = slashed.starts_with("Packages/") ? findInPackage(root, from, slashed)
                                 : slashed.starts_with('/')       ? findUnreal(root, from, slashed)
                                                                  : "";
        return path.empty() ? findByEnding(root, from, slashed) : path;
    });
}

std::string ProjectLayout::findInPackage(const std::string& root, const std::string& from,
                                         std::string_view spelling) {
    takePart(spelling);
    const std::string& package = findPackage(root, from, std::string(takePart(spelling)));
    return package.empty() ? "" : files_.find(package, spelling);
}

const std::string& ProjectLayout::findPackage(const std::string& root, const std::string& from,
                                              const std::string& name) {
    return packages_.get(root + '\n' + from + '\n' + name, [&]() -> std::string {
        for (const std::string& folder : ancestorsOf(from)) {
            if (isPackage(folder, name))
                return folder;
            for (const std::string_view store : {"Packages", "Library/PackageCache"}) {
                const std::string place = paths::resolve(folder, store);
                for (const disk::Entry& entry : files_.list(place))
                    if (std::string package = paths::resolve(place, entry.name);
                        entry.name == name || entry.name.starts_with(name + '@') ||
                        (store == "Packages" && isPackage(package, name)))
                        return package;
            }
        }
        for (const std::string& manifest : filesNamed(root, "package.json"))
            if (std::string folder(paths::parent(manifest)); isPackage(folder, name))
                return folder;
        return {};
    });
}

/// A package's folder may have any name; its manifest tells.
bool ProjectLayout::isPackage(const std::string& folder, std::string_view name) {
    const std::string& path = files_.find(folder, "package.json");
    const SourceFile* manifest = path.empty() ? nullptr : files_.load(path).file.get();
    if (!manifest)
        return false;
    const std::vector<Token>& tokens = cache_.lexed(*manifest).tokens;
    for (std::size_t at = 0; at + 2 < tokens.size(); ++at)
        if (tokens[at].text == "\"name\"" && tokens[at + 2].text.text() == '"' + std::string(name) + '"')
            return true;
    return false;
}

std::string ProjectLayout::findUnreal(const std::string& root, const std::string& from,
                                      std::string_view spelling) {
    takePart(spelling);
    const std::string_view mount = takePart(spelling);
    const std::string plugin =
        mount == "Plugin" || mount == "Plugins" ? std::string(takePart(spelling)) : std::string(mount);
    std::vector<std::string> owners;
    for (const std::string& folder : ancestorsOf(from)) {
        if (mount == "Engine")
            owners.push_back(paths::resolve(folder, "Engine"));
        else if (mount == "Project" ? hasFileOfType(folder, ".uproject")
                                    : !files_.find(folder, plugin + ".uplugin").empty())
            owners.push_back(folder);
        else if (mount != "Project")
            owners.push_back(paths::resolve(folder, "Plugins/" + plugin));
    }
    if (mount != "Engine" && mount != "Project")
        for (const std::string& descriptor : filesNamed(root, plugin + ".uplugin"))
            owners.emplace_back(paths::parent(descriptor));
    for (const std::string& owner : owners)
        if (const std::string& path = files_.find(paths::resolve(owner, "Shaders"), spelling); !path.empty())
            return path;
    // A module may mount any folder, but the engine's own files are never the project's.
    return mount == "Engine" ? "" : findByEnding(root, from, spelling);
}

std::string ProjectLayout::findByEnding(const std::string& root, const std::string& from,
                                        std::string_view spelling) {
    while (spelling.starts_with("../") || spelling.starts_with("./") || spelling.starts_with('/'))
        takePart(spelling);
    const std::string ending = '/' + lowerCase(spelling);
    std::string nearest;
    std::size_t mostShared = 0;
    for (const std::string& path : filesNamed(root, paths::fileName(spelling))) {
        const std::size_t shared = 1 + sharedFolders(path, from);
        if (!lowerCase(path).ends_with(ending) || shared < mostShared)
            continue;
        nearest = shared > mostShared ? path : "";
        mostShared = shared;
    }
    return nearest;
}

std::span<const std::string> ProjectLayout::filesNamed(const std::string& root, std::string_view name) {
    constexpr std::size_t mostIndexed = 200'000;
    // A loose file at the top of a disk is in no project, and the search would take minutes.
    if (paths::parent(root) == root)
        return {};
    const FilesByName& index = indexes_.get(root, [&] {
        FilesByName byName;
        std::size_t count = 0;
        walkFolder(files_, root, [&](const std::string& path) {
            byName[lowerCase(paths::fileName(path))].push_back(path);
            return ++count < mostIndexed;
        });
        return byName;
    });
    const auto found = index.find(lowerCase(name));
    return found == index.end() ? std::span<const std::string>() : found->second;
}

} // namespace clippy::lint
