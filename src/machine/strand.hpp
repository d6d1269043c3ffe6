#pragma once

#include "machine/long_arrays.hpp"
#include "machine/maths.hpp"

#include <unordered_set>

namespace clippy::ir {

/// Thrown to end a run.
struct RunStop {
    RunOutcome outcome;
};

/// What all the waves of one run share.
struct Machine {
    std::span<const RegisterPlan> plans;
    const Launch& launch;
    LaneObserver& observer;
    std::vector<std::uint32_t> threadInLane = laneOrder(launch.groupSize);
    GroupId group{};
    Memory memory{launch};
    LongArrays arrays{};
    /// A handle is a position in `resources`.
    std::vector<Cell> resources{};
    std::unordered_map<Cell, std::int64_t, CellHash> handles{};
    std::unordered_map<Cell, std::int64_t, CellHash> counters{};
    /// Those whose size the shader has asked for. Any other is as large as it needs to be.
    std::unordered_set<const sema::Variable*> measured{};
    /// Since the last barrier that the group waited at.
    Fences fences{};
    RunSummary summary{};
};

/// Lanes that run in lockstep: one wave, or a whole group. It keeps its own place, so it can wait at a
/// barrier.
class Strand final : public ActiveLanes {
public:
    Strand(Machine& machine, std::uint32_t firstLane, std::uint32_t laneCount);

    /// Runs up to the next barrier that waits. False once it has ended.
    bool resume();

    const Body& body() const override { return frames_.back().plan->body(); }
    std::span<const std::uint32_t> lanes() const override { return active_; }
    bool isHelper(std::uint32_t lane) const override { return helpers_[lane - firstLane_]; }
    Datum read(Value value, std::uint32_t lane) const override { return columnOf(value)[lane]; }

private:
    using Lanes = std::vector<std::uint32_t>;
    using Data = std::vector<Datum>;

    /// One value in every lane.
    struct Column {
        const Datum* data = nullptr;
        std::uint32_t firstLane = 0;
        Datum everywhere;

        const Datum& operator[](std::uint32_t lane) const {
            return data ? data[lane - firstLane] : everywhere;
        }
    };

    /// An `If`, block or loop that has not ended, and the lanes that wait in it.
    struct OpenConstruct {
        Index start = 0;
        Lanes atEnd;
        Lanes atElse;
    };

    struct Frame {
        const RegisterPlan* plan = nullptr;
        Index next = 1;
        Data registers;
        std::vector<OpenConstruct> open;
        /// A value's lanes, then the next value's.
        Data arguments;
        Data returned;
    };

    // strand.cpp
    void enter(const RegisterPlan& plan, Data arguments);
    void leave();
    Index steer(Index at, const Instruction& instruction);
    Index nextBoundary() const;
    void arrive(Index construct, std::uint32_t edge);
    Index carry(Index loop, std::size_t operand);
    void notify(Index at);
    void spend(std::uint64_t steps);
    Data gather(Values values) const;
    Column columnOf(Value value) const;
    void write(Index at, std::uint32_t component, std::uint32_t lane, const Datum& value);
    /// A condition or an index, which must be known for the run to go on.
    Scalar needed(const Datum& value) const;
    void giveUnknown(Index at);
    [[noreturn]] void refuse(const Instruction& instruction);

    // strand_values.cpp
    void execute(Index at, const Instruction& instruction);
    void calculate(Index at, const Instruction& instruction);
    Datum calculated(const Instruction& instruction, const std::array<Datum, 3>& operands);
    Datum picked(const Instruction& instruction, std::uint32_t lane);
    Datum inputOf(const Instruction& instruction, std::uint32_t lane) const;
    void constructArray(Index at, const Instruction& instruction);
    void discard(const Instruction& instruction);
    void callIntrinsic(Index at, const Instruction& instruction);
    void callPure(Index at, const Instruction& instruction);
    /// Converts each to the type of the result or `out` argument that takes it.
    void writeResults(Index at, std::uint32_t lane, std::span<const Datum> results);

    // strand_memory.cpp
    Cell resourceIn(const Datum& handle, const sema::Type* type, const sema::Variable* root) const;
    void makeHandle(Index at, const Instruction& instruction);
    /// Nothing if it lies outside its array or resource.
    std::optional<Cell> locate(const Instruction& instruction, std::uint32_t lane) const;
    void access(Index at, const Instruction& instruction);
    Datum visit(Index at, std::uint32_t lane, std::uint32_t component, const Cell& start);
    void useCounter(Index at, const Instruction& instruction);
    void fence(const Instruction& instruction);

    // strand_lanes.cpp
    void exchange(Index at, const Instruction& instruction);
    void exchangeWithin(Index at, const Instruction& instruction, std::span<const std::uint32_t> active);
    Datum exchanged(const Instruction& instruction, std::span<const std::uint32_t> members,
                    std::uint32_t lane, std::uint32_t component) const;
    Datum derivative(Value value, std::uint32_t lane, bool isVertical, bool isFine) const;
    void differentiate(Index at, const Instruction& instruction);

    // strand_textures.cpp
    void sample(Index at, const Instruction& instruction);
    void measure(Index at, const Instruction& instruction);

    // strand_system.cpp
    Datum askSystem(const Instruction& instruction, std::uint32_t component, ScalarKind kind,
                    std::uint32_t lane, std::uint64_t ray) const;
    void giveSystemValue(Index at, const Instruction& instruction);
    void traceInline(Index at, const Instruction& instruction);
    void haveEffect(Index at, const Instruction& instruction);

    Machine& machine_;
    std::uint32_t firstLane_;
    std::uint32_t laneCount_;
    Lanes active_;
    std::vector<bool> helpers_;
    /// The edge by which each lane last reached the end of a construct.
    std::vector<std::uint32_t> edges_;
    std::vector<Frame> frames_;
};

} // namespace clippy::ir
