#pragma once

#include "analysis/uniformity/instance.hpp"

namespace clippy::analysis {

/// One way through a body: the edges that it takes into joins, and the conditions that it meets. It is built
/// a step at a time, and copied where it forks.
class Route {
public:
    explicit Route(const Instance& instance) : instance_(&instance) {}

    /// Each of these three is false if the route can't go that way, or if that can't be told because a new
    /// condition tests the same data as a decisive one. Decisive conditions are those that pick the value
    /// being followed.
    bool reach(Index index);
    bool enter(const Instruction& phi, std::uint32_t edge, bool isDecisive);
    bool assume(Value condition, bool holds, bool isDecisive);

    void startLoop(Index loop);
    /// Forgets what held in the iteration that ends.
    void repeatLoop(Index loop);

    /// Looks through the joins whose edges are chosen.
    Value chosen(Value value) const;
    std::optional<ir::Scalar> evaluate(Value value) const { return evaluate(value, deepest); }

    bool hasDecision() const;
    /// Whether it is the one past a list of cases, as of a `switch`, which the data usually exhausts.
    bool missesEveryCase() const;
    /// Whether the lanes that take it may have been discarded for that reason, or have ended.
    bool mayBeDiscarded() const;

private:
    static constexpr int deepest = 8;
    /// How many operations apart two conditions may be and still test the same data.
    static constexpr int nearness = 3;

    struct Choice {
        Index construct = 0;
        std::uint32_t edge = 0;
    };
    struct Known {
        Value value;
        bool holds = true;
        bool isDecisive = false;
        /// The guard that it is a part of, or 0.
        std::uint32_t guard = 0;
    };
    /// `left op right`, with any constant on the right.
    struct Comparison {
        Value left;
        Operator op = Operator::None;
        Value right;
    };

    bool isReachable(Index index) const { return isPastEndlessLoop_ || instance_->flow(index).isReachable; }
    bool assumeGuard(std::uint32_t guard, bool isDecisive);
    std::optional<ir::Scalar> evaluate(Value value, int depth) const;
    std::optional<ir::Scalar> compute(Value value, int depth) const;
    std::optional<Comparison> comparisonOf(const Known& known) const;
    bool contradictsOthers(const Known& latest) const;
    bool isUnresolved(Value condition) const;
    bool bearsOnDecision(Value condition) const;
    void collectSources(Value value, int depth, std::vector<Value>& sources) const;

    const Instance* instance_;
    std::vector<Choice> choices_;
    std::vector<Index> firstIterations_;
    std::vector<Known> known_;
    std::vector<std::uint32_t> guards_;
    bool isPastEndlessLoop_ = false;
};

} // namespace clippy::analysis
