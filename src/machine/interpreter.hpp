#pragma once

#include "machine/threads.hpp"

#include <functional>

namespace clippy::ir {

/// Which threads of the group are active, by their flat index.
using LaneMask = std::vector<bool>;

/// One memory cell: a component of a variable or of a resource's element.
struct Cell {
    const sema::Variable* root = nullptr;
    std::vector<std::int64_t> coordinates;
    std::int64_t offset = 0;
    auto operator<=>(const Cell&) const = default;
};

/// One thread group to run, and the world round it.
struct Launch {
    std::array<std::uint32_t, 3> groupSize{1, 1, 1};
    std::array<std::uint32_t, 3> groupId{};
    std::uint32_t waveSize = 32;
    /// What a cell holds before the group writes it. Without this, zero.
    std::function<std::int64_t(const Cell&)> memory;
    /// The value of a stage input that is no thread id. Without this, zero.
    std::function<double(const Input&, std::uint32_t thread)> input;
    std::size_t mostSteps = 1'000'000;
};

/// Watches a run. Threads are named by their flat index.
class LaneObserver {
public:
    virtual ~LaneObserver() = default;

    /// After an instruction has run in at least one thread. `values` is its first result, by thread.
    virtual void executed(const Body& /*body*/, Index /*index*/, const LaneMask& /*active*/,
                          std::span<const Scalar> /*values*/) {}
    virtual void accessed(const Body& /*body*/, Index /*index*/, std::uint32_t /*thread*/,
                          const Cell& /*cell*/) {}
    /// Round the body that a `Call` runs.
    virtual void entered(Index /*call*/) {}
    virtual void returned() {}
};

enum class RunOutcome : std::uint8_t { Finished, OutOfSteps, Unsupported };

/// Runs one group in lockstep, with active masks. Textures and most of the maths library are `Unsupported`.
RunOutcome interpret(const Module& module, const Launch& launch, LaneObserver& observer);

} // namespace clippy::ir
