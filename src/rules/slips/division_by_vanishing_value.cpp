#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::division_by_vanishing_value {
namespace {

/// The length or limited value by which the divisor comes to zero, or 0.
Index findVanishing(const Body& body, Value value, int depth = 6) {
    value = plainFloat(body, value);
    const Instruction& source = body[value];
    const Values operands = body.operands(source);
    const auto isZero = [&](Value operand) { return realOf(body, operand) == 0; };
    const bool isSquaredLength =
        source.is(Builtin::Dot) && std::ranges::equal(body.argument(source, 0), body.argument(source, 1));
    if (isSquaredLength || source.is(Builtin::Length) || source.is(Builtin::Distance) ||
        source.is(Builtin::Saturate) ||
        ((source.is(Builtin::Max) || source.is(Builtin::Clamp)) && std::ranges::any_of(operands, isZero)))
        return value.index();
    if (depth == 0 ||
        !(source.is(Builtin::Sqrt) || source.isBinary(Operator::Multiply) || source.isBinary(Operator::Add)))
        return 0;
    const Index first = findVanishing(body, operands.front(), depth - 1);
    const Index second = source.is(Builtin::Sqrt) ? 0 : findVanishing(body, operands.back(), depth - 1);
    // A constant that is added keeps a sum from zero only if the rest can't cancel it.
    const auto isOne = [](double number) { return number == 1; };
    const std::optional<Value> rest = withConstant(body, source, Operator::Add, isOne);
    const bool cancels =
        rest && body[*rest].isBinary(Operator::Multiply) &&
        std::ranges::any_of(body.operands(body[*rest]), [&](Value factor) {
            return withConstant(body, body[plainFloat(body, factor)], Operator::Subtract, isOne).has_value();
        });
    if (source.isBinary(Operator::Add) && !cancels)
        return second != 0 ? first : 0;
    return first != 0 ? first : second;
}

void check(Context& context) {
    context.forEach(Op::Binary, [&](const Instance& instance, Index index, const Instruction& division) {
        const Body& body = instance.body;
        if (division.operation != Operator::Divide || !sema::isFloat(division.kind) ||
            context.hasVisited(division.source))
            return;
        const Value divisor = plainFloat(body, body.operand(division, 1));
        const Index cause = findVanishing(body, divisor);
        if (cause == 0 || !instance.queries.ranges.ofOperand(division, 1).contains(0) ||
            isTested(instance, index, std::array{divisor, Value(cause)}) || isAlwaysClamped(instance, index))
            return;
        context.isFirstVisit(division.source);
        context.report(instance, index, "this divisor can be zero, which gives infinity or NaN")
            .note(*writtenSource(body, body[cause]), "nothing keeps this from the value that makes it zero")
            .suggestion("keep it above zero with `max`",
                        context.edit().wrap(division.source->operands[1]->range, "max(", ", 1e-4)"));
    });
}

} // namespace

extern const Rule rule = {
    .id = "division-by-vanishing-value",
    .category = "slips",
    .group = Group::Pedantic,
    .fix = FixKind::Suggestion,
    .summary = "a division by a length or a saturated value, which can be zero",
    .check = check,
};

} // namespace clippy::rules::division_by_vanishing_value
