#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"
#include "sema/constants.hpp"

#include <cmath>

namespace clippy::rules::comparison_with_nan_literal {
namespace {

bool isNan(const Expr& expr) {
    const std::optional<sema::Scalar> value = expr.type->isFloating() ? sema::foldScalar(expr) : std::nullopt;
    return value && std::isnan(value->real());
}

void reportTest(Context& context, const Expr& test, std::size_t nanSide) {
    if (!context.isFirstVisit(&test))
        return;
    Report& report = context.report(test, fmt::format("a comparison with NaN is always {}",
                                                      test.op == Operator::NotEqual ? "true" : "false"));
    report.help("use `isnan`, or test the bits from `asuint`");
    if (test.op == Operator::Equal || test.op == Operator::NotEqual)
        report.suggestion("use `isnan`",
                          context.edit().rewrap(test.range, test.operands[1 - nanSide]->range,
                                                test.op == Operator::Equal ? "isnan(" : "!isnan(", ")"));
}

/// A variable may hold NaN in one call only, but a function with no parameters always gives it.
bool isCallForNan(const Body& body, const Expr& operand, Value value) {
    const Expr& written = operand.asWritten();
    const std::optional<double> real = realOf(body, value);
    return real && std::isnan(*real) &&
           ((written.is(Expr::Kind::Call) && written.operands.empty()) || written.is(Builtin::Reinterpret));
}

void check(Context& context) {
    context.forEachExpression(Expr::Kind::Binary, [&](const sema::Function& /*function*/, const Expr& test) {
        for (std::size_t side = 0; side < 2 && sema::isComparison(test.op); ++side)
            if (isNan(*test.operands[side]))
                reportTest(context, test, side);
    });
    context.forEach(Op::Binary, [&](const Instance& instance, Index /*index*/, const Instruction& test) {
        for (std::size_t side = 0;
             side < 2 && sema::isComparison(test.operation) && test.source->isBinary(test.operation); ++side)
            if (isCallForNan(instance.body, *test.source->operands[side], instance.body.operand(test, side)))
                reportTest(context, *test.source, side);
    });
}

} // namespace

extern const Rule rule = {
    .id = "comparison-with-nan-literal",
    .category = "misc",
    .group = Group::Correctness,
    .fix = FixKind::Suggestion,
    .summary = "a comparison with NaN, whose result never changes",
    .check = check,
};

} // namespace clippy::rules::comparison_with_nan_literal
