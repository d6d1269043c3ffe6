#pragma once

#include "analysis/flow/route.hpp"

#include <map>
#include <unordered_set>

namespace clippy::analysis {

/// Where a value that nothing has written is first put to use.
struct BlankUse {
    Uses::Use use;
    /// It leaves the shader as it is: by a store, an output or a trace.
    bool isCopy = false;
    /// The jumps and ends by which it came through joins, and the `Select`s, in order.
    std::vector<Index> edges;
};

/// Follows an unwritten value to a use that has an effect, along a route that can be taken.
///
///     float t; bool hit = false;
///     if (near) { t = 1; hit = true; }
///     float3 p = dir * t;
///     if (hit) Target[id] = p;
///
/// The blank `t` enters the join by the edge on which `near` fails, and the product uses it. But that edge
/// makes `hit` false, so the product reaches no store and nothing is found. Without the last `if`, it is the
/// use.
class BlankSearch {
public:
    /// Says whether a use that is a copy counts.
    using CopyFilter = std::function<bool(Uses::Use)>;

    BlankSearch(const Instance& instance, CopyFilter countsCopy);

    /// `blank` is 0 for all the undefined values of a body that does not name them.
    std::optional<BlankUse> find(Index blank);

private:
    bool followBlank(Index value, const Route& route);
    /// `route` is one of `routes_`.
    bool passBlank(Uses::Use use, const Route& route);
    /// Null if the route can't go on by that edge.
    const Route* enter(const Route& route, const Instruction& join, std::uint32_t edge);
    bool isWhollyBlank(Value value, const Route& route) const;
    bool hasEffect(Uses::Use use, Route route, int depth);
    bool decidesEffect(Index branch, const Route& route, int depth);
    bool spend();

    const Instance& instance_;
    const Body& body_;
    CopyFilter countsCopy_;
    BlankUse found_;
    /// The first is the empty one.
    std::deque<Route> routes_;
    /// The values of a struct pass the same joins by the same edges, each of which is judged once.
    std::map<std::tuple<const Route*, Op, Index, std::uint32_t>, const Route*> entered_;
    std::unordered_set<Index> visited_;
    std::size_t stepsForBody_;
    std::size_t stepsForBlank_ = 0;
};

} // namespace clippy::analysis
