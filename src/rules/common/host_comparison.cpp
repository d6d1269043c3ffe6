#include "rules/common/host_comparison.hpp"

#include "host/names.hpp"
#include "support/text.hpp"

namespace clippy::rules {

using Holds = host::Type::Holds;

namespace {

/// One holds the other, as `floorHeight` does `floor`; or they differ in the order of their words, or by a
/// letter.
bool seemOneName(std::string a, std::string b) {
    constexpr std::size_t shortestWord = 4;
    constexpr std::size_t shortestWithSlip = 8;
    if (a.size() > b.size())
        a.swap(b);
    if (a.size() < shortestWord || isDigit(a.back()) || isDigit(b.back()))
        return false;
    const bool isSlip =
        b.size() == a.size() + 1 && b.ends_with(std::string_view(std::ranges::mismatch(a, b).in1, a.end()));
    return b.find(a) != std::string::npos ||
           (a.size() >= shortestWithSlip && (std::ranges::is_permutation(a, b) || isSlip));
}

} // namespace

Comparison::Comparison(const KeptBlock& buffer, const host::Record& hostRecord, bool byPosition)
    : block(&buffer), record(&hostRecord), partners(buffer.members.size()) {
    for (const KeptBlock::Member& member : block->members)
        if (!member.isPadding)
            keys_.push_back(host::bareKeyOf(member.name.text()));
    ownNames_ = keys_.size();
    std::ranges::sort(keys_);
    addHostMembers(*record, 0, 0);
    for (const host::Member& member : hostMembers)
        isTaken_.push_back(host::isPadding(member.name));
    hostNames_ = static_cast<std::size_t>(std::ranges::count(isTaken_, false));
    matchBy(host::keyOf);
    matchBy(host::bareKeyOf);
    if (byPosition && ownNames_ == hostNames_)
        matchBy([](std::string_view) { return host::Key(); });
    matchLikeNames();
}

/// Matches a member with the one of its size and nearly its name that lies between the same neighbours.
void Comparison::matchLikeNames() {
    constexpr std::size_t reach = 3;
    std::size_t next = 0;
    for (std::size_t at = 0; at < partners.size() && alike_ < shared_; ++at) {
        const KeptBlock::Member& own = block->members[at];
        const std::size_t end = std::min(next + reach, hostMembers.size());
        for (std::size_t other = next; other < end && !partners[at] && !own.isPadding; ++other) {
            const host::Member& member = hostMembers[other];
            if (isTaken_[other] && !host::isPadding(member.name))
                break;
            if (isTaken_[other] || member.type.size != block->layouts[0].slots[at].size ||
                !seemOneName(host::bareName(own.name.text()), host::bareName(member.name)))
                continue;
            partners[at] = other;
            isTaken_[other] = true;
            ++alike_;
        }
        next = partners[at] ? *partners[at] + 1 : next;
    }
}

void Comparison::addHostMembers(const host::Record& from, std::optional<std::uint64_t> base, int depth) {
    constexpr int deepest = 2;
    const auto isShared = [&](const host::Member& member) {
        return std::ranges::binary_search(keys_, host::bareKeyOf(member.name));
    };
    for (host::Member member : from.members) {
        member.offset = base && member.offset ? std::optional(*base + *member.offset) : std::nullopt;
        const host::Record* inner = member.type.length == 0 ? member.type.record : nullptr;
        if (inner && depth < deepest && !isShared(member) &&
            std::ranges::count_if(inner->members, isShared) >=
                std::min<std::ptrdiff_t>(2, std::max<std::ptrdiff_t>(1, std::ssize(inner->members))))
            addHostMembers(*inner, member.offset, depth + 1);
        else
            hostMembers.push_back(member);
    }
}

template <class Key>
void Comparison::matchBy(Key key) {
    std::multimap<host::Key, std::size_t> free;
    for (std::size_t at = 0; at < hostMembers.size(); ++at)
        if (!isTaken_[at])
            free.emplace(key(hostMembers[at].name), at);
    for (std::size_t at = 0; at < partners.size(); ++at) {
        const host::Key wanted = key(block->members[at].name.text());
        const auto found = free.lower_bound(wanted);
        if (partners[at] || block->members[at].isPadding || found == free.end() || found->first != wanted)
            continue;
        partners[at] = found->second;
        isTaken_[found->second] = true;
        free.erase(found);
        ++shared_;
    }
}

/// The members that have no namesake, where the other side has one of their size between the same shared
/// neighbours.
std::size_t Comparison::countRenamed() const {
    std::size_t count = 0;
    std::size_t next = 0;
    for (std::size_t at = 0; at < partners.size(); ++at) {
        if (partners[at]) {
            next = *partners[at] + 1;
        } else if (next < hostMembers.size() && !isTaken_[next] && !block->members[at].isPadding &&
                   hostMembers[next].type.size == block->layouts[0].slots[at].size) {
            ++count;
            ++next;
        }
    }
    return count;
}

bool Comparison::sharesPercent(std::size_t percent, bool allowsStray) const {
    const std::size_t stray = allowsStray && ownNames_ != hostNames_ ? 1 : 0;
    return 100 * matched() >=
           percent * (std::max(ownNames_, hostNames_) - stray - std::min(countRenamed(), shared_ / 2));
}

bool Comparison::hasLikeTypes() const {
    constexpr std::uint64_t row = 16;
    std::size_t known = 0;
    std::size_t alike = 0;
    for (std::size_t at = 0; at < partners.size(); ++at) {
        if (!partners[at] || !block->members[at].isSized || !hostMembers[*partners[at]].type.isKnown())
            continue;
        const KeptBlock::Member& own = block->members[at];
        const host::Type& type = hostMembers[*partners[at]].type;
        const std::uint64_t size = block->layouts[0].slots[at].size;
        const bool isSameSize =
            size == type.size || (size > 4 && (size + row - 1) / row * row == type.size) ||
            (own.length != 0 && own.length == type.length) || (type.holds == Holds::Bool && size == 4);
        ++known;
        alike += isSameSize && (own.holds != Holds::Floats || type.holds == Holds::Floats ||
                                type.holds == Holds::Anything)
                     ? 1
                     : 0;
    }
    return 3 * alike >= 2 * known;
}

bool Comparison::hasLikeOrder() const {
    // The smallest last partner of a rising run of each length.
    std::vector<std::size_t> ends;
    for (const std::optional<std::size_t>& partner : partners) {
        if (!partner)
            continue;
        if (const auto longer = std::ranges::lower_bound(ends, *partner); longer != ends.end())
            *longer = *partner;
        else
            ends.push_back(*partner);
    }
    return matched() - ends.size() <= std::max<std::size_t>(1, matched() / 4);
}

/// Whether the host spells out the three bytes after a `bool`, and so can be expected to clear them.
bool Comparison::isBoolWidened(std::size_t partner) const {
    if (partner + 1 == hostMembers.size())
        return false;
    const host::Member& next = hostMembers[partner + 1];
    return host::isPadding(next.name) && next.offset == *hostMembers[partner].offset + 1;
}

std::vector<Comparison::Difference> Comparison::differencesUnder(const BufferLayout& layout) const {
    using Kind = Difference::Kind;
    std::vector<Difference> found;
    for (std::size_t at = 0; at < block->sureMembers; ++at) {
        if (!partners[at] || !hostMembers[*partners[at]].offset)
            continue;
        const host::Member& partner = hostMembers[*partners[at]];
        const BufferLayout::Slot& slot = layout.slots[at];
        if (at >= block->exactMembers && slot.offset <= *partner.offset)
            continue;
        if (slot.offset != *partner.offset)
            found.push_back({Kind::Offset, at});
        else if (partner.type.length > 1 && partner.type.length == block->members[at].length &&
                 partner.type.isKnown() && partner.type.size != slot.stride * partner.type.length)
            found.push_back({Kind::ArrayStride, at});
        else if (block->kind == SharedBlock::Kind::Constants && partner.type.holds == Holds::Bool &&
                 partner.type.size == 1 && !isBoolWidened(*partners[at]))
            found.push_back({Kind::NarrowBool, at});
    }
    if (block->kind == SharedBlock::Kind::Element && block->isEndSure && record->type.isKnown() &&
        record->type.size != layout.size) {
        const auto extra = std::ranges::find(partners, std::optional<std::size_t>());
        found.push_back({Kind::ElementStride,
                         std::min(static_cast<std::size_t>(extra - partners.begin()), partners.size() - 1)});
    }
    return found;
}

bool Comparison::mayStartElsewhere() const {
    const auto first = static_cast<std::size_t>(
        std::ranges::find_if(partners, [](const auto& partner) { return partner.has_value(); }) -
        partners.begin());
    return first < partners.size() &&
           hostMembers[*partners[first]].offset != block->layouts[0].slots[first].offset;
}

std::vector<Comparison::Difference> Comparison::differences(bool mayBeVulkan) const {
    const auto agrees = [&](const BufferLayout& layout) { return differencesUnder(layout).empty(); };
    if (std::ranges::any_of(block->layouts, agrees) ||
        (mayBeVulkan && std::ranges::any_of(block->vulkanLayouts, agrees)))
        return {};
    return differencesUnder(block->layouts[0]);
}

} // namespace clippy::rules
