#pragma once

#include "sema/intrinsics.hpp"

#include <algorithm>
#include <limits>

namespace clippy::analysis {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// The numbers from `low` to `high`, both included. It says nothing of NaN.
struct Interval {

    double low = -infinity;
    double high = infinity;

    static Interval exactly(double value) { return {value, value}; }
    /// All that a scalar of that kind can hold.
    static Interval of(ScalarKind kind);

    bool isEmpty() const { return low > high; }
    bool isPoint() const { return low == high; }
    bool within(double from, double to) const { return low >= from && high <= to; }
    bool contains(double value) const { return low <= value && value <= high; }
    Interval unite(Interval other) const { return {std::min(low, other.low), std::max(high, other.high)}; }
    Interval intersect(Interval other) const {
        return {std::max(low, other.low), std::min(high, other.high)};
    }
    Interval magnitude() const {
        return {contains(0) ? 0 : std::min(std::max(low, -low), std::max(high, -high)), std::max(-low, high)};
    }
};

Interval operator+(Interval a, Interval b);
Interval operator-(Interval a);
Interval operator*(Interval a, Interval b);

/// The results of an arithmetic operator on values of that kind, before any wrapping.
Interval applyToIntervals(sema::Operator op, ScalarKind kind, Interval a, Interval b);

/// The results of a componentwise intrinsic.
Interval applyToIntervals(sema::Builtin id, std::span<const Interval> arguments);

/// The outcome of a comparison, if the intervals decide it.
std::optional<bool> decide(sema::Operator comparison, Interval a, Interval b);

/// What is left of `a` where `a comparison b` holds.
Interval constrain(Interval a, sema::Operator comparison, Interval b, bool isInteger);

} // namespace clippy::analysis
