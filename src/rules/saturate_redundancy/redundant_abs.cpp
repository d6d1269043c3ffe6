#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::redundant_abs {
namespace {

bool isNeverNegative(const Body& body, const Instruction& source) {
    if (!sema::isFloat(source.kind))
        return false;
    if (source.is(Builtin::Dot))
        return std::ranges::equal(body.argument(source, 0), body.argument(source, 1),
                                  [&](Value a, Value b) { return body.same(a, b); });
    return source.is(Builtin::Saturate) || (source.isBinary(Operator::Multiply) &&
                                            body.same(body.operand(source, 0), body.operand(source, 1)));
}

void check(Context& context) {
    const auto isRedundant = [](const Instance& instance, const Instruction& abs) {
        const Body& body = instance.body;
        const auto index = static_cast<Index>(&abs - body.instructions.data());
        // On the base of `pow` it silences FXC's warning X3571.
        if (std::ranges::any_of(instance.queries.uses().of(index),
                                [&](auto use) { return body[use.user].is(Builtin::Pow); }))
            return false;
        return holdsOnEveryPath(body, body.operand(abs, 0),
                                [&](const Instruction& source) { return isNeverNegative(body, source); });
    };
    for (const Expr* call : findRedundantCalls(context, Builtin::Abs, Builtin::Other, isRedundant))
        context.report(*call, "this value is never negative")
            .offer(isRedundantInEveryBuild(context, *call), "remove `abs`", context.edit().unwrap(*call));
}

} // namespace

extern const Rule rule = {
    .id = "redundant-abs",
    .category = "saturate-redundancy",
    .group = Group::Pedantic,
    .fix = FixKind::Safe,
    .summary = "`abs` of a value that is never negative",
    .check = check,
};

} // namespace clippy::rules::redundant_abs
