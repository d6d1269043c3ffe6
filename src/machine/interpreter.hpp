#pragma once

#include "machine/datum.hpp"
#include "machine/registers.hpp"
#include "machine/threads.hpp"

#include <functional>

namespace clippy::ir {

/// How the lanes of a group take turns. In turns, a wave runs until it meets a barrier.
enum class Order : std::uint8_t { Lockstep, FirstWaveFirst, LastWaveFirst };

using GroupId = std::array<std::uint32_t, 3>;

/// Some thread groups or one wave of another stage, and the world round them. Lane `n` runs the thread
/// `laneOrder(groupSize)[n]`.
struct Launch {
    std::array<std::uint32_t, 3> groupSize{1, 1, 1};
    /// They run one after another.
    std::vector<GroupId> groups{GroupId{}};
    std::uint32_t waveSize = 32;
    /// `LastWaveFirst` also lets the last lane go first at each store and atomic.
    Order order = Order::Lockstep;
    /// Other threads see a store only after a fence, and other groups only in `globallycoherent` memory.
    bool delaysStores = false;
    /// A bit for each of the first 64 lanes that starts as a helper.
    std::uint64_t uncovered = 0;
    bool waveOpsIncludeHelpers = false;
    /// The side of each texture, and the length of each buffer whose length the shader asks for.
    std::uint32_t resourceSize = 64;
    /// What the host left in a cell. Without this, zero; and so for the next two.
    std::function<double(const Cell&, ScalarKind)> memory;
    /// A stage input that is no thread id.
    std::function<double(const Input&, ScalarKind, std::uint32_t lane)> input;
    /// What the system or the scene says, as to `InstanceID`. `ray` tells the rays and hits of a lane apart.
    std::function<double(const sema::Intrinsic&, std::uint32_t component, ScalarKind, std::uint32_t lane,
                         std::uint64_t ray)>
        system;
    /// Each instruction counts once for each lane that runs it.
    std::uint64_t mostSteps = 50'000'000;

    std::uint32_t lanes() const { return groupSize[0] * groupSize[1] * groupSize[2]; }
};

/// The lanes that are running an instruction together.
class ActiveLanes {
public:
    virtual ~ActiveLanes() = default;

    virtual const Body& body() const = 0;
    /// In rising order.
    virtual std::span<const std::uint32_t> lanes() const = 0;
    virtual bool isHelper(std::uint32_t lane) const = 0;
    /// An operand of the instruction, or its result once it has run.
    virtual Datum read(Value value, std::uint32_t lane) const = 0;

    bool isActive(std::uint32_t lane) const { return std::ranges::binary_search(lanes(), lane); }
};

/// One lane at one cell of memory that a shader can write.
struct CellVisit {
    std::uint32_t lane = 0;
    std::uint32_t component = 0;
    Cell cell;
    /// What the lane found there, and what it left.
    Datum before;
    Datum after;
    /// It is groupshared, and nothing has written it.
    bool isBlank = false;
};

/// The kinds of memory that a barrier orders.
struct Fences {
    bool groupShared = false;
    bool device = false;
};

/// Watches a run.
class LaneObserver {
public:
    virtual ~LaneObserver() = default;

    /// After an instruction has run; for an `If`, a `Jump` or a `Discard`, before the lanes change.
    virtual void executed(const ActiveLanes& /*active*/, Index /*index*/) {}
    /// Comes before `executed`.
    virtual void accessed(const ActiveLanes& /*active*/, Index /*index*/, const CellVisit& /*visit*/) {}
    /// All the threads that have not ended go on from a barrier.
    virtual void synchronized(Fences /*fences*/) {}
    virtual void startedGroup(const GroupId& /*group*/) {}
    /// Round the body that a `Call` runs.
    virtual void entered(Index /*call*/) {}
    virtual void returned() {}

    bool hasSeenEnough() const { return hasSeenEnough_; }

protected:
    void endRun() { hasSeenEnough_ = true; }

private:
    bool hasSeenEnough_ = false;
};

enum class RunOutcome : std::uint8_t { Finished, OutOfSteps, Unsupported };

struct RunSummary {
    RunOutcome outcome = RunOutcome::Finished;
    std::uint64_t steps = 0;
    /// The first instruction that could not be run. A run may still finish, if nothing hung on its result.
    const Instruction* unsupported = nullptr;
};

/// Runs a module with active masks. It needs no thread or stack of its own for a wave that waits.
class Interpreter {
public:
    /// With `skipsUnused`, arithmetic whose result nothing uses is left out.
    Interpreter(const Module& module, bool skipsUnused);

    RunSummary run(const Launch& launch, LaneObserver& observer) const;

private:
    std::vector<RegisterPlan> plans_;
};

/// Whether an instruction waits for the whole group.
bool isGroupSync(const Body& body, const Instruction& instruction);

/// The lane whose value a `WaveReadLaneAt` or a quad read gives to `lane`; nothing if the wave has no such
/// lane.
std::optional<std::uint32_t> laneReadBy(const ActiveLanes& active, const Instruction& read,
                                        std::uint32_t lane, std::uint32_t waveSize);

} // namespace clippy::ir
