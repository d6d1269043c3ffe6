#include "project/project.hpp"

#include "source/paths.hpp"
#include "support/text.hpp"

#include <algorithm>

namespace clippy {
namespace {

std::size_t sharedFolders(std::string_view a, std::string_view b) {
    std::size_t count = 0;
    while (!a.empty() && !b.empty() && paths::takePart(a) == paths::takePart(b))
        ++count;
    return count;
}

} // namespace

bool Project::hasFileOfType(const std::string& folder, std::string_view extension) {
    return std::ranges::any_of(files.list(folder),
                               [&](const disk::Entry& entry) { return entry.name.ends_with(extension); });
}

std::string Project::findByEnding(const LostInclude& include) {
    std::string_view spelling = include.spelling;
    while (spelling.starts_with("../") || spelling.starts_with("./") || spelling.starts_with('/'))
        paths::takePart(spelling);
    const std::string ending = '/' + lowerCase(spelling);
    std::string nearest;
    std::size_t mostShared = 0;
    for (const std::string& path : filesNamed(include.root, paths::fileName(spelling))) {
        const std::size_t shared = 1 + sharedFolders(path, include.from);
        if (!lowerCase(path).ends_with(ending) || shared < mostShared)
            continue;
        nearest = shared > mostShared ? path : "";
        mostShared = shared;
    }
    return nearest;
}

std::string Project::findBehindMount(const LostInclude& include) {
    std::string_view rest = include.spelling;
    while (rest.starts_with("./") || rest.starts_with('/'))
        paths::takePart(rest);
    if (paths::takePart(rest) == ".." || rest.empty())
        return {};
    return findByEnding({.root = include.root, .from = include.from, .spelling = rest});
}

std::span<const std::string> Project::filesNamed(const std::string& root, std::string_view name) {
    constexpr std::size_t mostIndexed = 200'000;
    // A loose file at the top of a disk is in no project, and the search would take minutes.
    if (paths::parent(root) == root)
        return {};
    const FilesByName& index = indexes_.get(root, [&] {
        FilesByName byName;
        std::size_t count = 0;
        walk(root, [&](const std::string& path) {
            byName[lowerCase(paths::fileName(path))].push_back(path);
            return ++count < mostIndexed;
        });
        return byName;
    });
    const auto found = index.find(lowerCase(name));
    return found == index.end() ? std::span<const std::string>() : found->second;
}

} // namespace clippy
