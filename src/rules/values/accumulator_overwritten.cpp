#include "rules/common/floats.hpp"
#include "rules/common/tree.hpp"
#include "rules/frame/context.hpp"
#include "sema/constants.hpp"

namespace clippy::rules::accumulator_overwritten {
namespace {

using StmtKind = sema::Stmt::Kind;

/// `if (weight > 0) sum = value * weight` only skips the terms that add nothing.
bool testsWeight(const Context& context, const Expr& condition, const Expr& value) {
    const Expr& test = condition.asWritten();
    if (!value.isBinary(Operator::Multiply) || !test.is(Expr::Kind::Binary) ||
        (test.op != Operator::Greater && test.op != Operator::NotEqual) ||
        literalOf(context, *test.operands[1]) != 0 ||
        std::ranges::any_of(value.operands, [](const Expr* factor) { return sema::isConstant(*factor); }))
        return false;
    return std::ranges::any_of(chainOf(value), [&](const Expr* factor) {
        return areAlike(context, *factor, test.operands[0]->asWritten());
    });
}

/// Whether each iteration runs the assignment, and none ends the loop.
bool runsEveryTime(const Context& context, const sema::Function& function, const sema::Stmt& loop,
                   const Expr& assignment) {
    return std::ranges::none_of(function.statements, [&](const sema::Stmt* stmt) {
        if (!encloses(loop.body->range, stmt->range))
            return false;
        if (stmt->kind == StmtKind::If && encloses(stmt->range, assignment.range))
            return stmt->otherwise ||
                   !testsWeight(context, *stmt->value, assignment.operands[1]->asWritten());
        return stmt->kind >= StmtKind::Switch && stmt->kind <= StmtKind::Return;
    });
}

void checkAssignment(Context& context, const sema::Function& function, const Expr& assignment) {
    const sema::Variable& sum = *assignment.operands[0]->variable;
    const sema::Stmt* loop = nullptr;
    for (const sema::Stmt* stmt : function.statements)
        if (!loop && stmt->kind == StmtKind::For && stmt->body && stmt->range.first > sum.token &&
            encloses(stmt->body->range, assignment.range))
            loop = stmt;
    if (!loop)
        return;
    context.countSteps(function.expressions.size(), assignment);
    const Expr* start = sum.initializer;
    for (const Expr* write : writesTo(function, sum)) {
        if (write->range.last < loop->range.first)
            start = write->is(Expr::Kind::Assign) && write->op == Operator::None ? write->operands[1] : write;
        else if (write != &assignment && encloses(loop->range, write->range))
            return;
    }
    const std::optional<sema::Scalar> initial = start ? sema::foldScalar(*start) : std::nullopt;
    const std::vector<const Expr*> reads = readsOf(function, sum);
    if (!initial || initial->isTrue() || reads.empty() || reads.front()->token < loop->range.last ||
        !runsEveryTime(context, function, *loop, assignment) ||
        hasHiddenMention(context.stream(), function, sum))
        return;
    const std::uint32_t sign = operatorToken(context.stream(), assignment);
    context
        .report(assignment,
                fmt::format("each iteration replaces `{}`, so only the last one counts", sum.name.text()))
        .note(*start, "it starts at zero, as a sum does")
        .suggestion("add to it with `+=`", {context.edit().replace({sign, sign}, "+=")});
}

void check(Context& context) {
    context.forEachExpression(
        Expr::Kind::Assign, [&](const sema::Function& function, const Expr& assignment) {
            const Expr& target = *assignment.operands[0];
            const Expr& value = assignment.operands[1]->asWritten();
            const bool isTerm = value.is(Expr::Kind::Binary) || value.is(Expr::Kind::Intrinsic) ||
                                value.is(Expr::Kind::Call) || value.is(Expr::Kind::Swizzle) ||
                                value.is(Expr::Kind::Index);
            if (assignment.op == Operator::None && target.is(Expr::Kind::Variable) && isTerm &&
                target.variable->storage == sema::Storage::Local && target.type->isNumeric() &&
                target.type->scalar != ScalarKind::Bool)
                checkAssignment(context, function, assignment);
        });
}

} // namespace

extern const Rule rule = {
    .id = "accumulator-overwritten",
    .category = "values",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "a sum that each iteration of its loop replaces",
    .check = check,
};

} // namespace clippy::rules::accumulator_overwritten
