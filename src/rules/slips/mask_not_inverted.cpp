#include "rules/common/mentions.hpp"
#include "rules/frame/context.hpp"
#include "sema/constants.hpp"

namespace clippy::rules::mask_not_inverted {
namespace {

/// `1 << n`, directly or in a local that holds nothing else.
bool isOneBit(Mentions& mentions, const sema::Function& function, const Expr& expr) {
    const Expr& mask = expr.asWritten();
    if (mask.is(Expr::Kind::Variable))
        return mask.variable->storage == sema::Storage::Local && mask.variable->initializer &&
               mask.variable->initializer->asWritten().isBinary(Operator::ShiftLeft) &&
               isOneBit(mentions, function, *mask.variable->initializer) &&
               mentions.writes(function, *mask.variable).empty();
    return mask.isBinary(Operator::ShiftLeft) && sema::foldInteger(*mask.operands[0]) == 1 &&
           !sema::isConstant(mask);
}

void checkMask(Context& context, Mentions& mentions, const sema::Function& function, const Expr& operation,
               const Expr& mask) {
    if (!isOneBit(mentions, function, mask))
        return;
    const bool isName = mask.asWritten().is(Expr::Kind::Variable);
    context.report(operation, "this keeps one bit of the word in memory and clears all the others")
        .suggestion("invert the mask to clear that bit",
                    context.edit().wrap(mask.range, isName ? "~" : "~(", isName ? "" : ")"));
}

void check(Context& context) {
    Mentions mentions;
    context.forEachCallOf(Builtin::AtomicAnd, [&](const sema::Function& function, const Expr& call) {
        if (call.arguments().size() >= 2)
            checkMask(context, mentions, function, call, *call.arguments()[1]);
    });
    context.forEachExpression(
        Expr::Kind::Assign, [&](const sema::Function& function, const Expr& assignment) {
            // On a local, this is a way to test the bit.
            const sema::Variable* target =
                assignment.op == Operator::BitAnd ? assignment.operands[0]->rootVariable() : nullptr;
            if (target && target->storage >= sema::Storage::Uniform)
                checkMask(context, mentions, function, assignment, *assignment.operands[1]);
        });
}

} // namespace

extern const Rule rule = {
    .id = "mask-not-inverted",
    .category = "slips",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "`&=` with the one bit that it was meant to clear",
    .check = check,
};

} // namespace clippy::rules::mask_not_inverted
