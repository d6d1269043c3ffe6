#pragma once

#include "analysis/uniformity/instance.hpp"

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

    WalkPlan(const Instance& instance, std::span<const Index> targets);

    /// The next instruction after `index` that matters.
    Index after(Index index) const { return next_[index]; }
    Hint hint(Index condition) const;
    /// The outermost construct that a jump inside the `If` leaves; the `If` itself if none does.
    Index reachOf(Index branch) const;

    /// Whether the instruction is integer arithmetic, whose operands are evaluated too.
    static bool isEvaluated(const Body& body, const Instruction& instruction);

private:
    void need(Index index);
    void expand(Index index);
    void addHint(Value condition, Hint hint, int depth);

    const Instance& instance_;
    const Body& body_;
    std::vector<bool> needed_;
    std::vector<Index> pending_;
    std::vector<Index> next_;
    std::unordered_map<Index, Hint> hints_;
    /// For each construct, the jumps inside it that leave it.
    std::unordered_map<Index, std::vector<Index>> jumpsOut_;
};

} // namespace clippy::analysis
