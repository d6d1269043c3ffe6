#include "rules/common/floats.hpp"
#include "rules/common/mentions.hpp"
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

/// The assignments of a term to a whole local that each iteration runs.
void collectAssignments(const Context& context, const sema::Stmt& stmt, const Expr* condition,
                        std::vector<const Expr*>& found) {
    if (stmt.kind == StmtKind::Block)
        for (const sema::Stmt* child : stmt.children)
            collectAssignments(context, *child, condition, found);
    if (stmt.kind == StmtKind::If && stmt.body && !stmt.otherwise && !condition)
        collectAssignments(context, *stmt.body, stmt.value, found);
    if (stmt.kind != StmtKind::Expression || !stmt.value->is(Expr::Kind::Assign) ||
        stmt.value->op != Operator::None)
        return;
    const Expr& target = *stmt.value->operands[0];
    const Expr& value = stmt.value->operands[1]->asWritten();
    const bool isTerm = value.is(Expr::Kind::Binary) || value.is(Expr::Kind::Intrinsic) ||
                        value.is(Expr::Kind::Call) || value.is(Expr::Kind::Swizzle) ||
                        value.is(Expr::Kind::Index);
    if (isTerm && target.is(Expr::Kind::Variable) && target.variable->storage == sema::Storage::Local &&
        target.type->isNumeric() && target.type->scalar != ScalarKind::Bool &&
        (!condition || testsWeight(context, *condition, value)))
        found.push_back(stmt.value);
}

/// Whether the loop is one way of several to set the variable, so that the zero before them is only a
/// default.
bool hasAlternative(const sema::Function& function, const sema::Stmt& loop, const Expr& start,
                    const Expr* nextWrite) {
    const auto holds = [](const sema::Stmt* stmt, std::uint32_t token) {
        return stmt && stmt->range.first <= token && token <= stmt->range.last;
    };
    return nextWrite && nextWrite->op == Operator::None &&
           std::ranges::any_of(function.statements, [&](const sema::Stmt* branch) {
               return start.token < branch->range.first && holds(branch->body, loop.range.first) &&
                      holds(branch->otherwise, nextWrite->token);
           });
}

void checkAssignment(Context& context, Mentions& mentions, const sema::Function& function,
                     const sema::Stmt& loop, const Expr& assignment) {
    const sema::Variable& sum = *assignment.operands[0]->variable;
    const sema::List<Expr> reads = mentions.reads(function, sum);
    const sema::List<Expr> writes = mentions.writes(function, sum);
    const Expr* nextWrite = Mentions::firstAfter(writes, assignment.token);
    if (sum.token > loop.range.first || reads.empty() || reads.front()->token < loop.range.last ||
        Mentions::firstAfter(writes, loop.range.first) != &assignment ||
        (nextWrite && nextWrite->token < loop.range.last))
        return;
    const auto own = std::ranges::lower_bound(writes, assignment.token, {}, &Expr::token);
    const Expr* start = own == writes.begin() ? sum.initializer : *(own - 1);
    if (start && start->is(Expr::Kind::Assign) && start->op == Operator::None)
        start = start->operands[1];
    const std::optional<sema::Scalar> initial = start ? sema::foldScalar(*start) : std::nullopt;
    const auto leaves = [](const sema::Stmt& stmt) {
        return stmt.kind >= StmtKind::Break && stmt.kind <= StmtKind::Return;
    };
    if (!initial || initial->isTrue() || hasStatement(loop, leaves) ||
        hasAlternative(function, loop, *start, nextWrite) || hasHiddenMention(context, function, sum))
        return;
    const std::uint32_t sign = operatorToken(context.stream(), assignment);
    context
        .report(assignment,
                fmt::format("each iteration replaces `{}`, so only the last one counts", sum.name.text()))
        .note(*start, "it starts at zero, as a sum does")
        .suggestion("add to it with `+=`", {context.edit().replace({sign, sign}, "+=")});
}

void check(Context& context) {
    Mentions mentions;
    for (const sema::Function* function : context.program().functions) {
        for (const sema::Stmt* loop : function->statements) {
            std::vector<const Expr*> assignments;
            if (loop->kind == StmtKind::For && loop->body)
                collectAssignments(context, *loop->body, nullptr, assignments);
            for (const Expr* assignment : assignments)
                checkAssignment(context, mentions, *function, *loop, *assignment);
        }
    }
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
