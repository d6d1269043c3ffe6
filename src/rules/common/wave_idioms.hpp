#pragma once

#include "rules/frame/context.hpp"

/// Recognises the ways in which people use wave operations on purpose.
namespace clippy::rules {

inline bool isWaveOperation(const Instruction& instruction) {
    return instruction.is(Op::Intrinsic) && instruction.source->intrinsic->isWaveOperation();
}

inline bool isHelperTest(const Instruction& instruction) {
    return instruction.is(Builtin::IsHelperLane);
}

/// A comparison of a lane's own value with one that the wave picked from its lanes.
struct LaneMatch {
    Index comparison = 0;
    /// The wave operation that picked.
    Index picker = 0;
};

/// The comparisons in a loop by which it serves one distinct value at a time.
std::vector<LaneMatch> findLaneMatches(const Instance& instance, Index loop);

/// Whether any loop round the instruction is such a one.
bool isInScalarizingLoop(const Instance& instance, Index index);

/// The `WaveIsFirstLane` that an instruction runs under, or 0.
Index electionOf(const Body& body, const Instruction& instruction);

/// A place where a kernel builds in the width of a wave.
struct WidthAssumption {
    Index at = 0;
    std::string message;
    /// The width that would make the code right.
    std::int64_t width = 0;
};

std::vector<WidthAssumption> findWidthAssumptions(const Instance& instance);

} // namespace clippy::rules
