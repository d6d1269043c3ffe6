#include "rules/common/floats.hpp"
#include "rules/common/tree.hpp"
#include "rules/frame/context.hpp"
#include "sema/constants.hpp"

namespace clippy::rules::lopsided_loop {
namespace {

void checkLoop(Context& context, const sema::Stmt& loop) {
    const Expr& test = loop.value->asWritten();
    const sema::Variable& counter = *loop.setup->variables[0];
    if (!counter.initializer || !counter.type->isIntegral() || !test.isBinary(Operator::Less) ||
        test.operands[0]->rootVariable() != &counter || !loop.step->is(Expr::Kind::Assign) ||
        loop.step->op != Operator::Add || sema::foldInteger(*loop.step->operands[1]) != 1)
        return;
    const Expr& start = counter.initializer->asWritten();
    if (!start.is(Expr::Kind::Unary) || start.op != Operator::Negate ||
        !areAlike(context, *start.operands[0], test.operands[1]->asWritten()))
        return;
    // From -1 up to 1 is a block of two, as in a downsample.
    if (literalOf(context, start) == -1)
        return;
    // Half a step, or the radius, added to the counter makes an even count of taps symmetric or starts them
    // at 0.
    const bool isShifted = hasPart(*loop.body, [&](const Expr& sum) {
        return sum.isBinary(Operator::Add) && mentions(sum, counter) &&
               std::ranges::any_of(sum.operands, [&](const Expr* term) {
                   return sema::isConstant(*term) || areAlike(context, term->asWritten(), *start.operands[0]);
               });
    });
    if (!isShifted)
        context
            .report(test,
                    fmt::format(
                        "this loop starts at `{}` and stops one short of `{}`, so its taps lean to one side",
                        context.edit().excerpt(start.range), context.edit().excerpt(test.operands[1]->range)))
            .suggestion("include the far end with `<=`",
                        {context.edit().replace({test.token, test.token}, "<=")});
}

void check(Context& context) {
    for (const sema::Function* function : context.program().functions)
        for (const sema::Stmt* loop : function->statements)
            if (loop->kind == sema::Stmt::Kind::For && loop->setup && loop->setup->variables.size() == 1 &&
                loop->value && loop->step && loop->body)
                checkLoop(context, *loop);
}

} // namespace

extern const Rule rule = {
    .id = "lopsided-loop",
    .category = "slips",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "a loop from `-r` that stops short of `r`",
    .check = check,
};

} // namespace clippy::rules::lopsided_loop
