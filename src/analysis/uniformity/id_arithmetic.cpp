#include "analysis/uniformity/id_arithmetic.hpp"

#include "analysis/uniformity/value_scopes.hpp"

#include <cmath>
#include <numeric>

namespace clippy::analysis {
namespace {

using Kind = Symbol::Kind;

/// Whether all of `spread + offset` lies between two neighbouring multiples of `modulus`.
bool inOneWindow(Interval spread, int offset, std::int64_t modulus) {
    if (spread.isPoint())
        return true;
    // Past 31 bits, a value has another sign as an `int`, and may equal a negative constant.
    if (!spread.within(-INT32_MAX, INT32_MAX))
        return false;
    if (modulus == 0)
        return spread.low + offset >= 0 || spread.high + offset < 0;
    const auto size = static_cast<double>(modulus);
    return std::floor((spread.low + offset) / size) == std::floor((spread.high + offset) / size);
}

/// Unlike a change of sign, a change of size drops bits or adds them.
Value withoutSignCasts(const Body& body, Value value) {
    for (value = body.resolve(value);
         body[value].is(Op::Convert) && sema::isInteger(body[value].operandKind()) &&
         sema::bytesOf(body[value].kind) == sema::bytesOf(body[value].operandKind());)
        value = body.resolve(body.operand(body[value], 0));
    return value;
}

} // namespace

Fact IdArithmetic::refine(Index index, const Instruction& instruction, const Fact& plain) {
    current_ = index;
    if (!instruction.is(Op::Binary))
        return ofScaledPosition(instruction, plain);
    if (sema::isComparison(instruction.operation))
        return ofComparison(instruction, plain);
    if (instruction.operation == Operator::Subtract)
        return ofDifference(plain);
    if (const std::optional<std::int64_t> divisor = constantDivisor(body_, instruction))
        return ofQuotient(instruction, *divisor, plain);
    const Value right = body_.operand(instruction, 1);
    if (instruction.operation == Operator::BitAnd) {
        // A mask whose low bits are clear depends only on the quotient.
        const auto mask = static_cast<std::uint32_t>(body_.integer(right).value_or(1));
        return mask % 2 == 0 && mask != 0
                   ? ofQuotient(instruction, std::int64_t{1} << std::countr_zero(mask), plain)
                   : plain;
    }
    const Instruction& amount = body_[body_.withoutCasts(right)];
    const bool shiftsByLaneBits = instruction.operation == Operator::ShiftRight &&
                                  (amount.is(Builtin::FirstBitHigh) || amount.is(Builtin::FirstBitLow)) &&
                                  isLaneCount(body_.operand(amount, 0));
    return shiftsByLaneBits || (instruction.operation == Operator::Divide && isLaneCount(right))
               ? waveNumber(forms_.of(body_.operand(instruction, 0)), plain)
               : plain;
}

bool IdArithmetic::isLaneCount(Value value) const {
    return body_[body_.withoutCasts(value)].is(Builtin::WaveGetLaneCount);
}

std::int64_t IdArithmetic::flatMultiple(const Affine& form) const {
    const Affine flat = forms_.flatIndex();
    const std::int64_t multiple = flat.terms.empty() ? 0 : form.factorOf(flat.terms[0].symbol);
    return multiple != 0 && !form.plus(flat, -multiple).has(Kind::Thread) ? multiple : 0;
}

/// For the flat index, or a 1D dispatch id, divided by the wave's width.
Fact IdArithmetic::waveNumber(const Affine& form, const Fact& plain) {
    const Affine rest = form.plus(forms_.flatIndex(), -1);
    const bool aligned = rest.constant == 0 && std::ranges::all_of(rest.terms, [](const Term& term) {
                             return term.symbol.kind == Kind::Group;
                         });
    if (flatMultiple(form) != 1 || !aligned)
        return plain;
    // A group that is no whole number of waves shifts the boundaries for a dispatch id.
    const bool mayStraddle = rest.stride() % static_cast<std::int64_t>(waveWidths(instance_.entry).high) != 0;
    const bool isOneWave = static_cast<double>(instance_.entry.threads()) <= waveWidths(instance_.entry).low;
    return {.scope = isOneWave ? Scope::Group : Scope::Wave,
            .isUnknown = plain.isUnknown || mayStraddle || (!isOneWave && isPlane()),
            .reason = plain.reason,
            .cause = plain.cause};
}

Fact IdArithmetic::ofDifference(const Fact& plain) {
    const Affine& form = forms_.of(Value(current_));
    if (form.factorOf({Kind::Value, 0, Value(current_)}) != 0)
        return plain;
    for (const Term& term : form.terms)
        if (term.factor == -1 && term.symbol.kind == Kind::Value &&
            body_[term.symbol.value].is(Builtin::WaveGetLaneIndex))
            return waveNumber(form.plus({0, {term}}, -1), plain);
    return widest(form, 1, {0}, plain);
}

Fact IdArithmetic::ofComparison(const Instruction& instruction, const Fact& plain) {
    Ranges& ranges = instance_.queries.ranges;
    const Value a = body_.operand(instruction, 0);
    const Value b = body_.operand(instruction, 1);
    const Operator op = instruction.operation;
    // Ranges say nothing of NaN, which neither a constant nor a converted truth value can be.
    const auto isWhole = [&](Value value) {
        const Instruction& source = body_[body_.resolve(value)];
        return source.is(Op::Constant) ||
               (source.is(Op::Convert) && source.operandKind() == ScalarKind::Bool);
    };
    const bool isFloat = sema::isFloat(instruction.operandKind());
    if (const std::optional<bool> outcome =
            !isFloat || (isWhole(a) && isWhole(b)) ? decide(op, ranges.of(a), ranges.of(b)) : std::nullopt)
        return {.outcome = outcome};
    if (isFloat)
        return plain;

    const Affine left = forms_.of(a);
    const Affine& right = forms_.of(b);
    const bool isStrict = op == Operator::Less || op == Operator::GreaterEqual;
    const bool isEquality = op == Operator::Equal || op == Operator::NotEqual;
    if (!isEquality && isLaneCount(isStrict ? b : a))
        return waveNumber(isStrict ? left : right, plain);
    if (!isEquality && sema::isUnsigned(instruction.operandKind()) &&
        !(isNonNegative(left) && isNonNegative(right)))
        return plain;
    if (isEquality
            ? mayOverflow(left.plus(right, -1), ScalarKind::Int)
            : mayOverflow(left, instruction.operandKind()) || mayOverflow(right, instruction.operandKind()))
        return plain;
    const Affine difference = left.plus(right, -1);
    // `x + 8 < x` can only be meant to test for overflow.
    const auto cancels = [&](const Term& term) {
        return term.symbol.kind == Kind::Value && difference.factorOf(term.symbol) == 0;
    };
    if (!isEquality && !difference.has(Kind::Iterations) && std::ranges::any_of(left.terms, cancels))
        return plain;
    return isEquality ? widest(difference, 0, {0, -1}, plain)
                      : widest(difference, 0, {isStrict ? 0 : -1}, plain);
}

Fact IdArithmetic::ofQuotient(const Instruction& instruction, std::int64_t divisor, const Fact& plain) {
    constexpr std::int64_t largestDivisor = 1 << 20;
    Value dividend = withoutSignCasts(body_, body_.operand(instruction, 0));
    bool truncates = instruction.operation == Operator::Divide;
    for (std::optional<std::int64_t> inner;
         divisor < largestDivisor && (inner = constantDivisor(body_, body_[dividend]));) {
        divisor *= *inner;
        truncates = true;
        dividend = withoutSignCasts(body_, body_.operand(body_[dividend], 0));
    }
    const Affine& form = forms_.of(dividend);
    if (truncates && (!isNonNegative(form) || mayOverflow(form, ScalarKind::Int)))
        return plain;
    const Fact found = widest(form, divisor, {0}, plain);
    return found.scope == Scope::Lane ? ofShuffledQuotient(form, divisor, found) : found;
}

/// Bit tricks that deal a group's threads into quads, as Morton order does, show only in each thread's value.
Fact IdArithmetic::ofShuffledQuotient(const Affine& form, std::int64_t divisor, const Fact& plain) {
    const std::uint64_t threads = instance_.entry.threads();
    const auto isShuffled = [&](const Term& term) {
        return term.symbol.kind == Kind::Value && instance_.fact(term.symbol.value).scope == Scope::Lane;
    };
    if (threads == 0 || threads % 4 != 0 || isPlane() ||
        !std::has_single_bit(static_cast<std::uint64_t>(divisor)) ||
        std::ranges::none_of(form.terms, isShuffled))
        return plain;
    std::vector<std::int64_t> sums;
    for (const Term& term : form.terms) {
        if (!isShuffled(term)) {
            if (term.symbol.kind == Kind::Thread || term.factor % divisor != 0)
                return plain;
            continue;
        }
        const std::span<const std::int64_t> values = instance_.queries.threadsAt(0).of(term.symbol.value);
        if (values.empty() || sema::bytesOf(body_[term.symbol.value].kind) != 4 ||
            std::abs(term.factor) > UINT16_MAX)
            return plain;
        sums.resize(values.size(), form.constant);
        for (std::size_t thread = 0; thread < sums.size(); ++thread)
            sums[thread] += term.factor * values[thread];
    }
    for (std::size_t thread = 0; thread < sums.size(); ++thread)
        if ((sums[thread] & -divisor) != (sums[thread & ~std::size_t{3}] & -divisor))
            return plain;
    return {.scope = Scope::Quad, .isUnknown = plain.isUnknown, .reason = plain.reason, .cause = plain.cause};
}

/// `floor(position.x / 8)` and the like, which name a tile that holds whole quads.
Fact IdArithmetic::ofScaledPosition(const Instruction& instruction, const Fact& plain) const {
    const Instruction& scaled = body_[body_.resolve(body_.operand(instruction, 0))];
    const bool divides = scaled.isBinary(Operator::Divide);
    if (instruction.kind == ScalarKind::Bool || !(divides || scaled.isBinary(Operator::Multiply)) ||
        plain.scope >= Scope::Quad)
        return plain;
    const std::optional<ir::Scalar> scale = body_.constant(body_.operand(scaled, 1));
    Value position = body_.resolve(body_.operand(scaled, 0));
    while (body_[position].is(Op::Convert) || body_[position].is(Builtin::Floor))
        position = body_.resolve(body_.operand(body_[position], 0));
    if (!scale || scale->real() <= 0)
        return plain;
    const double size = divides ? scale->real() : 1 / scale->real();
    const bool namesTile = pixelAxis(body_, instance_.entry, position) && std::fmod(size, 2) == 0;
    return namesTile ? Fact{.scope = Scope::Quad,
                            .isUnknown = plain.isUnknown,
                            .reason = plain.reason,
                            .cause = plain.cause}
                     : plain;
}

Fact IdArithmetic::widest(const Affine& form, std::int64_t divisor, std::initializer_list<int> offsets,
                          const Fact& plain) {
    for (const Scope scope : {Scope::Group, Scope::Wave, Scope::Quad}) {
        if (scope <= plain.scope)
            break;
        const auto agrees = [&](const Split& parts) {
            return std::ranges::all_of(offsets, [&](int offset) {
                return inOneWindow(parts.spread, offset, std::gcd(parts.modulus, divisor));
            });
        };
        Split parts =
            split(form, scope,
                  scope == Scope::Wave ? static_cast<std::int64_t>(waveWidths(instance_.entry).high) : 0);
        if (scope == Scope::Quad && !agrees(parts))
            parts = split(form, scope, quadRun());
        if (!agrees(parts))
            continue;
        parts.shared.isUnknown =
            parts.shared.isUnknown || (scope == Scope::Wave && isPlane() && form.has(Kind::Thread));
        // Below the group, the thread's id itself is what still varies.
        if (scope < Scope::Group && parts.shared.scope > scope)
            return {.scope = scope,
                    .isUnknown = parts.shared.isUnknown,
                    .reason = plain.reason,
                    .cause = plain.cause};
        return parts.shared.scope == Scope::Group && parts.shared.cause == 0
                   ? Fact{.scope = Scope::Group,
                          .isUnknown = parts.shared.isUnknown,
                          .reason = plain.reason,
                          .cause = plain.cause}
                   : parts.shared;
    }
    return plain;
}

/// The waves of such a group usually follow the flat index, but may be filled quad by quad.
bool IdArithmetic::isPlane() const {
    return instance_.entry.groupSize && (*instance_.entry.groupSize)[1] > 1;
}

/// A quad lies within four threads of a line, or within two rows of a plane.
std::int64_t IdArithmetic::quadRun() const {
    const std::array<std::uint32_t, 3> size =
        instance_.entry.groupSize.value_or(std::array<std::uint32_t, 3>{1, 1, 1});
    return size[0] % 2 == 0 && size[1] % 2 == 0 ? 2 * std::int64_t{size[0]} : 4;
}

bool IdArithmetic::signAgreesInRuns(const Affine& form, std::int64_t lanes) {
    const Split parts = split(form, Scope::Wave, lanes);
    return inOneWindow(parts.spread, 0, parts.modulus);
}

IdArithmetic::Split IdArithmetic::split(const Affine& form, Scope scope, std::int64_t flatRun) {
    const std::array<std::uint32_t, 3> size =
        instance_.entry.groupSize.value_or(std::array<std::uint32_t, 3>{1, 1, 1});
    Split parts{.spread = Interval::exactly(static_cast<double>(form.constant)),
                .shared = {.scope = Scope::Dispatch}};
    // An id is a shared multiple of `run`, plus a remainder that differs between the threads.
    const auto addId = [&](std::int64_t factor, std::int64_t run, double count) {
        if (static_cast<double>(run) < count)
            parts.modulus = std::gcd(parts.modulus, factor * run);
        parts.spread = parts.spread + Interval::exactly(static_cast<double>(factor)) *
                                          Interval{0, std::min(static_cast<double>(run), count) - 1};
    };
    const std::int64_t flat = flatRun != 0 ? flatMultiple(form) : 0;
    const bool isLinear = flat != 0;
    if (isLinear)
        addId(flat, flatRun, static_cast<double>(instance_.entry.threads()));

    for (const Term& term : form.terms) {
        const Symbol symbol = term.symbol;
        if (symbol.kind == Kind::Thread) {
            const bool inQuads = scope == Scope::Quad && size[0] % 2 == 0 && size[1] % 2 == 0;
            if (!isLinear)
                addId(term.factor, inQuads ? (symbol.which == 2 ? 1 : 2) : size[symbol.which],
                      size[symbol.which]);
        } else if (symbol.kind == Kind::Pixel) {
            addId(term.factor, scope == Scope::Quad ? 2 : 1 << 16, 1 << 16);
        } else if (symbol.kind == Kind::Group) {
            parts.modulus = std::gcd(parts.modulus, term.factor);
            parts.shared.scope = std::min(parts.shared.scope, Scope::Group);
        } else {
            lateReads_ += symbol.value.index() > current_ ? 1U : 0U;
            if (instance_.fact(symbol.value).scope < scope) {
                parts.spread =
                    parts.spread + Interval::exactly(static_cast<double>(term.factor)) * rangeOf(symbol);
                continue;
            }
            parts.modulus =
                std::gcd(parts.modulus,
                         term.factor * (symbol.kind == Kind::Value ? alignmentOf(body_, symbol.value) : 1));
            absorb(parts.shared, instance_, symbol.value);
        }
    }
    return parts;
}

Interval IdArithmetic::rangeOf(Symbol symbol) const {
    if (symbol.kind == Kind::Value)
        return instance_.queries.ranges.of(symbol.value);
    const bool mayFall = symbol.kind == Kind::Iterations && symbol.value.isDefined() &&
                         instance_.queries.ranges.of(symbol.value).low < 0;
    if (symbol.kind == Kind::Thread && instance_.entry.groupSize)
        return {0, (*instance_.entry.groupSize)[symbol.which] - 1.0};
    return {mayFall ? -infinity : 0, infinity};
}

/// Groups, iterations and values that nothing bounds are taken to be few, so this finds the overflow that the
/// shader's own constants bring about.
bool IdArithmetic::mayOverflow(const Affine& form, ScalarKind kind) const {
    constexpr double few = 256;
    constexpr double huge = 1 << 24;
    const auto isHuge = [&](const Instruction& source) {
        const auto index = static_cast<Index>(&source - body_.instructions.data());
        return source.is(Builtin::Reinterpret) || source.is(Op::Unary) ||
               (source.is(Op::Convert) && source.operandKind() == ScalarKind::Int16) ||
               (source.is(Op::Constant) &&
                std::abs(body_.constant(Value(index)).value_or(ir::Scalar()).real()) >= huge);
    };
    Interval total = Interval::exactly(static_cast<double>(form.constant));
    for (const Term& term : form.terms) {
        Interval range = rangeOf(term.symbol);
        const bool isMadeHuge = range.magnitude().high >= huge && term.symbol.kind == Kind::Value &&
                                walkBack(body_, {&term.symbol.value, 1}, [&](Value part) {
                                    const Op op = body_[part].op;
                                    return isHuge(body_[part]) ? Walk::Stop
                                           : (op >= Op::Unary && op <= Op::Math) || op == Op::Phi
                                               ? Walk::Continue
                                               : Walk::Prune;
                                });
        if (!isMadeHuge && range.magnitude().high >= huge)
            range = range.intersect({-few, std::max(range.low, 0.0) + few});
        total = total + Interval::exactly(static_cast<double>(term.factor)) * range;
    }
    return !total.within(INT32_MIN, Interval::of(kind).high);
}

/// A loop that counts down is taken to stop before it passes zero.
bool IdArithmetic::isNonNegative(const Affine& form) const {
    Interval total = Interval::exactly(static_cast<double>(form.constant));
    for (const Term& term : form.terms)
        if (term.symbol.kind != Kind::Iterations)
            total = total + Interval::exactly(static_cast<double>(term.factor)) * rangeOf(term.symbol);
    return total.low >= 0;
}

} // namespace clippy::analysis
