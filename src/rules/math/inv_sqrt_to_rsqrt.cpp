#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::inv_sqrt_to_rsqrt {
namespace {

void check(Context& context) {
    const auto consider = [&](const sema::Function& function, const Expr& whole, const Expr& root) {
        if (!root.is(Builtin::Sqrt) || context.target().ieeeStrict || feedsPrecise(function, whole))
            return;
        context.report(whole, "this is a square root and a division, where `rsqrt` is one operation")
            .suggestion("use `rsqrt`",
                        whole.type == root.type
                            ? context.edit().rewrap(whole.range, root.operands[0]->range, "rsqrt(", ")")
                            : std::vector<MaybeEdit>());
    };
    context.forEachCallOf(Builtin::Rcp, [&](const sema::Function& function, const Expr& call) {
        consider(function, call, call.operands[0]->asWritten());
    });
    context.forEachExpression(Expr::Kind::Binary, [&](const sema::Function& function, const Expr& division) {
        if (division.op == Operator::Divide && literalOf(context, *division.operands[0]) == 1)
            consider(function, division, division.operands[1]->asWritten());
    });
}

} // namespace

extern const Rule rule = {
    .id = "inv-sqrt-to-rsqrt",
    .category = "math",
    .group = Group::Pedantic,
    .fix = FixKind::Suggestion,
    .summary = "`1 / sqrt(x)` where `rsqrt(x)` is one instruction",
    .check = check,
};

} // namespace clippy::rules::inv_sqrt_to_rsqrt
