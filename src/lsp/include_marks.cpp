#include "lsp/include_marks.hpp"

#include "lsp/raw_tokens.hpp"
#include "source/paths.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::lsp {

void noteEntrances(const TokenStream& stream, Entrances& entrances) {
    std::multimap<std::string, const LexedFile*> fresh;
    for (const LexedFile* file : stream.files)
        if (!file->source->isBuiltIn() && file->source != stream.mainFile &&
            !entrances.contains(file->source->identity()))
            fresh.emplace(includeKey(file->source->path()), file);
    const auto main = std::ranges::find(stream.files, stream.mainFile, &LexedFile::source);
    if (fresh.empty() || main == stream.files.end())
        return;
    const std::vector<Span> inactive = inactiveSpans(stream, **main);
    for (const Inclusion& line : inclusionsOf(**main)) {
        const Span span{(*main)->tokens[line.tokens.first].offset,
                        spanOf((*main)->tokens[line.tokens.last]).end};
        if (std::ranges::any_of(inactive, [&](Span region) { return region.holds(span.begin); }))
            continue;
        // A header that an earlier unit read may lead to a new one.
        std::vector<std::string> keys = {line.key};
        for (std::size_t next = 0; next < keys.size() && !fresh.empty(); ++next) {
            for (const LexedFile* file : stream.files) {
                if (file == *main || paths::fileName(file->source->path()).size() != keys[next].size() ||
                    includeKey(file->source->path()) != keys[next])
                    continue;
                entrances.emplace(file->source->identity(), span);
                for (Inclusion& inner : inclusionsOf(*file))
                    if (std::ranges::count(keys, inner.key) == 0)
                        keys.push_back(std::move(inner.key));
            }
            fresh.erase(keys[next]);
        }
    }
    // A prelude, or an include that a macro names, has no such line.
    for (const auto& [key, file] : fresh)
        entrances.emplace(file->source->identity(), Span());
}

std::vector<Finding> markIncludes(const std::string& shader, std::span<const Finding> findings,
                                  const Entrances& entrances) {
    constexpr std::size_t mostNotes = 8;
    std::map<std::pair<std::size_t, std::size_t>, std::vector<const Finding*>> byLine;
    for (const Finding& finding : findings)
        if (const auto line = entrances.find(finding.place.file);
            line != entrances.end() && finding.level >= Level::Warning)
            byLine[{line->second.begin, line->second.end}].push_back(&finding);
    std::vector<Finding> marks;
    for (auto& [span, behind] : byLine) {
        std::ranges::stable_sort(behind, std::greater(), &Finding::level);
        const Finding& worst = *behind[0];
        Finding& mark = marks.emplace_back(Finding{
            .rule = worst.rule,
            .level = worst.level,
            .place = Place::ofFile(shader),
            .message = fmt::format("in {}: {}{}", paths::fileName(worst.place.file), worst.message,
                                   behind.size() > 1
                                       ? fmt::format(" (and {} more through this line)", behind.size() - 1)
                                       : "")});
        mark.place.beginOffset = static_cast<std::uint32_t>(span.first);
        mark.place.endOffset = static_cast<std::uint32_t>(span.second);
        for (const Finding* finding : std::span(behind).first(std::min(behind.size(), mostNotes)))
            mark.notes.push_back({finding->place, finding->message});
    }
    return marks;
}

} // namespace clippy::lsp
