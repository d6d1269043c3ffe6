#include "project/folder_walk.hpp"

#include "project/git_index.hpp"
#include "project/ignore_rules.hpp"
#include "source/paths.hpp"
#include "source/repository.hpp"

#include <algorithm>
#include <unordered_set>

namespace clippy {
namespace {

std::string child(const std::string& folder, const std::string& name) {
    return folder + (folder.ends_with('/') ? "" : "/") + name;
}

} // namespace

void walkFolder(FileStore& files, const std::string& folder, const FolderFilter& isGenerated,
                const std::function<bool(const std::string&)>& visit) {
    struct Pending {
        std::string folder;
        /// With links followed.
        std::string real;
        Ignores outer;
        /// It is ignored, and walked only for the files that Git tracks all the same.
        bool isIgnored = false;
    };
    TrackedFiles tracked(findRepository(folder));
    std::unordered_set<std::string> visited;
    for (std::vector<Pending> pending = {{folder, paths::canonical(folder), ignoresAbove(files, folder)}};
         !pending.empty();) {
        const auto [current, real, outer, isInIgnored] = std::move(pending.back());
        pending.pop_back();
        // A link may lead back to a folder above it.
        if (!visited.insert(real).second)
            continue;
        const Ignores ignores = readIgnores(files, current, outer);
        const std::vector<disk::Entry>& entries = files.list(current);

        const auto firstChild = std::ssize(pending);
        for (const disk::Entry& entry : entries) {
            std::string path = child(current, entry.name);
            if (entry.name.starts_with('.') || isGenerated(entries, entry.name))
                continue;
            const bool ignored =
                isInIgnored || isIgnored(ignores.get(), path, entry.kind == disk::Kind::Folder);
            if (ignored && !tracked.holds(path))
                continue;
            if (entry.kind == disk::Kind::Folder)
                pending.push_back({.folder = path,
                                   .real = entry.mayBeLink ? paths::canonical(path) : child(real, entry.name),
                                   .outer = ignores,
                                   .isIgnored = ignored});
            else if (entry.kind == disk::Kind::File && !visit(path))
                return;
        }
        std::reverse(pending.begin() + firstChild, pending.end());
    }
}

} // namespace clippy
