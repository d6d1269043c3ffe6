#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"

#include <cmath>

namespace clippy::rules::pow_negative_base {
namespace {

/// A dot product that can have either sign. A weighted sum, such as a luminance, has not.
bool isSignedDot(const Instance& instance, const Instruction& source) {
    if (!source.is(Builtin::Dot))
        return false;
    const auto isWeights = [&](std::size_t side) {
        return std::ranges::all_of(instance.body.argument(source, side),
                                   [&](Value value) { return instance.queries.ranges.of(value).low >= 0; });
    };
    return !isWeights(0) && !isWeights(1);
}

/// The operation that gives the value a negative part by construction, or 0.
Index findSign(const Instance& instance, Value value, int depth = 4) {
    const Body& body = instance.body;
    value = plainFloat(body, value);
    const Instruction& source = body[value];
    const auto operand = [&](const Instruction& of, std::size_t at) {
        return plainFloat(body, body.operand(of, at));
    };
    if (isSignedDot(instance, source) || source.is(Builtin::Sin) || source.is(Builtin::Cos))
        return value.index();
    if (source.is(Op::Unary))
        return instance.queries.ranges.ofOperand(source, 0).low >= 0 ||
                       (depth > 0 && findSign(instance, operand(source, 0), depth - 1) != 0)
                   ? value.index()
                   : 0;
    if (!source.isBinary(Operator::Subtract))
        return 0;
    if (realOf(body, operand(source, 1)) == 1 &&
        withConstant(body, body[operand(source, 0)], Operator::Multiply,
                     [](double factor) { return factor == 2; }))
        return value.index();
    if (realOf(body, operand(source, 0)) != 1)
        return 0;
    // One minus a cosine that is limited from below alone.
    Value cosine = operand(source, 1);
    while (body[cosine].is(Builtin::Abs) || body[cosine].is(Builtin::Max))
        cosine =
            operand(body[cosine], realOf(body, operand(body[cosine], 0)) ? body[cosine].operandCount - 1 : 0);
    return isSignedDot(instance, body[cosine]) ? cosine.index() : 0;
}

/// FXC writes a power as products where that takes few.
bool isMultipliedOut(double exponent) {
    constexpr double largest = 8;
    return exponent >= 1 && exponent <= largest && exponent == std::floor(exponent) && exponent != 7;
}

void check(Context& context) {
    context.forEach(Builtin::Pow, [&](const Instance& instance, Index index, const Instruction& call) {
        const Body& body = instance.body;
        const Value base = plainFloat(body, body.operand(call, 0));
        if (realOf(body, body.operand(call, 1)) == 2 || context.hasVisited(call.source))
            return;
        const Index sign = findSign(instance, base);
        if ((sign == 0 && realOf(body, base).value_or(0) >= 0) ||
            instance.queries.ranges.ofOperand(call, 0).low >= 0)
            return;
        if (sign != 0 && isTested(instance, index, std::array{base, Value(sign)}))
            return;
        if (isAlwaysClamped(instance, index) ||
            (context.isForFxc(instance.entry) &&
             isMultipliedOut(realOf(body, body.operand(call, 1)).value_or(0))))
            return;
        context.isFirstVisit(call.source);
        Report& report = context.report(instance, index,
                                        "`pow` gives NaN for a negative base, and this base can be negative");
        if (sign != 0)
            report.note(*body[sign].source,
                        sign == base.index()
                            ? "this can be negative"
                            : "this is not limited to 1, and rounding alone can take it past");
        // A whole power of a base that is meant to be signed would lose its negative half to `max`.
        if (const double exponent = realOf(body, body.operand(call, 1)).value_or(0.5);
            (sign == 0 || sign == base.index()) && exponent == std::floor(exponent))
            report.help("multiply the base by itself to keep its negative values, or limit it with `max` to "
                        "drop them");
        report.suggestion("limit the base with `max`",
                          context.edit().wrap(call.source->operands[0]->range, "max(", ", 0)"));
    });
}

} // namespace

extern const Rule rule = {
    .id = "pow-negative-base",
    .category = "math",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "`pow` of a base that can be negative",
    .check = check,
};

} // namespace clippy::rules::pow_negative_base
