#include "rules/common/floats.hpp"
#include "rules/common/gradients.hpp"
#include "rules/frame/context.hpp"
#include "sema/constants.hpp"

namespace clippy::rules::integer_division_in_float_context {
namespace {

void suggestFloatDivision(Context& context, Report& report, const Expr& division) {
    const Expr& left = division.operands[0]->asWritten();
    const std::string type =
        left.type->is(sema::Type::Kind::Vector) ? fmt::format("float{}(", left.type->columns) : "float(";
    report.suggestion("divide as floats", context.edit().wrap(left.range, type, ")"));
}

void checkConstants(Context& context) {
    context.forEachExpression(Expr::Kind::Convert, [&](const sema::Function& function,
                                                       const Expr& conversion) {
        const Expr& division = *conversion.operands[0];
        if (conversion.isExplicit || !conversion.type->isFloating() || !division.isBinary(Operator::Divide) ||
            !division.type->isIntegral())
            return;
        const std::int64_t dividend = sema::foldInteger(*division.operands[0]).value_or(0);
        const std::int64_t divisor = sema::foldInteger(*division.operands[1]).value_or(0);
        if (divisor <= 0 || dividend % divisor == 0)
            return;
        // Half of a named size, rounded down, is how the centre of a kernel is found.
        const bool findsCentre = divisor == 2 && dividend > 2 && !literalOf(context, *division.operands[0]);
        const auto isRounded = [&](const Expr* call) {
            return call->is(Builtin::Floor) && call->operands[0] == &conversion;
        };
        if (findsCentre || std::ranges::any_of(function.intrinsicCalls, isRounded))
            return;
        suggestFloatDivision(
            context,
            context.report(division,
                           fmt::format("this divides integers, so it is {} and not {:g}", dividend / divisor,
                                       static_cast<double>(dividend) / static_cast<double>(divisor))),
            division);
    });
}

/// A coordinate that is a thread or pixel index over a size, and so is 0 nearly everywhere.
void checkCoordinate(Context& context, const Instance& instance, Value value) {
    const Body& body = instance.body;
    const Instruction& conversion = body[body.resolve(value)];
    if (!conversion.is(Op::Convert) || !sema::isInteger(conversion.operandKind()) ||
        conversion.source->isExplicit)
        return;
    const Index index = body.resolve(body.operand(conversion, 0)).index();
    const Instruction& division = body[index];
    if (!division.isBinary(Operator::Divide) || !division.source->is(Expr::Kind::Binary) ||
        !instance.fact(body.operand(division, 1)).agreesAcross(Scope::Dispatch))
        return;
    const analysis::Affine& form = instance.queries.forms.of(body.operand(division, 0));
    const bool hasRemainder = std::ranges::any_of(instance.all(Op::Binary), [&](Index other) {
        return body[other].operation == Operator::Remainder &&
               body.same(body.operand(body[other], 0), body.operand(division, 0));
    });
    if ((!form.has(analysis::Symbol::Kind::Thread) && !form.has(analysis::Symbol::Kind::Pixel)) ||
        hasRemainder || !context.isFirstVisit(division.source))
        return;
    suggestFloatDivision(
        context,
        context.report(
            instance, index,
            "this divides integers, so the coordinate is a whole number: 0 for every index below the size"),
        *division.source);
}

void check(Context& context) {
    checkConstants(context);
    context.forEach(Op::Intrinsic, [&](const Instance& instance, Index, const Instruction& sample) {
        if (!sample.hasRole(Role::Fetch) && !sample.hasRole(Role::ImplicitSample))
            return;
        for (const Value value : gradientOperands(instance.body, sample))
            checkCoordinate(context, instance, value);
    });
}

} // namespace

extern const Rule rule = {
    .id = "integer-division-in-float-context",
    .category = "math",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "an integer quotient that is used as a fraction",
    .check = check,
};

} // namespace clippy::rules::integer_division_in_float_context
