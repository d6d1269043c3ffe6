#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::redundant_saturate {
namespace {

void check(Context& context) {
    const auto isRedundant = [&](const Instance& instance, const Instruction& outer) {
        return holdsOnEveryPath(
            instance.body, instance.body.operand(outer, 0), [&](const Instruction& inner) {
                return inner.is(Builtin::Saturate) && !context.stream().isFromMacroBody(inner.source->token);
            });
    };
    for (const Expr* call : findRedundantCalls(context, Builtin::Saturate, Builtin::Saturate, isRedundant))
        context.report(*call, "this value is saturated already")
            .offer(isRedundantInEveryBuild(context, *call), "remove the outer `saturate`",
                   context.edit().unwrap(*call));
}

} // namespace

extern const Rule rule = {
    .id = "redundant-saturate",
    .category = "saturate-redundancy",
    .group = Group::Pedantic,
    .fix = FixKind::Safe,
    .summary = "`saturate` of a value that is saturated already",
    .check = check,
};

} // namespace clippy::rules::redundant_saturate
