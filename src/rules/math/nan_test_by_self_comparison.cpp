#include "rules/common/floats.hpp"
#include "rules/common/tree.hpp"
#include "rules/frame/context.hpp"
#include "sema/constants.hpp"

namespace clippy::rules::nan_test_by_self_comparison {
namespace {

/// The value, if the operands of this `||` compare it with one number in ways that cover every other number.
const Expr* findCovered(const Context& context, const Expr& either) {
    const Expr* value = nullptr;
    std::optional<double> bound;
    std::array<bool, 3> covers{};
    for (const Expr* test : chainOf(either)) {
        if (!test->is(Expr::Kind::Binary) || !sema::isComparison(test->op) ||
            !test->operands[0]->type->isFloating())
            return nullptr;
        const std::size_t side = literalOf(context, *test->operands[0]) ? 1 : 0;
        const std::optional<double> own = literalOf(context, *test->operands[1 - side]);
        if (!own || (value && (own != bound || !areAlike(context, *value, *test->operands[side]))))
            return nullptr;
        value = test->operands[side];
        bound = own;
        for (std::size_t at = 0; at < covers.size(); ++at)
            covers[at] = covers[at] || analysis::decide(side == 0 ? test->op : sema::swapped(test->op),
                                                        Interval::exactly(static_cast<double>(at)),
                                                        Interval::exactly(1)) == true;
    }
    return std::ranges::count(covers, true) == 3 ? value : nullptr;
}

void checkOrderings(Context& context, const sema::Function& function, const Expr& either) {
    const Expr* value = findCovered(context, either);
    if (value && !context.target().ieeeStrict && !feedsPrecise(function, either))
        context
            .report(either,
                    "every number passes these tests, so a compiler may fold them to true, even for NaN")
            .help("use `isnan`, or test the bits from `asuint`")
            .suggestion("use `isnan`",
                        {context.edit().replace(
                            either.range, fmt::format("!isnan({})", context.edit().text(value->range)))});
}

void check(Context& context) {
    context.forEachExpression(Expr::Kind::Binary, [&](const sema::Function& function, const Expr& test) {
        if (test.op == Operator::Or)
            checkOrderings(context, function, test);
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
