#include "analysis/memory/thread_values.hpp"

namespace clippy::analysis {
namespace {

using sema::Operator;
using sema::Scalar;

template <class Apply>
void forEachThread(const ThreadValues& a, const ThreadValues& b, ThreadValues& result, Apply apply) {
    const std::size_t count = std::max(a.known.size(), b.known.size());
    result.known.resize(count);
    std::int64_t* out = result.known.data();
    // A loop for each case, which the compiler can vectorise.
    if (b.isShared())
        std::ranges::transform(a.known, out, [apply, y = b.known[0]](std::int64_t x) { return apply(x, y); });
    else if (a.isShared())
        std::ranges::transform(b.known, out, [apply, x = a.known[0]](std::int64_t y) { return apply(x, y); });
    else
        std::ranges::transform(a.known, b.known, out, apply);
}

/// The common operators on 32-bit integers, without the general arithmetic's cost for each thread.
template <class Word>
bool applyToWords(Operator op, const ThreadValues& a, const ThreadValues& b, ThreadValues& result) {
    const auto run = [&](auto apply) {
        forEachThread(a, b, result, [apply](std::int64_t x, std::int64_t y) -> std::int64_t {
            return static_cast<Word>(apply(x, y));
        });
        return true;
    };
    using Bits = std::uint32_t;
    switch (op) {
    case Operator::Add: return run([](auto x, auto y) { return Bits(x) + Bits(y); });
    case Operator::Subtract: return run([](auto x, auto y) { return Bits(x) - Bits(y); });
    case Operator::Multiply: return run([](auto x, auto y) { return Bits(x) * Bits(y); });
    case Operator::Divide:
    case Operator::Remainder:
        return b.isShared() && b[0] > 0 && b[0] <= INT32_MAX &&
               (op == Operator::Divide ? run([](auto x, auto y) { return Word(x) / Word(y); })
                                       : run([](auto x, auto y) { return Word(x) % Word(y); }));
    case Operator::ShiftLeft: return run([](auto x, auto y) { return Bits(x) << (Bits(y) & 31U); });
    case Operator::ShiftRight: return run([](auto x, auto y) { return x >> (Bits(y) & 31U); });
    case Operator::And:
    case Operator::BitAnd: return run([](auto x, auto y) { return x & y; });
    case Operator::Or:
    case Operator::BitOr: return run([](auto x, auto y) { return x | y; });
    case Operator::BitXor: return run([](auto x, auto y) { return x ^ y; });
    case Operator::Less: return run([](auto x, auto y) { return x < y; });
    case Operator::Greater: return run([](auto x, auto y) { return x > y; });
    case Operator::LessEqual: return run([](auto x, auto y) { return x <= y; });
    case Operator::GreaterEqual: return run([](auto x, auto y) { return x >= y; });
    case Operator::Equal: return run([](auto x, auto y) { return x == y; });
    case Operator::NotEqual: return run([](auto x, auto y) { return x != y; });
    default: return false;
    }
}

bool applyToFloats(Operator op, ScalarKind kind, const ThreadValues& a, const ThreadValues& b,
                   ThreadValues& result) {
    const auto run = [&](auto apply) {
        forEachThread(a, b, result, [kind, apply](std::int64_t x, std::int64_t y) {
            return bitsOf(Scalar::ofFloat(kind, apply(scalarOf(kind, x).real(), scalarOf(kind, y).real())));
        });
        return true;
    };
    switch (op) {
    case Operator::Add: return run(std::plus());
    case Operator::Subtract: return run(std::minus());
    case Operator::Multiply: return run(std::multiplies());
    default: return false;
    }
}

} // namespace

bool applyToThreads(Operator op, ScalarKind kind, const ThreadValues& a, const ThreadValues& b,
                    ThreadValues& result) {
    result.premises = a.premises | b.premises;
    result.unknown = 0;
    if (a.unknown != 0 || b.unknown != 0) {
        if (sema::isFloat(kind))
            return false;
        const auto scale = static_cast<std::uint64_t>(b.unknown == 0 ? b.known[0] : a.known[0]);
        const bool scales =
            (b.unknown == 0 && b.isShared()) || (op == Operator::Multiply && a.unknown == 0 && a.isShared());
        if (op == Operator::Add)
            result.unknown = a.unknown + b.unknown;
        else if (op == Operator::Subtract)
            result.unknown = a.unknown - b.unknown;
        else if (op == Operator::Multiply && scales)
            result.unknown = (a.unknown + b.unknown) * scale;
        else if (op == Operator::ShiftLeft && scales)
            result.unknown = a.unknown << (scale & 31U);
        else
            return false;
        // Beside an unknown, the known part is an offset, and may well be negative.
        if (result.unknown != 0)
            return applyToWords<std::int32_t>(op, a, b, result);
    }
    if (sema::bytesOf(kind) == 4 && !sema::isFloat(kind) &&
        (sema::isUnsigned(kind) ? applyToWords<std::uint32_t>(op, a, b, result)
                                : applyToWords<std::int32_t>(op, a, b, result)))
        return true;
    if (sema::isFloat(kind) && applyToFloats(op, kind, a, b, result))
        return true;
    forEachThread(a, b, result, [&](std::int64_t x, std::int64_t y) {
        // Integer division by zero gives all ones on a GPU.
        const std::optional<Scalar> applied = sema::apply(op, scalarOf(kind, x), scalarOf(kind, y));
        return bitsOf(applied ? *applied : Scalar::ofInteger(ScalarKind::Int, -1).to(kind));
    });
    return true;
}

void Assumptions::bound(std::uint64_t unknown, Interval range) {
    // A sum and its negation share one entry.
    const bool negated = unknown > 0 - unknown;
    bounds_.try_emplace(negated ? 0 - unknown : unknown, Bounds{negated ? -range : range, {}});
}

bool Assumptions::decide(Operator comparison, std::uint64_t unknown, std::int64_t offset, bool wanted) {
    if (unknown > 0 - unknown)
        return decide(sema::swapped(comparison), 0 - unknown, -offset, wanted);
    Bounds& bounds = bounds_[unknown];
    const Interval other = Interval::exactly(-static_cast<double>(offset));
    if (const std::optional<bool> outcome = analysis::decide(comparison, bounds.range, other))
        return *outcome;
    const bool isEquality = comparison == Operator::Equal || comparison == Operator::NotEqual;
    const auto isExcluded = [&](double value) { return bounds.excluded.contains(value); };
    if (isEquality && isExcluded(other.low))
        return comparison == Operator::NotEqual;
    const Operator holding = wanted ? comparison : sema::negated(comparison);
    if (holding == Operator::NotEqual)
        bounds.excluded.insert(other.low);
    bounds.range = constrain(bounds.range, holding, other, true);
    while (isExcluded(bounds.range.low) && !bounds.range.isPoint())
        ++bounds.range.low;
    while (isExcluded(bounds.range.high) && !bounds.range.isPoint())
        --bounds.range.high;
    return wanted;
}

} // namespace clippy::analysis
