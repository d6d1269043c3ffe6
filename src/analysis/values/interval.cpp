#include "analysis/values/interval.hpp"

#include <cmath>
#include <numbers>

namespace clippy::analysis {
namespace {

using sema::Builtin;
using sema::Operator;

Interval orAnything(Interval result) {
    return {std::isnan(result.low) ? -infinity : result.low,
            std::isnan(result.high) ? Interval().high : result.high};
}

template <class Rising>
Interval map(Interval a, Rising function) {
    return orAnything({function(a.low), function(a.high)});
}

Interval reciprocal(Interval a) {
    if (a.low >= 0)
        return {a.high == 0 ? infinity : 1 / a.high, a.low == 0 ? infinity : 1 / a.low};
    return a.high <= 0 ? -reciprocal(-a) : Interval();
}

/// The all-ones number that covers `value`.
double fillBits(double value) {
    return value < 1 ? 0 : std::exp2(std::floor(std::log2(value)) + 1) - 1;
}

Interval remainder(Interval a, Interval b, bool isInteger) {
    const double largest = b.magnitude().high - (isInteger ? 1 : 0);
    if (a.low >= 0 && a.high < b.low)
        return a;
    return {a.low >= 0 ? 0 : -largest, std::max(0.0, std::min(largest, a.high))};
}

Interval applyToBits(Operator op, Interval a, Interval b) {
    if (op == Operator::BitAnd)
        return a.low < 0 && b.low < 0
                   ? Interval()
                   : Interval{0, std::min(a.low < 0 ? infinity : a.high, b.low < 0 ? infinity : b.high)};
    if (a.low < 0 || b.low < 0)
        return {};
    return {op == Operator::BitOr ? std::max(a.low, b.low) : 0,
            std::min(fillBits(std::max(a.high, b.high)), a.high + b.high)};
}

} // namespace

Interval Interval::of(ScalarKind kind) {
    if (kind == ScalarKind::Bool)
        return {0, 1};
    if (sema::isFloat(kind) || kind == ScalarKind::LiteralInt)
        return {};
    const std::uint32_t bytes = sema::bytesOf(kind);
    const double count = bytes == 2 ? 0x1p16 : bytes == 4 ? 0x1p32 : 0x1p64;
    return sema::isUnsigned(kind) ? Interval{0, count - 1} : Interval{-count / 2, count / 2 - 1};
}

Interval operator+(Interval a, Interval b) {
    return orAnything({a.low + b.low, a.high + b.high});
}

Interval operator-(Interval a) {
    return {-a.high, -a.low};
}

Interval operator*(Interval a, Interval b) {
    const auto times = [](double x, double y) { return x == 0 || y == 0 ? 0 : x * y; };
    const auto [low, high] =
        std::minmax({times(a.low, b.low), times(a.low, b.high), times(a.high, b.low), times(a.high, b.high)});
    return {low, high};
}

Interval applyToIntervals(Operator op, ScalarKind kind, Interval a, Interval b) {
    const bool isInteger = !sema::isFloat(kind);
    const auto scale = [&] {
        return map(b.within(0, 8.0 * sema::bytesOf(kind) - 1) ? b : Interval{0, 63},
                   [](double bits) { return std::exp2(bits); });
    };
    switch (op) {
    case Operator::Add: return a + b;
    case Operator::Subtract: return a + -b;
    case Operator::Multiply: return a * b;
    case Operator::Divide:
        if (!isInteger)
            return a * reciprocal(b);
        return b.low < 1 ? Interval()
                         : Interval{std::trunc(std::min(a.low / b.low, a.low / b.high)),
                                    std::trunc(std::max(a.high / b.low, a.high / b.high))};
    case Operator::Remainder: return isInteger && b.contains(0) ? Interval() : remainder(a, b, isInteger);
    case Operator::ShiftLeft: return a * scale();
    case Operator::ShiftRight: return map(a * reciprocal(scale()), [](double x) { return std::floor(x); });
    case Operator::BitAnd:
    case Operator::BitOr:
    case Operator::BitXor: return applyToBits(op, a, b);
    default: return {0, 1};
    }
}

Interval applyToIntervals(Builtin id, std::span<const Interval> arguments) {
    using std::numbers::pi;
    const Interval a = arguments[0];
    const Interval b = arguments[arguments.size() > 1 ? 1 : 0];
    const Interval c = arguments.back();
    const auto smaller = [](Interval x, Interval y) {
        return Interval{std::min(x.low, y.low), std::min(x.high, y.high)};
    };
    const auto larger = [](Interval x, Interval y) {
        return Interval{std::max(x.low, y.low), std::max(x.high, y.high)};
    };
    const Interval positive = larger(a, Interval::exactly(0));
    switch (id) {
    case Builtin::Abs: return a.magnitude();
    case Builtin::Min: return smaller(a, b);
    case Builtin::Max: return larger(a, b);
    case Builtin::Clamp: return smaller(larger(a, b), c);
    case Builtin::Saturate: return smaller(positive, Interval::exactly(1));
    case Builtin::Mad: return a * b + c;
    case Builtin::Lerp: return c.within(0, 1) ? a.unite(b) : Interval();
    case Builtin::Frac:
    case Builtin::Step:
    case Builtin::SmoothStep: return {0, 1};
    case Builtin::Sin:
    case Builtin::Cos:
        return a.within(0, id == Builtin::Sin ? pi + 1e-5 : pi / 2 + 1e-5) ||
                       (id == Builtin::Cos && a.within(-pi / 2 - 1e-5, pi / 2 + 1e-5))
                   ? Interval{0, 1}
                   : Interval{-1, 1};
    case Builtin::Tanh:
    case Builtin::Sign: return {a.low >= 0 ? 0.0 : -1.0, a.high <= 0 ? 0.0 : 1.0};
    case Builtin::Acos: return {0, a.low >= 0 ? pi / 2 : pi};
    case Builtin::Asin:
    case Builtin::Atan: return {a.low >= 0 ? 0 : -pi / 2, pi / 2};
    case Builtin::Atan2: return {-pi, pi};
    case Builtin::Sqrt: return map(positive, [](double x) { return std::sqrt(x); });
    case Builtin::Rsqrt: return reciprocal(map(positive, [](double x) { return std::sqrt(x); }));
    case Builtin::Rcp: return reciprocal(a);
    case Builtin::Exp: return map(a, [](double x) { return std::exp(x); });
    case Builtin::Exp2: return map(a, [](double x) { return std::exp2(x); });
    case Builtin::Log:
    case Builtin::Log2:
    case Builtin::Log10: return {a.low >= 1 ? 0 : -infinity, a.high <= 1 ? 0 : infinity};
    case Builtin::Pow: return {0, a.within(-1, 1) && b.low >= 0 ? 1 : infinity};
    case Builtin::Floor:
    case Builtin::Ceil:
    case Builtin::Round: return {std::ceil(a.low - 0.5), std::floor(a.high + 0.5)};
    case Builtin::Trunc: return {std::trunc(a.low), std::trunc(a.high)};
    case Builtin::Fmod: return remainder(a, b, false);
    case Builtin::Radians: return a * Interval::exactly(pi / 180);
    case Builtin::CountBits: return {0, 64};
    case Builtin::NonUniformResourceIndex: return a;
    default: return {};
    }
}

std::optional<bool> decide(Operator comparison, Interval a, Interval b) {
    if (comparison == Operator::Greater || comparison == Operator::LessEqual)
        std::swap(a, b);
    const bool asksEquality = comparison == Operator::Equal || comparison == Operator::NotEqual;
    const bool fails = asksEquality ? a.intersect(b).isEmpty() : !(a.high < b.low) && a.low >= b.high;
    if (!fails && !(asksEquality ? a.isPoint() && b.isPoint() : a.high < b.low))
        return std::nullopt;
    const bool isNegated = comparison == Operator::NotEqual || comparison == Operator::GreaterEqual ||
                           comparison == Operator::LessEqual;
    return fails == isNegated;
}

Interval constrain(Interval a, Operator comparison, Interval b, bool isInteger) {
    const auto above = [&](double bound) { return isInteger ? bound + 1 : std::nextafter(bound, infinity); };
    const auto below = [&](double bound) { return -above(-bound); };
    switch (comparison) {
    case Operator::Less: return a.intersect({-infinity, b.high == infinity ? infinity : below(b.high)});
    case Operator::LessEqual: return a.intersect({-infinity, b.high});
    case Operator::Greater: return a.intersect({b.low == -infinity ? -infinity : above(b.low), infinity});
    case Operator::GreaterEqual: return a.intersect({b.low, infinity});
    case Operator::Equal: return a.intersect(b);
    default:
        return b.isPoint()
                   ? Interval{a.low == b.low ? above(a.low) : a.low, a.high == b.low ? below(a.high) : a.high}
                   : a;
    }
}

} // namespace clippy::analysis
