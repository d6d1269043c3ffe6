#include "rules/frame/context.hpp"

namespace clippy::rules::manual_distance {
namespace {

void check(Context& context) {
    context.forEachCallOf(Builtin::Length, [&](const sema::Function& function, const Expr& call) {
        const Expr& difference = *call.operands[0];
        if (!difference.isBinary(Operator::Subtract) || !difference.type->is(sema::Type::Kind::Vector) ||
            function.isTemplateInstance)
            return;
        if (std::ranges::any_of(difference.operands,
                                [&](const Expr* side) { return side->asWritten().type != difference.type; }))
            return;
        // A variable or function of that name would take the call.
        const auto isNamedDistance = [](const auto* declared) { return declared->name == "distance"; };
        const bool isShadowed =
            std::ranges::any_of(function.locals, isNamedDistance) ||
            std::ranges::any_of(function.parameters, isNamedDistance) ||
            std::ranges::any_of(context.program().globals, isNamedDistance) ||
            std::ranges::any_of(context.program().functions, isNamedDistance) ||
            (function.receiver && std::ranges::any_of(function.receiver->record->fields, isNamedDistance));
        if (isShadowed)
            return;
        const bool isDirect = difference.range.first == call.token + 2;
        context.report(call, "this is the distance between two points")
            .safeFix("use `distance`", {isDirect ? context.edit().rename(call, "distance") : std::nullopt,
                                        context.edit().replaceWithBlanks(difference.token, ", ")});
    });
}

} // namespace

extern const Rule rule = {
    .id = "manual-distance",
    .category = "math",
    .group = Group::Pedantic,
    .fix = FixKind::Safe,
    .summary = "`length(a - b)` where `distance(a, b)` says the same",
    .check = check,
};

} // namespace clippy::rules::manual_distance
