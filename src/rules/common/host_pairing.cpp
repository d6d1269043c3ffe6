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

bool Pairing::isLinked(std::uint32_t file, const KeptBlock& block,
                       std::span<const SourceFile* const> users) const {
    return code_.isLinked(file, block.at.file->path()) ||
           std::ranges::any_of(users,
                               [&](const SourceFile* user) { return code_.isLinked(file, user->path()); });
}

bool Pairing::isOfHost(const host::Record& record) const {
    if (!record.type.isData)
        return false;
    // A header may be for shaders alone, or have a half for each language.
    const bool isReadByShaders =
        shaderFiles_.contains(record.at.file->identity()) || code_.file(record.file).holdsHlsl;
    return !isReadByShaders || (!record.isConditional && code_.isCompiled(record.at.file->path()));
}

Pairing::Bond Pairing::bondOf(const Comparison& pair, std::span<const SourceFile* const> users) {
    if (!isOfHost(*pair.record))
        return Bond::None;
    if (isSameDefinition(pair))
        return Bond::Definition;
    // What a header for both languages declares has its partner there, or one of its own name.
    const SourceFile& own = *pair.block->at.file;
    const std::string& other = pair.record->at.file->identity();
    if (other != own.identity() && !hasNameOf(*pair.block, host::keyOf(pair.record->name)) &&
        (shaderFiles_.contains(other) || (!pair.block->isCbuffer && code_.isCompiled(own.path()))))
        return Bond::None;
    if (!pair.hasLikeTypes() || !pair.hasLikeOrder())
        return Bond::None;
    if (pair.sharedNames() >= 2 && pair.sharesPercent(75) && isLinked(pair.record->file, *pair.block, users))
        return Bond::Link;
    if (!pair.sharesPercent(80))
        return Bond::None;
    if (pair.sharedNames() >= 3 && hasNameOf(*pair.block, host::keyOf(pair.record->name)))
        return Bond::TypeName;
    return pair.sharedNames() >= 5 ? Bond::Members : Bond::None;
}

std::optional<Comparison> Pairing::search(const KeptBlock& block, std::span<const SourceFile* const> users) {
    const std::vector<host::Key> keys = memberKeysOf(block);
    const auto mayPair = [&](const host::Index::Record& record, std::size_t shared) {
        if (code_.file(record.file).path == block.at.file->path())
            return true;
        return shared >= 2 && 2 * shared >= keys.size() &&
               (shared >= 5 || hasNameOf(block, record.name) || isLinked(record.file, block, users));
    };
    std::optional<Comparison> best;
    std::tuple<bool, std::size_t, std::size_t, Bond> bestRank;
    for (const host::Record* record : code_.recordsWith(keys, mayPair)) {
        Comparison pair(block, *record);
        const Bond bond = bondOf(pair, users);
        const std::tuple rank(bond == Bond::Definition, nearnessOf(pair), pair.sharedNames(), bond);
        if (bond != Bond::None && (!best || rank > bestRank)) {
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
    const bool hasLink = isLinked(pair.record->file, *pair.block, users);
    std::vector<const host::Record*> others =
        code_.recordsWith(memberKeysOf(*pair.block), [&](const host::Index::Record&, std::size_t shared) {
            return shared >= pair.sharedNames();
        });
    std::ranges::copy(code_.recordsHolding(*pair.record), std::back_inserter(others));
    return std::ranges::any_of(others, [&](const host::Record* record) {
        const Comparison other(*pair.block, *record);
        // A copy in another sample of the repository says nothing for this one.
        const bool isRival =
            other.sharedNames() > pair.sharedNames() || (other.sharedNames() == pair.sharedNames() &&
                                                         (!hasLink || nearnessOf(other) >= nearnessOf(pair)));
        return isRival && isOfHost(*record) && differencesOf(other).empty();
    });
}

} // namespace clippy::rules
