#pragma once

#include "analysis/values/slices.hpp"

#include <unordered_map>

namespace clippy::analysis {

struct BarrierEffect {
    bool syncsGroup = false;
    bool ordersGroupShared = false;
    bool ordersUav = false;
    /// Its UAV order holds beyond the group.
    bool hasDeviceScope = false;
};

/// Nothing for an instruction that is no barrier, or whose flags are not constant.
std::optional<BarrierEffect> barrierEffect(const Body& body, const Instruction& instruction);

/// Answers which points of a body follow which, with no group sync between.
class Phases {
public:
    explicit Phases(const Body& body);

    bool reaches(Index from, Index to);

private:
    std::size_t stretchOf(Index index) const { return stretches_[index]; }

    const Body& body_;
    /// The branches and syncs, each of which ends a stretch of straight code.
    std::vector<Index> ends_;
    std::vector<Index> syncs_;
    /// For each instruction, how many of `ends_` come before it.
    std::vector<std::uint32_t> stretches_;
    std::size_t steps_ = 0;
    std::unordered_map<std::size_t, std::vector<bool>> reached_;
};

} // namespace clippy::analysis
