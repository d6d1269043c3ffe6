#include "rules/common/host_pairing.hpp"

namespace clippy::rules {
namespace {

std::vector<host::Key> memberKeysOf(const KeptBlock& block) {
    std::set<host::Key> keys;
    for (const KeptBlock::Member& member : block.members)
        if (!member.isPadding)
            keys.insert(host::bareKeyOf(member.name.text()));
    return {keys.begin(), keys.end()};
}

bool hasNameOf(const KeptBlock& block, host::Key name) {
    return name == host::keyOf(block.name.text()) || name == host::bareKeyOf(block.name.text());
}

bool isSameDefinition(const Comparison& pair) {
    const auto isShared = [&](const KeptBlock::Member& member) {
        return std::ranges::any_of(pair.record->members, [&](const host::Member& other) {
            return other.at.begin == member.at.begin;
        });
    };
    return pair.record->at.file->identity() == pair.block->at.file->identity() &&
           std::ranges::any_of(pair.block->members, isShared);
}

std::size_t nearnessOf(const Comparison& pair) {
    return host::nearness(pair.record->at.file->identity(), pair.block->at.file->identity());
}

} // namespace

host::Link Pairing::linkOf(std::uint32_t file, const KeptBlock& block,
                           std::span<const SourceFile* const> users) {
    const auto [known, isNew] = links_.try_emplace(file);
    if (isNew) {
        known->second = code_.linkOf(file, block.at.file->path());
        for (const SourceFile* user : users)
            known->second = std::max(known->second, code_.linkOf(file, user->path()));
    }
    return known->second;
}

bool Pairing::isOfHost(const host::Record& record) const {
    if (!record.type.isData)
        return false;
    // A header may be for shaders alone, or have a half for each language.
    const bool isReadByShaders =
        shaderFiles_.contains(record.at.file->identity()) || code_.file(record.file).holdsShaderCode;
    return !isReadByShaders || (!record.isConditional && code_.isCompiled(record.at.file->path()));
}

bool Pairing::belongTogether(const Comparison& pair, host::Link link) const {
    if (!isOfHost(*pair.record))
        return false;
    if (isSameDefinition(pair))
        return true;
    // What a header for both languages declares has its partner there, or one of its own name.
    const SourceFile& own = *pair.block->at.file;
    const std::string& other = pair.record->at.file->identity();
    const bool hasSameName = hasNameOf(*pair.block, host::keyOf(pair.record->name));
    if (other != own.identity() && !hasSameName &&
        (shaderFiles_.contains(other) || (!pair.block->isCbuffer && code_.isCompiled(own.path()))))
        return false;
    if (link == host::Link::Apart || !pair.hasLikeTypes() || !pair.hasLikeOrder())
        return false;
    if (link >= host::Link::Likely)
        return pair.sharedNames() >= 2 &&
               (pair.sharesPercent(link == host::Link::Sure || hasSameName ? 65 : 75) ||
                (pair.isOneWithinOther() && pair.sharesPercent(75, true)));
    // Two structs for like jobs share many names too, and each has some of its own.
    if (!hasSameName)
        return pair.sharedNames() >= 5 && pair.sharesPercent(80) && pair.isOneWithinOther();
    return pair.sharedNames() >= 3 &&
           (pair.isOneWithinOther() ? pair.sharesPercent(75, true) : pair.sharesPercent(80));
}

std::optional<Comparison> Pairing::search(const KeptBlock& block, std::span<const SourceFile* const> users) {
    const std::vector<host::Key> keys = memberKeysOf(block);
    const auto mayPair = [&](const host::Index::Record& record, std::size_t shared) {
        if (code_.file(record.file).path == block.at.file->path())
            return true;
        return shared >= 2 && 2 * shared + 1 >= keys.size() &&
               (shared >= 5 || hasNameOf(block, record.name) ||
                linkOf(record.file, block, users) >= host::Link::Likely);
    };
    std::optional<Comparison> best;
    std::tuple<bool, host::Link, std::size_t, std::size_t, bool> bestRank;
    for (const host::Record* record : code_.recordsWith(keys, mayPair)) {
        Comparison pair(block, *record);
        const host::Link link = linkOf(record->file, block, users);
        const std::tuple rank(isSameDefinition(pair), link, nearnessOf(pair), pair.sharedNames(),
                              hasNameOf(block, host::keyOf(record->name)));
        if ((!best || rank > bestRank) && belongTogether(pair, link)) {
            best = std::move(pair);
            bestRank = rank;
        }
    }
    return best;
}

std::optional<Comparison> Pairing::pairWith(const KeptBlock& block, std::string_view name) {
    std::optional<Comparison> best;
    for (const host::Record* record : code_.recordsNamed(name))
        if (Comparison pair(block, *record, true);
            !best || std::pair(pair.sharedNames(), nearnessOf(pair)) >
                         std::pair(best->sharedNames(), nearnessOf(*best)))
            best = std::move(pair);
    return best;
}

std::vector<Comparison::Difference> Pairing::differencesOf(const Comparison& pair) {
    std::vector<Comparison::Difference> differences = pair.differences(code_.mayUseVulkan(pair.record->file));
    const auto isNarrow = [](const Comparison::Difference& difference) {
        return difference.kind == Comparison::Difference::Kind::NarrowBool;
    };
    // Compilers clear the padding too, so the bytes after a `bool` are then zero.
    if (std::ranges::any_of(differences, isNarrow) && code_.isAlwaysCleared(*pair.record))
        std::erase_if(differences, isNarrow);
    return differences;
}

bool Pairing::hasAlibi(const Comparison& pair, std::span<const SourceFile* const> users) {
    if (isSameDefinition(pair))
        return false;
    const host::Link link = linkOf(pair.record->file, *pair.block, users);
    std::vector<const host::Record*> others =
        code_.recordsWith(memberKeysOf(*pair.block), [&](const host::Index::Record&, std::size_t shared) {
            return shared >= pair.sharedNames();
        });
    const std::vector<const host::Record*> holders = code_.recordsHolding(*pair.record);
    others.insert(others.end(), holders.begin(), holders.end());
    const bool isDisplacedWithin =
        !pair.mayStartElsewhere() &&
        std::ranges::count(differencesOf(pair), Comparison::Difference::Kind::Offset,
                           &Comparison::Difference::kind) != 0;
    return std::ranges::any_of(others, [&](const host::Record* record) {
        const Comparison other(*pair.block, *record);
        const host::Link otherLink = linkOf(record->file, *pair.block, users);
        // A like struct that serves another shader says nothing for this one.
        const bool servesAnother =
            link == host::Link::Sure && otherLink != link && std::ranges::count(holders, record) == 0;
        // A holder can explain where the struct starts or what follows it, but no displacement within it.
        if (std::ranges::count(holders, record) != 0 && isDisplacedWithin &&
            other.sharedNames() == pair.sharedNames())
            return false;
        const bool isRival = other.sharedNames() >= pair.sharedNames() + (servesAnother ? 1 : 0);
        return isRival && otherLink != host::Link::Apart && isOfHost(*record) && differencesOf(other).empty();
    });
}

} // namespace clippy::rules
