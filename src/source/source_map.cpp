#include "source/source_map.hpp"

#include <algorithm>

namespace clippy {

std::uint32_t SourceMap::add(const Origin& origin) {
    std::uint32_t depth = 0;
    if (origin.kind != Origin::Kind::File)
        depth = 1 + std::max({origins_[origin.useFirst.origin].depth, origins_[origin.useLast.origin].depth,
                              origins_[origin.before].depth});
    origins_.emplace_back(origin).depth = depth;
    return static_cast<std::uint32_t>(origins_.size() - 1);
}

std::span<Origin> SourceMap::append(std::span<const Origin> origins) {
    origins_.insert(origins_.end(), origins.begin(), origins.end());
    return std::span(origins_).last(origins.size());
}

FileRange SourceMap::written(Location location) const {
    const SourceFile* file = origins_[location.origin].file;
    const auto size = static_cast<std::uint32_t>(file->text().size());
    return {file, std::min(location.offset, size), std::min(location.offset + location.length, size)};
}

FileRange SourceMap::walkOut(Location location, bool throughArguments) const {
    if (origins_[location.origin].kind == Origin::Kind::File)
        return written(location);
    const auto climb = [&](Location at, Location Origin::*edge) {
        for (const Origin* from = &origins_[at.origin]; from->kind != Origin::Kind::File;
             from = &origins_[at.origin]) {
            if (from->kind == Origin::Kind::MacroArgument && !throughArguments)
                at.origin = from->before;
            else
                at = from->*edge;
        }
        return written(at);
    };
    FileRange range = climb(location, &Origin::useFirst);
    if (const FileRange last = climb(location, &Origin::useLast); last.file == range.file)
        range.end = std::max(range.end, last.end);
    return range;
}

FileRange SourceMap::used(Location location) const {
    return walkOut(location, false);
}

FileRange SourceMap::outermost(Location location) const {
    return walkOut(location, true);
}

const SourceFile* SourceMap::outermostFile(std::uint32_t origin) const {
    while (origins_[origin].kind != Origin::Kind::File)
        origin = origins_[origin].useFirst.origin;
    return origins_[origin].file;
}

std::vector<ExpansionStep> SourceMap::expansions(Location location) const {
    std::vector<ExpansionStep> steps;
    for (const Origin* from = &origins_[location.origin]; from->kind != Origin::Kind::File;
         from = &origins_[location.origin]) {
        if (from->kind == Origin::Kind::MacroArgument) {
            location.origin = from->before;
        } else {
            steps.push_back({from->macro, written(location)});
            location = from->useFirst;
        }
    }
    return steps;
}

} // namespace clippy
