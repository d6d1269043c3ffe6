#pragma once

#include "analysis/memory/guesses.hpp"
#include "analysis/memory/thread_values.hpp"
#include "analysis/memory/walk_plan.hpp"

namespace clippy::analysis {

/// Runs the first group of a dispatch through a plan, evaluating only integers.
///
/// Where a condition depends on the host's constants or on data, the walk guesses, and keeps its guesses
/// consistent. So each walk is a run that some input would give, and what it finds can really happen.
class GroupWalk {
public:
    class Observer {
    public:
        /// At each memory access, subscript, barrier and unresolved statement of the plan.
        virtual void reach(Index index, const GroupWalk& walk) = 0;
        /// The instructions from `first` to `last` might have run otherwise, had a guess gone the other way.
        virtual void guessOver(Index first, Index last) = 0;

    protected:
        ~Observer() = default;
    };

    /// The walk stops once it has used up `budget`.
    GroupWalk(const Instance& instance, const WalkPlan& plan, Guesses& guesses, std::int64_t& budget);

    void run(Observer& observer);

    std::span<const std::uint32_t> active() const { return active_; }
    const ThreadValues& valueOf(Value value) const;
    /// How sure it is that the active threads get here.
    Certainty certainty() const { return frames_.back().certainty; }
    std::uint32_t waveSize() const { return waveSize_; }

private:
    struct Frame {
        Index start = 0;
        Certainty certainty = Certainty::Exact;
        /// How sure it is by which edges the threads leave.
        Certainty ofEdges = Certainty::Exact;
        std::uint32_t iterations = 0;
        std::vector<std::uint32_t> arrived;
        std::vector<std::uint32_t> otherArm;
    };

    Index step(Index index, Observer& observer);
    Index goOnFrom(Index index) const;
    Index enterIf(Index index, Observer& observer);
    Index leave(Index end);
    void arrive(Frame& frame, std::uint32_t edge);
    Index carry(Index loop, std::size_t operand);
    ThreadValues& slot(Index index) { return values_[slotOf_[index]]; }

    void evaluate(Index index, const Instruction& instruction);
    bool compute(Index index, const Instruction& instruction, ThreadValues& result);
    bool computeJoin(Index index, const Instruction& phi, ThreadValues& result) const;
    bool computeSource(const Instruction& instruction, ThreadValues& result) const;
    bool computeMath(const Instruction& instruction, ThreadValues& result) const;
    bool computeTableLoad(const Instruction& instruction, ThreadValues& result) const;
    /// Gives each active thread the operand that `pick` names for it.
    template <class Pick>
    bool choose(Values operands, ThreadValues& result, Pick pick) const;
    bool compare(Index index, Operator comparison, const ThreadValues& difference, ThreadValues& result);
    void giveUp(Index index, const Instruction& instruction, ThreadValues& result);
    bool wanted(Index condition);

    const Instance& instance_;
    const Body& body_;
    const WalkPlan& plan_;
    Guesses& guesses_;
    std::int64_t& budget_;
    std::uint32_t threads_;
    std::uint32_t waveSize_;
    std::vector<std::uint32_t> active_;
    std::vector<std::uint32_t> edgeOf_;
    std::vector<Frame> frames_;
    Certainty ofLastEdges_ = Certainty::Exact;
    std::vector<std::uint32_t> slotOf_;
    std::vector<ThreadValues> values_;
    /// For the components after the first of a shared value.
    mutable std::deque<ThreadValues> components_;
    ThreadValues scratch_;
    Assumptions assumptions_;
    /// Counts the barriers so far, after each of which shared memory may hold something new.
    std::uint64_t epoch_ = 0;
    std::uint64_t fresh_ = 0;
};

} // namespace clippy::analysis
