#pragma once

#include "analysis/memory/guesses.hpp"
#include "analysis/memory/scenario.hpp"
#include "analysis/memory/shared_values.hpp"
#include "analysis/memory/walk_plan.hpp"
#include "analysis/memory/witness.hpp"

namespace clippy::analysis {

/// Runs one group of a dispatch through a plan.
///
/// Where a condition depends on what the scenario leaves unknown, the walk guesses, and keeps its guesses
/// consistent. So each walk is a run that some input would give, and what it finds can really happen.
class GroupWalk {
public:
    class Observer {
    public:
        /// At each memory access, subscript, lane read, barrier and unresolved statement of the plan.
        virtual void reach(Index index, const GroupWalk& walk) = 0;
        /// The instructions from `first` to `last` might have run otherwise, had a guess gone the other way.
        virtual void guessOver(Index first, Index last) = 0;
        /// They would have run again, but the walk leaves out the rest of their loop.
        virtual void skipOver(Index first, Index last) = 0;

    protected:
        ~Observer() = default;
    };

    /// What the walks of one dispatch's groups have in common.
    struct Setting {
        const Instance& instance;
        const WalkPlan& plan;
        Guesses& guesses;
        Assumptions& assumptions;
        /// As it runs out, loops are cut short. The code after them is still walked.
        std::int64_t& budget;
    };

    GroupWalk(const Setting& setting, const Scenario& scenario);

    void run(Observer& observer);

    const Scenario& scenario() const { return scenario_; }
    std::span<const std::uint32_t> active() const { return active_; }
    const ThreadValues& valueOf(Value value) const {
        return values_[value.component() < plan_.widthOf(value.index())
                           ? slotOf_[value.index()] + value.component()
                           : 0];
    }
    /// What it took to get the active threads here.
    Premises premises() const { return frames_.back().premises; }
    /// The innermost `If` on their data that they passed, or 0.
    Index dataBranch() const { return frames_.back().dataBranch; }
    std::span<const AssumedValue> assumed() const { return assumed_; }
    /// Whether another group could take other branches under the same guesses.
    bool branchedOnGroupId() const { return branchedOnGroupId_; }

private:
    struct Frame {
        Index start = 0;
        Premises premises;
        /// What it took to choose the edges by which the threads leave.
        Premises ofEdges;
        Index dataBranch = 0;
        std::uint32_t iterations = 0;
        /// A loop is cut short once the budget is down to this.
        std::int64_t reserve = 0;
        /// The loop was cut short, and only runs up to its test once more.
        bool isLeaving = false;
        /// Some threads came from a loop that was cut short, with values that are not known.
        bool hasStrays = false;
        std::vector<std::uint32_t> arrived;
        std::vector<std::uint32_t> otherArm;
    };

    // group_walk.cpp
    Index step(Index index, Observer& observer);
    Index goOnFrom(Index index) const;
    Frame& open(Index start);
    Frame& frameOf(Index start);
    Index enterIf(Index index, Observer& observer);
    Index repeat(Index end, Observer& observer);
    void cutShort(Index loop, Observer& observer);
    /// Whether the `If` is the test at the top of the loop round it.
    bool isLoopTest(Index branch) const;
    Index leave(Index end);
    void arrive(Frame& frame, std::uint32_t edge);
    void bringToJoin(ThreadValues& joined, const ThreadValues& brought, bool isFirst);
    Index carry(Index loop, std::size_t operand);
    std::uint32_t iterationsSoFar() const;
    ThreadValues& slot(Value value) { return values_[slotOf_[value.index()] + value.component()]; }

    // group_walk_values.cpp
    void evaluate(Index index);
    bool compute(Value value, ThreadValues& result);
    bool computeChoice(const Instruction& instruction, ThreadValues& result) const;
    bool computeBinary(Index index, ThreadValues& result);
    bool computeUnary(Index index, ThreadValues& result);
    bool computeSource(const Instruction& instruction, ThreadValues& result) const;
    bool computeMath(const Instruction& instruction, ThreadValues& result) const;
    bool computeIntrinsic(Value value, ThreadValues& result);
    bool computeTableLoad(Value value, ThreadValues& result);
    /// For the active threads, in `offsets_`.
    SharedValues::Places placesOf(const Instruction& access);
    void writeShared(Index index);

    // group_walk_unknowns.cpp
    bool compare(Index index, Operator comparison, const ThreadValues& difference,
                 std::optional<bool> interior, ThreadValues& result);
    /// The outcome of a comparison in a group that lies within the host's bounds, if it is a bounds test.
    std::optional<bool> outcomeInInterior(const Instruction& comparison) const;
    bool guessClamp(Index index, ThreadValues& result);
    void giveUp(Value value, ThreadValues& result);
    std::uint64_t nameOperation(Value value) const;
    bool tryData(Value value, ThreadValues& result);
    void guessCondition(Index index, ThreadValues& result);
    bool wanted(Index condition, std::optional<bool> interior = std::nullopt);
    void noteAssumed(Value value, ir::Scalar number);

    const Instance& instance_;
    const Body& body_;
    const WalkPlan& plan_;
    Guesses& guesses_;
    Assumptions& assumptions_;
    std::int64_t& budget_;
    Scenario scenario_;
    std::uint32_t threads_;
    std::vector<std::uint32_t> active_;
    std::vector<Frame> frames_;
    /// The construct that ended last, for the joins that follow it.
    Frame ended_;
    std::vector<std::uint32_t> slotOf_;
    std::vector<ThreadValues> values_;
    ThreadValues scratch_;
    SharedValues shared_;
    std::vector<std::int64_t> offsets_;
    std::vector<AssumedValue> assumed_;
    bool branchedOnGroupId_ = false;
    /// Changes at each barrier, after which shared memory may hold something new. It differs between groups.
    std::uint64_t epoch_;
    std::uint64_t fresh_;
};

} // namespace clippy::analysis
