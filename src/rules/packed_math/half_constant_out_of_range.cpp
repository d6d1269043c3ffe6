#include "rules/frame/context.hpp"
#include "sema/constants.hpp"

#include <cmath>

namespace clippy::rules::half_constant_out_of_range {
namespace {

constexpr double roundsToZero = 0x1p-25;
constexpr double roundsToInfinity = 65520;

void checkConstant(Context& context, const Expr& expr) {
    const bool isNarrow = expr.type->isFloating() && (expr.type->scalar == ScalarKind::Float16 ||
                                                      expr.type->scalar == ScalarKind::MinFloat);
    std::vector<sema::Scalar> components;
    if (!isNarrow || !sema::fold(expr.is(Expr::Kind::Convert) ? *expr.operands[0] : expr, components))
        return;
    for (const sema::Scalar component : components) {
        const double size = std::abs(component.real());
        if (size == 0 || !std::isfinite(size) || (size > roundsToZero && size < roundsToInfinity))
            continue;
        if (context.isFirstVisit(&expr.asWritten()))
            context
                .report(expr, fmt::format("{:g} becomes {} as a 16-bit float", component.real(),
                                          size < 1 ? "0" : "infinity"))
                .help("use a value from 6.104e-5 to 65504, or compute in `float`");
    }
}

void check(Context& context) {
    for (const Expr::Kind kind : {Expr::Kind::Convert, Expr::Kind::Constant})
        context.forEachExpression(kind, [&](const sema::Function& /*function*/, const Expr& expr) {
            checkConstant(context, expr);
        });
    for (const sema::Variable* global : context.program().globals)
        if (global->initializer && global->isReferenced)
            checkConstant(context, *global->initializer);
}

} // namespace

extern const Rule rule = {
    .id = "half-constant-out-of-range",
    .category = "packed-math",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "a constant that a 16-bit float rounds to zero or infinity",
    .check = check,
};

} // namespace clippy::rules::half_constant_out_of_range
