#include "dialects/unity/packages.hpp"

#include "source/paths.hpp"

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

const std::string& findPackage(Project& project, const LostInclude& include, const std::string& name) {
    return project.remember(
        "package\n" + include.root + '\n' + include.from + '\n' + name, [&]() -> std::string {
            for (const std::string& folder : paths::ancestors(include.from)) {
                if (isPackage(project, folder, name))
                    return folder;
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

std::string findInPackage(Project& project, const LostInclude& include) {
    std::string_view rest = include.spelling;
    paths::takePart(rest);
    const std::string& package = findPackage(project, include, std::string(paths::takePart(rest)));
    return package.empty() ? "" : project.files.find(package, rest);
}

} // namespace clippy::unity
