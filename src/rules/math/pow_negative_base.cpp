#include "rules/common/cosines.hpp"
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
    const Value cosine = withoutLowerLimit(body, operand(source, 1));
    return isSignedDot(instance, body[cosine]) ? cosine.index() : 0;
}

bool isTexel(const Body& body, const Instruction& source) {
    return source.hasRole(Role::Fetch) || source.hasRole(Role::ImplicitSample) ||
           (source.is(Op::Load) && body.access(source).resource);
}

/// A texel with a weight above 1, less others, as in a sharpening filter; perhaps scaled since. Or 0.
Index findSharpening(const Body& body, Value value) {
    const auto isPositive = [](double factor) { return factor > 0; };
    const auto withoutScale = [&](Value scaled) {
        for (scaled = plainFloat(body, scaled);;) {
            const std::optional<Value> inner = withConstant(
                body, body[scaled],
                body[scaled].operation == Operator::Divide ? Operator::Divide : Operator::Multiply,
                isPositive);
            if (!inner)
                return scaled;
            scaled = *inner;
        }
    };
    value = withoutScale(value);
    if (!body[value].isBinary(Operator::Subtract))
        return 0;
    const std::optional<Value> centre =
        withConstant(body, body[plainFloat(body, body.operand(body[value], 0))], Operator::Multiply,
                     [](double factor) { return factor > 1; });
    Value others = withoutScale(body.operand(body[value], 1));
    while (body[others].isBinary(Operator::Add))
        others = withoutScale(body.operand(body[others], 0));
    return centre && isTexel(body, body[*centre]) && isTexel(body, body[others]) ? value.index() : 0;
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
        const Index sharpened = findSharpening(body, base);
        const Index sign = sharpened != 0 ? sharpened : findSign(instance, base);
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
                        sharpened != 0 ? "this is negative beside a bright texel"
                        : sign == base.index()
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
