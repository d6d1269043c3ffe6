#include "lsp/include_graph.hpp"

#include "lsp/raw_tokens.hpp"
#include "source/paths.hpp"
#include "support/parallel.hpp"

namespace clippy::lsp {

IncludeGraph::IncludeGraph(Sources& sources, std::span<const std::string> folders,
                           std::span<const std::string> more) {
    std::vector<std::string> pending(more.begin(), more.end());
    // These count only once a shader names them, as a header that is shared with C++ does.
    std::multimap<std::string, std::string> others;
    const auto sort = [&](const std::string& path) {
        if (BuildFiles::isBuildFile(path))
            buildFiles_.push_back(path);
        if (kindOfFile(path) != FileKind::Other)
            pending.push_back(path);
        else
            others.emplace(includeKey(path), path);
        return true;
    };
    for (const std::string& folder : folders)
        sources.session.project.walk(folder, sort);
    if (const std::string folder(folders.empty() ? paths::parent(more.front()) : ""); folders.empty())
        for (const disk::Entry& entry : sources.cache().files.list(folder))
            if (entry.kind == disk::Kind::File)
                sort(paths::resolve(folder, entry.name));

    std::set<std::string_view> known;
    std::vector<std::vector<Inclusion>> inclusions;
    while (!pending.empty()) {
        const std::vector<std::string> round = std::exchange(pending, {});
        std::vector<const LexedFile*> files(round.size());
        forEachInParallel(round.size(), 0, [&](std::size_t at) {
            if (const SourceFile* source = sources.load(round[at]))
                files[at] = &sources.cache().lexed(*source);
        });
        for (const LexedFile* file : files) {
            if (!file || !known.insert(file->source->identity()).second)
                continue;
            byKey_.emplace(includeKey(file->source->path()), nodes_.size());
            nodes_.push_back({.file = file});
            for (const Inclusion& inclusion : inclusions.emplace_back(inclusionsOf(*file))) {
                for (auto other = others.find(inclusion.key); other != others.end();
                     other = others.find(inclusion.key))
                    pending.push_back(std::move(others.extract(other).mapped()));
            }
        }
    }
    for (std::size_t node = 0; node < nodes_.size(); ++node) {
        for (const Inclusion& inclusion : inclusions[node]) {
            for (const std::size_t included : named(inclusion.key)) {
                nodes_[node].includes.push_back(included);
                nodes_[included].isIncluded = nodes_[included].isIncluded || included != node;
            }
        }
    }
}

std::vector<std::size_t> IncludeGraph::named(const std::string& key) const {
    std::vector<std::size_t> found;
    for (auto [entry, end] = byKey_.equal_range(key); entry != end; ++entry)
        found.push_back(entry->second);
    return found;
}

std::vector<std::size_t> IncludeGraph::reachedFrom(std::vector<std::size_t> from) const {
    std::vector<bool> isMet(nodes_.size());
    for (const std::size_t node : from)
        isMet[node] = true;
    for (std::size_t next = 0; next < from.size(); ++next) {
        for (const std::size_t included : nodes_[from[next]].includes) {
            if (!isMet[included])
                from.push_back(included);
            isMet[included] = true;
        }
    }
    return from;
}

} // namespace clippy::lsp
