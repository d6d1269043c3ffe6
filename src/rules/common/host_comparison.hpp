#pragma once

#include "rules/common/host_blocks.hpp"

namespace clippy::rules {

/// A buffer beside a struct of the host, member by member.
class Comparison {
public:
    struct Difference {
        enum class Kind : std::uint8_t { Offset, ArrayStride, NarrowBool, ElementStride };

        Kind kind = Kind::Offset;
        /// Its index among the buffer's members.
        std::size_t member = 0;
    };

    /// With `byPosition`, members that have no namesake are matched in order.
    Comparison(const KeptBlock& buffer, const host::Record& hostRecord, bool byPosition = false);

    /// The names that both have.
    std::size_t sharedNames() const { return shared_; }
    /// Of the members on the side that has more. Padding doesn't count, nor a member that seems only renamed.
    /// With `allowsStray`, nor does one that the longer side has over, since that is the very fault.
    bool sharesPercent(std::size_t percent, bool allowsStray = false) const;
    /// Whether only one side has members that the other lacks.
    bool isOneWithinOther() const { return matched() + countRenamed() >= std::min(ownNames_, hostNames_); }
    /// Whether two thirds of the shared members have one size and kind on both sides.
    bool hasLikeTypes() const;
    /// Whether the shared members mostly come in one order.
    bool hasLikeOrder() const;
    /// Whether even the first shared member is displaced, as it is if the struct is a part of what is
    /// uploaded.
    bool mayStartElsewhere() const;

    /// Under the likeliest layout. None if any layout that the buffer may have agrees.
    std::vector<Difference> differences(bool mayBeVulkan) const;

    const KeptBlock* block;
    const host::Record* record;
    /// The record's members, with those of a struct that the buffer spells out.
    std::vector<host::Member> hostMembers;
    /// For each of the buffer's members, its index there.
    std::vector<std::optional<std::size_t>> partners;

private:
    void addHostMembers(const host::Record& from, std::optional<std::uint64_t> base, int depth);
    template <class Key>
    void matchBy(Key key);
    void matchLikeNames();
    std::size_t matched() const { return shared_ + alike_; }
    std::vector<Difference> differencesUnder(const BufferLayout& layout) const;
    std::size_t countRenamed() const;
    bool isBoolWidened(std::size_t partner) const;

    std::vector<std::uint64_t> keys_;
    std::vector<bool> isTaken_;
    std::size_t shared_ = 0;
    /// The members that are matched though their names differ a little.
    std::size_t alike_ = 0;
    std::size_t ownNames_ = 0;
    std::size_t hostNames_ = 0;
};

} // namespace clippy::rules
