#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"
#include "sema/constants.hpp"

#include <cmath>

namespace clippy::rules::half_constant_out_of_range {
namespace {

constexpr double roundsToZero = 0x1p-25;
constexpr double smallestNormal = 6.1e-5;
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

/// Unity compiles `half` to 16 bits for mobile GPUs.
bool isForUnity(const Context& context) {
    return std::ranges::any_of(context.stream().macroEvents,
                               [](const MacroEvent& event) { return event.name == "UNITY_VERSION"; });
}

/// A divisor that `max` or a sum keeps from zero by a denormal, which a GPU may flush.
void checkGuard(Context& context, const Instance& instance, Value divisor) {
    const Instruction& guard = instance.body[plainFloat(instance.body, divisor)];
    const bool isNarrow = guard.kind == ScalarKind::Float16 || guard.kind == ScalarKind::MinFloat;
    // Code for desktops alone also says `half`, and adds tiny numbers out of habit.
    if (!(guard.is(Builtin::Max) ? isNarrow || guard.kind == ScalarKind::Half
                                 : isNarrow && guard.isBinary(Operator::Add)))
        return;
    for (const Expr* operand : guard.source->operands) {
        const std::optional<sema::Scalar> constant = sema::foldScalar(operand->asWritten());
        if (constant && constant->real() > 0 && constant->real() < smallestNormal &&
            context.isFirstVisit(&operand->asWritten()) && (isNarrow || isForUnity(context)))
            context
                .report(*operand,
                        fmt::format("{:g} is below the smallest normal 16-bit float{}, so a GPU may flush "
                                    "this guard to 0",
                                    constant->real(), isNarrow ? "" : ", which `half` is on mobile"))
                .help("use 6.104e-5 or more, or compute in `float`");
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
    context.forEach(Op::Binary, [&](const Instance& instance, Index, const Instruction& division) {
        if (division.operation == Operator::Divide)
            checkGuard(context, instance, instance.body.operand(division, 1));
    });
    for (const Builtin id : {Builtin::Rcp, Builtin::Rsqrt})
        context.forEach(id, [&](const Instance& instance, Index, const Instruction& call) {
            checkGuard(context, instance, instance.body.operand(call, 0));
        });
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
