#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::clamp01_to_saturate {
namespace {

void check(Context& context) {
    context.forEachCallOf(Builtin::Clamp, [&](const sema::Function& function, const Expr& call) {
        const Expr& value = call.operands[0]->asWritten();
        if (function.isTemplateInstance || !value.type->isFloating() || value.type != call.type ||
            context.stream().isFromMacroBody(call.token))
            return;
        if (literalOf(context, *call.operands[1]) == 0.0 && literalOf(context, *call.operands[2]) == 1.0 &&
            context.edit().isNameFree("saturate"))
            context.report(call, "this clamps to the range that `saturate` does")
                .safeFix("use `saturate`", context.edit().rewrap(call.range, value.range, "saturate(", ")"));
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
