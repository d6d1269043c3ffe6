#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::clamp01_to_saturate {
namespace {

/// Another build may make a macro's type an integer, which `saturate` would turn into a float.
bool takesTypeFromMacro(const Editor& edit, const Expr& expr) {
    if ((expr.is(Expr::Kind::Variable) || expr.is(Expr::Kind::Field)) &&
        !edit.isPlainlyWritten(expr.variable->typeRange))
        return true;
    return std::ranges::any_of(expr.operands,
                               [&](const Expr* operand) { return takesTypeFromMacro(edit, *operand); });
}

void check(Context& context) {
    context.forEachCallOf(Builtin::Clamp, [&](const sema::Function& function, const Expr& call) {
        const Expr& value = call.operands[0]->asWritten();
        if (function.isTemplateInstance || !value.type->isFloating() || value.type != call.type ||
            context.stream().isFromMacroBody(call.token))
            return;
        if (literalOf(context, *call.operands[1]) == 0.0 && literalOf(context, *call.operands[2]) == 1.0 &&
            context.edit().isNameFree("saturate"))
            context.report(call, "this clamps to the range that `saturate` does")
                .offer(!takesTypeFromMacro(context.edit(), value), "use `saturate`",
                       context.edit().rewrap(call.range, value.range, "saturate(", ")"));
    });
}

} // namespace

extern const Rule rule = {
    .id = "clamp01-to-saturate",
    .category = "saturate-redundancy",
    .group = Group::Pedantic,
    .fix = FixKind::Safe,
    .summary = "`clamp(x, 0, 1)` where `saturate(x)` says the same",
    .check = check,
};

} // namespace clippy::rules::clamp01_to_saturate
