#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"
#include "sema/constants.hpp"

namespace clippy::rules::nan_test_by_self_comparison {
namespace {

void check(Context& context) {
    context.forEachExpression(Expr::Kind::Binary, [&](const sema::Function& function, const Expr& test) {
        if ((test.op != Operator::Equal && test.op != Operator::NotEqual) ||
            !test.operands[0]->type->isFloating() || context.target().ieeeStrict)
            return;
        const Expr& value = *test.operands[0];
        if (!areAlike(context, value, *test.operands[1]) || sema::isConstant(value) ||
            feedsPrecise(function, test))
            return;
        const bool isNan = test.op == Operator::NotEqual;
        context
            .report(test, fmt::format("{} this to {}, even for NaN",
                                      context.target().spirv ? "a driver may fold" : "for DXIL, DXC folds",
                                      isNan ? "false" : "true"))
            .help("use `isnan`, or test the bits from `asuint`")
            .suggestion("use `isnan`",
                        context.edit().rewrap(test.range, value.range, isNan ? "isnan(" : "!isnan(", ")"));
    });
}

} // namespace

extern const Rule rule = {
    .id = "nan-test-by-self-comparison",
    .category = "math",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "a test for NaN that the compiler folds away",
    .check = check,
};

} // namespace clippy::rules::nan_test_by_self_comparison
