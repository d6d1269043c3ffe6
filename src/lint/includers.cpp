#include "lint/includers.hpp"

#include "lint/discovery.hpp"
#include "source/paths.hpp"
#include "support/text.hpp"

#include <algorithm>

namespace clippy::lint {
namespace {

std::vector<std::string_view> includeSpellings(std::string_view text) {
    std::vector<std::string_view> spellings;
    for (const std::string_view line : split(text, "\r\n")) {
        if (!line.starts_with('#') || !trim(line.substr(1)).starts_with("include"))
            continue;
        if (const std::vector<std::string_view> parts = split(line, "\"<>"); parts.size() > 1)
            spellings.push_back(parts[1]);
    }
    return spellings;
}

std::string foldedName(std::string_view path) {
    return lowerCase(path.substr(path.find_last_of("/\\") + 1));
}

std::vector<std::string> filesToSearch(SourceCache& cache, const std::string& header,
                                       const std::string& folder) {
    std::vector<std::string> found;
    if (folder.empty()) {
        const std::string parent(paths::parent(header));
        for (const disk::Entry& entry : cache.files.list(parent))
            if (kindOfFile(entry.name) >= FileKind::Shader)
                found.push_back(paths::resolve(parent, entry.name));
        return found;
    }
    ConfigFinder configs(cache.files, {});
    Project project = openProject(cache);
    std::vector<InputFile> inputs;
    findShaders(project, configs, folder, inputs);
    found.reserve(inputs.size());
    for (InputFile& input : inputs)
        found.push_back(std::move(input.path));
    return found;
}

} // namespace

IncludeIndex::IncludeIndex(SourceCache& cache, const std::string& header, const std::string& folder) {
    FileStore& files = cache.files;
    std::vector<std::string> pending = filesToSearch(cache, header, folder);
    searched_.insert(pending.begin(), pending.end());
    std::set<std::string> known = searched_;
    for (std::size_t next = 0; next < pending.size(); ++next) {
        const std::string path = pending[next];
        const SourceFile* source = files.load(path).file.get();
        if (!source)
            continue;
        for (const std::string_view spelling : includeSpellings(source->text())) {
            includersByName_.emplace(foldedName(spelling), path);
            // The way may lead through a header that is shared with C++, which the search does not list.
            const std::string& included = files.find(paths::parent(path), spelling);
            if (!included.empty() && known.insert(included).second)
                pending.push_back(included);
        }
    }
}

std::vector<std::string> IncludeIndex::likelyIncludersOf(const std::string& header) const {
    std::vector<std::string> reached = {header};
    std::set<std::string> seen = {header};
    for (std::size_t next = 0; next < reached.size(); ++next) {
        const std::ptrdiff_t before = std::ssize(reached);
        for (auto [edge, end] = includersByName_.equal_range(foldedName(reached[next])); edge != end; ++edge)
            if (seen.insert(edge->second).second)
                reached.push_back(edge->second);
        std::stable_partition(reached.begin() + before, reached.end(), [&](const std::string& path) {
            return paths::parent(path) == paths::parent(header);
        });
    }
    std::erase_if(reached, [&](const std::string& path) {
        return path == header || isHeaderName(path) || !searched_.contains(path);
    });
    return reached;
}

} // namespace clippy::lint
