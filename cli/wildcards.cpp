#include "wildcards.hpp"

#include "settings/glob.hpp"
#include "source/disk.hpp"
#include "source/native_path.hpp"
#include "source/paths.hpp"
#include "support/text.hpp"

#include <set>

namespace clippy::cli {
namespace {

using Paths = std::set<std::string>;

bool hasWildcard(std::string_view text) {
    return text.find_first_of("*?") != std::string_view::npos;
}

/// As in a shell, a hidden name must be asked for.
bool matches(std::string_view pattern, std::string_view name) {
    if (name.starts_with('.') && !pattern.starts_with('.'))
        return false;
    return paths::onWindows ? globMatches(lowerCase(pattern), lowerCase(name)) : globMatches(pattern, name);
}

Paths withSubfolders(const Paths& folders) {
    Paths found;
    // A link may lead back to a folder above it.
    Paths visited;
    std::vector<std::string> waiting(folders.begin(), folders.end());
    for (std::size_t next = 0; next < waiting.size(); ++next) {
        const std::string folder = waiting[next];
        if (!visited.insert(paths::canonical(folder)).second)
            continue;
        found.insert(folder);
        for (const disk::Entry& entry : disk::list(folder))
            if (entry.kind == disk::Kind::Folder && matches("*", entry.name))
                waiting.push_back(paths::resolve(folder, entry.name));
    }
    return found;
}

Paths childrenMatching(const Paths& folders, std::string_view pattern) {
    Paths found;
    for (const std::string& folder : folders) {
        if (!hasWildcard(pattern)) {
            if (std::string path = paths::resolve(folder, pattern); disk::kindOf(path) != disk::Kind::Missing)
                found.insert(std::move(path));
            continue;
        }
        for (const disk::Entry& entry : disk::list(folder))
            if (matches(pattern, entry.name))
                found.insert(paths::resolve(folder, entry.name));
    }
    return found;
}

Paths expand(std::string_view pattern, const std::string& folder) {
    const std::string_view separators = paths::onWindows ? "/\\" : "/";
    const std::size_t start = pattern.find_last_of(separators, pattern.find_first_of("*?")) + 1;
    Paths found = {paths::resolve(folder, pattern.substr(0, start))};
    for (const std::string_view part : split(pattern.substr(start), separators))
        found = part == "**" ? withSubfolders(found) : childrenMatching(found, part);
    return found;
}

} // namespace

std::vector<std::string> expandWildcards(const std::vector<std::string>& written, const std::string& folder) {
    std::vector<std::string> expanded;
    for (const std::string& path : written) {
        const bool isPattern =
            hasWildcard(path) && disk::kindOf(paths::resolve(folder, path)) == disk::Kind::Missing;
        const Paths found = isPattern ? expand(path, folder) : Paths();
        if (found.empty())
            expanded.push_back(path);
        for (const std::string& match : found)
            expanded.push_back(paths::isAbsolute(path) ? match : paths::relative(match, folder));
    }
    return expanded;
}

} // namespace clippy::cli
