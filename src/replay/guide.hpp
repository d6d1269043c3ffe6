#pragma once

#include "replay/world.hpp"

#include <map>

namespace clippy::replay {

/// The inputs and constants that some values and branches hang on. An empty `Source` stands for sizes.
struct Influences {
    Sources sources;
    std::vector<double> numbers;
};

/// Follows `values`, and the conditions under which `reached` runs, back through arithmetic, joins and
/// memory.
Influences influencesOn(const Body& body, std::vector<Value> values, std::span<const Index> reached);

/// The way to one site: the branches that must go right, and what decides each.
class Guide {
public:
    /// A comparison within a branch's condition, and the result that helps.
    struct Test {
        std::size_t gate = 0;
        bool wanted = true;
    };
    struct Gate {
        Index branch = 0;
        bool holds = true;
    };

    Guide(const Goal& goal, Goal::Site site);

    const Body& body() const { return *site_.body; }
    /// Outermost first.
    const std::vector<Gate>& gates() const { return gates_; }
    const std::unordered_map<Index, Test>& tests() const { return tests_; }
    /// What to change when a run has passed that many gates.
    const Influences& influences(std::size_t passed);

private:
    void addTests(Value condition, bool wanted, int depth, std::unordered_set<Index>& seen);

    const Goal& goal_;
    Goal::Site site_;
    std::vector<Gate> gates_;
    std::unordered_map<Index, Test> tests_;
    std::map<std::size_t, Influences> influences_;
};

/// How near the runs of one world came.
class Progress {
public:
    explicit Progress(const Guide& guide) : guide_(guide), passed_(guide.gates().size()) {}

    void note(const ir::ActiveLanes& active, Index index);
    std::size_t gatesPassed() const;
    /// Higher is nearer.
    double score() const;
    /// The operands of the comparisons that stopped the lanes.
    std::vector<double> numbersSeen() const;

    bool reachedSite = false;
    /// The site ran with an index that could not be computed.
    bool lackedIndex = false;
    /// From 0 to 1: how nearly the fault happened there.
    double closeness = 0;

private:
    struct Miss {
        std::size_t gate = 0;
        double distance = 0;
        std::array<double, 2> operands{};
    };

    const Guide& guide_;
    std::vector<bool> passed_;
    std::map<Index, Miss> misses_;
};

} // namespace clippy::replay
