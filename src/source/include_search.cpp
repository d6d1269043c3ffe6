#include "source/include_search.hpp"

#include "source/paths.hpp"
#include "support/text.hpp"

#include <algorithm>

namespace clippy {

std::vector<std::string_view> IncludeSearch::foldersFor(std::span<const SourceFile* const> openFiles) const {
    std::vector<std::string_view> tried;
    const auto add = [&](std::string_view folder) {
        if (std::find(tried.begin(), tried.end(), folder) == tried.end())
            tried.push_back(folder);
    };
    for (auto file = openFiles.rbegin(); file != openFiles.rend(); ++file)
        if (!(*file)->isBuiltIn())
            add(paths::parent((*file)->path()));
    for (const std::string& folder : folders)
        add(folder);
    return tried;
}

std::string IncludeSearch::find(FileStore& files, std::string_view spelling, bool isAngled,
                                std::span<const SourceFile* const> openFiles) const {
    std::string best;
    std::size_t bestLength = 0;
    for (const IncludeMapping& mapping : mappings) {
        std::string_view prefix = mapping.prefix;
        if (prefix.ends_with('/'))
            prefix.remove_suffix(1);
        if (spelling.size() <= prefix.size() || prefix.size() < bestLength ||
            !equalsIgnoringCase(spelling.substr(0, prefix.size()), prefix) ||
            (spelling[prefix.size()] != '/' && spelling[prefix.size()] != '\\'))
            continue;
        if (const std::string& path = files.find(mapping.folder, spelling.substr(prefix.size() + 1));
            !path.empty()) {
            best = path;
            bestLength = prefix.size();
        }
    }
    if (!best.empty())
        return best;
    for (const std::string& folder : isAngled ? std::span(folders) : std::span<const std::string>())
        if (const std::string& path = files.find(folder, spelling); !path.empty())
            return path;
    for (const std::string_view folder : foldersFor(openFiles))
        if (const std::string& path = files.find(folder, spelling); !path.empty())
            return path;
    const auto includer = std::find_if(openFiles.rbegin(), openFiles.rend(),
                                       [](const SourceFile* file) { return !file->isBuiltIn(); });
    return findElsewhere && includer != openFiles.rend()
               ? findElsewhere(std::string(paths::parent((*includer)->path())), spelling)
               : "";
}

} // namespace clippy
