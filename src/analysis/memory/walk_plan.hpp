#pragma once

#include "analysis/memory/sources.hpp"

#include <set>

namespace clippy::analysis {

/// The part of a body that decides which threads reach some instructions, and with which indices.
class WalkPlan {
public:
    /// How to guess a condition that can't be evaluated.
    struct Hint {
        /// The outcome that keeps the threads going.
        bool goesOn = true;
        /// The other outcome leaves a loop, or ends the shader.
        bool leavesLoop = false;
        bool endsShader = false;
    };

    /// With `open` accesses it is a plan for trials, which work out their addresses from numbers that they
    /// choose. Without, it stops at data.
    WalkPlan(const Instance& instance, std::span<const Index> targets, std::span<const Index> open = {});

    /// The next instruction after `index` that matters.
    Index after(Index index) const { return next_[index]; }
    /// One more than the last of its results that matters.
    std::uint32_t widthOf(Index index) const { return widths_[index]; }
    bool needs(Value value) const;
    Hint hint(Index condition) const;
    /// The outermost construct that a jump inside this one leaves; this one itself if none does.
    Index reachOf(Index construct) const;
    /// The innermost construct at whose end threads that leave the loop arrive, or 0.
    Index exitOf(Index loop) const;

    /// Whether a walk computes it from its operands, where they are known.
    bool isEvaluated(Index index) const;
    /// Whether a trial chooses a number for this value of the host's.
    bool triesHostValue(Value value) const;
    /// Whether a trial follows what the groupshared variable holds.
    bool keepsValuesOf(const sema::Variable* variable) const { return kept_.contains(variable); }
    const SharedWrites& sharedWrites() const { return writes_; }

private:
    using HostValue = std::pair<const void*, std::uint32_t>;

    void need(Index index);
    void need(Values values);
    void expand(Index index);
    void keep(const sema::Variable* variable);
    void addHint(Value condition, Hint hint, int depth);
    void findTriedHostValues(std::span<const Index> open);
    HostValue nameOf(Value value) const;

    const Instance& instance_;
    const Body& body_;
    bool isTrial_;
    std::vector<bool> needed_;
    std::vector<std::uint16_t> widths_;
    /// Of the instructions with several results.
    std::set<Value> laterResults_;
    std::vector<Index> pending_;
    std::vector<Index> next_;
    std::unordered_map<Index, Hint> hints_;
    /// For each construct, the jumps inside it that leave it.
    std::unordered_map<Index, std::vector<Index>> jumpsOut_;
    SharedWrites writes_;
    std::set<const sema::Variable*> kept_;
    std::set<HostValue> tried_;
};

} // namespace clippy::analysis
