#include "preprocess/stretches.hpp"

#include <algorithm>

namespace clippy {
namespace {

/// A stretch with more forms than this tests too many keywords to be worth a search.
constexpr std::size_t mostForms = 16;

template <class T>
std::vector<T> tailOf(const std::vector<T>& items, std::size_t from) {
    return {items.begin() + static_cast<std::ptrdiff_t>(from), items.end()};
}

template <class T>
std::span<T> appendTo(std::vector<T>& items, const std::vector<T>& more) {
    items.insert(items.end(), more.begin(), more.end());
    return std::span(items).last(more.size());
}

template <class Renumber>
void renumberOrigins(std::span<Token> tokens, std::span<Origin> origins, Renumber renumber) {
    for (Token& token : tokens)
        token.setOrigin(renumber(token.origin));
    for (Origin& origin : origins) {
        origin.useFirst.origin = renumber(origin.useFirst.origin);
        origin.useLast.origin = renumber(origin.useLast.origin);
        if (origin.kind == Origin::Kind::MacroArgument)
            origin.before = renumber(origin.before);
    }
}

} // namespace

void StretchStore::add(StretchSite& site, Stretch stretch) {
    const auto bytesOf = [](const auto&... lists) { return (std::span(lists).size_bytes() + ...); };
    bytes_ +=
        sizeof(Stretch) + bytesOf(stretch.reads, stretch.plainWords, stretch.tokens, stretch.origins,
                                  stretch.macroEvents, stretch.taken, stretch.inactive, stretch.pragmas);
    const std::lock_guard lock(mutex_);
    stretch.older = site.newest;
    site.newest = stretches_.emplace_back(std::make_shared<const Stretch>(std::move(stretch))).get();
}

std::optional<FilePosition> StretchSharer::replayOrStart(StretchSite& site, std::uint32_t fileOrigin) {
    std::size_t forms = 0;
    for (const Stretch* stretch = site.newest; stretch; stretch = stretch->older, ++forms) {
        if (fits(*stretch)) {
            replay(*stretch, fileOrigin);
            return stretch->end;
        }
    }
    // A header that is read once is not worth the recording.
    if (site.wasVisited.exchange(true) && forms < mostForms && store_.hasRoom()) {
        site_ = &site;
        start_ = lengths();
        fileOrigin_ = fileOrigin;
        reads_.restart();
        expander_.listReadsIn(&reads_);
    }
    return std::nullopt;
}

void StretchSharer::finish(FilePosition end) {
    StretchSite* site = std::exchange(site_, nullptr);
    expander_.listReadsIn(nullptr);
    if (site && !reads_.isSpoilt())
        store_.add(*site, record(end));
}

StretchSharer::Lengths StretchSharer::lengths() const {
    return {.tokens = static_cast<std::uint32_t>(stream_.tokens.size()),
            .origins = static_cast<std::uint32_t>(stream_.map.size()),
            .macroEvents = static_cast<std::uint32_t>(stream_.macroEvents.size()),
            .taken = stream_.taken.size(),
            .inactive = stream_.inactive.size(),
            .pragmas = stream_.pragmas.size(),
            .tokensSpent = expander_.tokensSpent()};
}

/// One that would pass a limit is read anew, which finds the place to report.
bool StretchSharer::fits(const Stretch& stretch) const {
    return stretch.expandsBeforePasting == expander_.expandsBeforePasting() &&
           expander_.tokensSpent() + stretch.tokensSpent <= limits::tokens &&
           stream_.map.size() + stretch.origins.size() < limits::expansions / 2 &&
           std::ranges::all_of(
               stretch.reads,
               [&](const MacroRead& read) { return read.wouldSeeTheSame(expander_.stateOf(read.name)); }) &&
           std::ranges::none_of(stretch.plainWords,
                                [&](Name name) { return expander_.stateOf(name).exists; });
}

void StretchSharer::replayTokens(const Stretch& stretch, std::uint32_t fileOrigin) {
    const Lengths start = lengths();
    const std::span<Token> tokens = appendTo(stream_.tokens, stretch.tokens);
    const std::span<Origin> origins = stream_.map.append(stretch.origins);
    if (fileOrigin != stretch.fileOrigin || (start.origins != stretch.firstOrigin && !origins.empty()))
        renumberOrigins(tokens, origins,
                        [fileOrigin, first = stretch.firstOrigin, now = start.origins](std::uint32_t id) {
                            return id < first ? fileOrigin : id - first + now;
                        });
    if (!tokens.empty())
        stream_.shared.push_back({start.tokens, lengths().tokens, &stretch.outline});
}

void StretchSharer::replay(const Stretch& stretch, std::uint32_t fileOrigin) {
    const Lengths start = lengths();
    expander_.spend(stretch.tokensSpent, {});
    if (replaysTokens_)
        replayTokens(stretch, fileOrigin);
    for (const MacroEvent& event : appendTo(stream_.macroEvents, stretch.macroEvents)) {
        if (event.definition)
            expander_.define(*event.definition, false);
        else
            expander_.undefine(event.name);
    }
    for (Branch& branch : appendTo(stream_.taken, stretch.taken))
        branch.macroEvents += start.macroEvents;
    for (Branch& branch : appendTo(stream_.inactive, stretch.inactive))
        branch.macroEvents += start.macroEvents;
    for (Pragma& pragma : appendTo(stream_.pragmas, stretch.pragmas))
        pragma.position += start.tokens;
}

Stretch StretchSharer::record(FilePosition end) const {
    Stretch stretch{.expandsBeforePasting = expander_.expandsBeforePasting(),
                    .tokens = tailOf(stream_.tokens, start_.tokens),
                    .macroEvents = tailOf(stream_.macroEvents, start_.macroEvents),
                    .taken = tailOf(stream_.taken, start_.taken),
                    .inactive = tailOf(stream_.inactive, start_.inactive),
                    .pragmas = tailOf(stream_.pragmas, start_.pragmas),
                    .tokensSpent = expander_.tokensSpent() - start_.tokensSpent,
                    .end = end,
                    .fileOrigin = fileOrigin_,
                    .firstOrigin = start_.origins};
    for (const MacroRead& read : reads_.all()) {
        if (read.state.exists || read.depth != MacroRead::Depth::Definition)
            stretch.reads.push_back(read);
        else
            stretch.plainWords.push_back(read.name);
    }
    // What a conditional tests is the likeliest to differ.
    std::ranges::stable_sort(stretch.reads, {}, &MacroRead::depth);
    stretch.origins.reserve(stream_.map.size() - start_.origins);
    for (std::uint32_t id = start_.origins; id < stream_.map.size(); ++id)
        stretch.origins.push_back(stream_.map.origin(id));
    for (Branch& branch : stretch.taken)
        branch.macroEvents -= start_.macroEvents;
    for (Branch& branch : stretch.inactive)
        branch.macroEvents -= start_.macroEvents;
    for (Pragma& pragma : stretch.pragmas)
        pragma.position -= start_.tokens;
    return stretch;
}

} // namespace clippy
