#pragma once

#include "analysis/memory/thread_values.hpp"
#include "analysis/values/slices.hpp"

namespace clippy::analysis {

/// The threads that run an instruction together. Threads fill waves in the order of their flat index.
struct ActiveLanes {
    std::span<const std::uint32_t> threads;
    std::uint32_t groupSize = 0;
    std::uint32_t waveWidth = 0;
};

/// Whether `computeAcrossLanes` knows the operation.
bool isComputedAcrossLanes(const Instruction& instruction);

/// One component of a wave operation's result. `operand` is that component of its argument, or the only one;
/// `lane` is the index of a lane read. False if an operand is not known.
bool computeAcrossLanes(const Instruction& instruction, std::uint32_t component, const ThreadValues& operand,
                        const ThreadValues& lane, const ActiveLanes& active, ThreadValues& result);

} // namespace clippy::analysis
