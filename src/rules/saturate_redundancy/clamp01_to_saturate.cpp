#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::clamp01_to_saturate {
namespace {

/// Another build may give a variable an integer type, which `saturate` would turn into a float.
bool mayChangeType(const Context& context, const Expr& expr) {
    if (expr.is(Expr::Kind::Variable) || expr.is(Expr::Kind::Field)) {
        const sema::Variable& variable = *expr.variable;
        const Editor& edit = context.edit();
        if (!edit.isPlainlyWritten(variable.typeRange) ||
            context.stream().inactiveCodeMentions(variable.name) ||
            (variable.type->isFloating() && edit.text(variable.typeRange) != sema::typeName(*variable.type)))
            return true;
    }
    return std::ranges::any_of(expr.operands,
                               [&](const Expr* operand) { return mayChangeType(context, *operand); });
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
                .offer(!mayChangeType(context, value), "use `saturate`",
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
