#include "lint/host_search.hpp"

#include "dialects/dialects.hpp"
#include "host/index.hpp"
#include "project/third_party.hpp"
#include "source/paths.hpp"
#include "support/text.hpp"

namespace clippy::lint {
namespace {

/// As in `external/imgui`, for a path within the project; empty for the project's own code.
std::string libraryFolderOf(std::string_view path) {
    const std::string folder = thirdPartyFolderOf(path);
    if (folder.empty())
        return {};
    std::string_view rest = path.substr(std::min(path.find(folder) + folder.size(), path.size()));
    return rest.find('/') == std::string_view::npos ? folder : folder + std::string(paths::takePart(rest));
}

} // namespace

std::shared_ptr<const host::Index> HostSearch::indexOf(Project& project, const std::string& root,
                                                       const std::set<std::string>& shaderFiles,
                                                       unsigned threads) {
    constexpr std::size_t mostVisited = 200'000;
    constexpr std::size_t mostHostFiles = 50'000;
    constexpr std::chrono::seconds lifetime(30);
    const auto thirdPartyFolder = [&](const std::string& path) {
        return paths::isWithin(path, root) ? libraryFolderOf(std::string_view(path).substr(root.size())) : "";
    };
    std::set<std::string> folders = {""};
    for (const std::string& path : shaderFiles)
        folders.insert(thirdPartyFolder(path));

    const std::lock_guard lock(mutex_);
    Entry& entry = entries_[root + join(std::vector(folders.begin(), folders.end()), "\n")];
    if (entry.index && std::chrono::steady_clock::now() - entry.made < lifetime)
        return entry.index;
    std::vector<std::string> hostFiles;
    std::vector<std::string> shaders;
    std::size_t visited = 0;
    // A loose file at the top of a disk is in no project.
    if (paths::parent(root) != root) {
        std::string folder;
        bool isSearched = false;
        project.walk(root, [&](const std::string& path) {
            if (paths::parent(path) != folder) {
                folder = paths::parent(path);
                isSearched = folders.contains(thirdPartyFolder(path));
            }
            if (const bool isHost = isSearched && host::languageOf(path).has_value();
                isHost || (isSearched && kindOfFile(path) != FileKind::Other))
                (isHost ? hostFiles : shaders).push_back(path);
            return ++visited < mostVisited && hostFiles.size() < mostHostFiles;
        });
    }
    entry = {std::make_shared<const host::Index>(std::move(hostFiles), std::move(shaders), threads),
             std::chrono::steady_clock::now()};
    return entry.index;
}

} // namespace clippy::lint
