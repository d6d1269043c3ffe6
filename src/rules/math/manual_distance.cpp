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
        if (!context.edit().isNameFree("distance"))
            return;
        const bool isDirect = difference.range.first == call.token + 2;
        context.report(call, "this is the distance between two points")
            .offer(context.edit().isPlainlyWritten(call.range), "use `distance`",
                   {isDirect ? context.edit().rename(call, "distance") : std::nullopt,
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
