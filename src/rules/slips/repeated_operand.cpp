#include "rules/common/floats.hpp"
#include "rules/common/tree.hpp"
#include "rules/frame/context.hpp"
#include "sema/constants.hpp"

#include <bit>
#include <utility>

namespace clippy::rules::repeated_operand {
namespace {

bool areRepeats(const Context& context, const Expr& a, const Expr& b) {
    return areAlike(context, a, b) && !sema::isConstant(a) && context.stream().editable(a.range) &&
           context.edit().text(a.range) == context.edit().text(b.range) &&
           context.stream().shown(a.range) != context.stream().shown(b.range);
}

void checkOperands(Context& context, std::span<const Expr* const> operands, std::string_view consequence) {
    constexpr std::size_t longestChain = 64;
    for (std::size_t at = 1; at < std::min(operands.size(), longestChain); ++at) {
        const Expr& later = *operands[at];
        for (const Expr* earlier : operands.first(at)) {
            if (!areRepeats(context, *earlier, later) || !context.isFirstVisit(&later))
                continue;
            context
                .report(later,
                        fmt::format("`{}` is repeated, {}", context.edit().excerpt(later.range), consequence))
                .note(*earlier, "it first stands here")
                .help("was another name or component meant?");
            return;
        }
    }
}

/// `max(max(v.x, v.y), max(v.x, v.z))` repeats one, and leaves none out.
bool takesEveryComponent(std::span<const Expr* const> operands) {
    unsigned taken = 0;
    for (const Expr* operand : operands) {
        if (!operand->is(Expr::Kind::Swizzle) || operand->rootVariable() != operands[0]->rootVariable())
            return false;
        taken |= 1U << operand->swizzle[0];
    }
    return std::cmp_equal(std::popcount(taken), operands[0]->operands[0]->type->components);
}

/// Only the outermost link of a chain is checked, so the others are marked.
void checkChains(Context& context, std::span<const Expr* const> links) {
    std::unordered_set<const Expr*> inner;
    for (const Expr* link : links)
        for (const Expr* operand : link->operands)
            if (const Expr& part = operand->asWritten();
                part.kind == link->kind &&
                (part.is(Expr::Kind::Binary) ? part.op == link->op : part.is(link->intrinsic->id)))
                inner.insert(&part);
    for (const Expr* link : links)
        if (!inner.contains(link) && !context.stream().isFromMacroBody(link->token) &&
            !takesEveryComponent(chainOf(*link)))
            checkOperands(context, chainOf(*link), "which adds nothing");
}

void checkElseIfs(Context& context, const sema::Function& function) {
    for (const sema::Stmt* stmt : function.statements) {
        if (stmt->kind != sema::Stmt::Kind::If || !stmt->otherwise || context.hasVisited(stmt))
            continue;
        std::vector<const Expr*> conditions;
        for (const sema::Stmt* arm = stmt; arm && arm->kind == sema::Stmt::Kind::If; arm = arm->otherwise) {
            context.isFirstVisit(arm);
            conditions.push_back(arm->value);
        }
        checkOperands(context, conditions, "so this branch never runs");
    }
}

void check(Context& context) {
    std::vector<const Expr*> links;
    forEachWritten(context, Expr::Kind::Binary, [&](const Expr& expr) {
        // A float is compared with itself to test for NaN.
        const bool mayTestNan = !expr.operands[0]->type->isIntegral() &&
                                (expr.op == Operator::Equal || expr.op == Operator::NotEqual);
        if (Flags<Operator>{Operator::And, Operator::Or, Operator::BitAnd, Operator::BitOr}.has(expr.op))
            links.push_back(&expr);
        else if ((expr.op == Operator::Subtract || (sema::isComparison(expr.op) && !mayTestNan)) &&
                 !context.stream().isFromMacroBody(expr.token))
            checkOperands(context, expr.operands, "so the result never changes");
    });
    for (const sema::Function* function : context.program().functions) {
        checkElseIfs(context, *function);
        for (const Expr* call : function->intrinsicCalls) {
            if (call->is(Builtin::Min) || call->is(Builtin::Max))
                links.push_back(call);
            else if (call->is(Builtin::Cross) || call->is(Builtin::Distance))
                checkOperands(context, call->operands, "so the result is zero");
        }
    }
    checkChains(context, links);
}

} // namespace

extern const Rule rule = {
    .id = "repeated-operand",
    .category = "slips",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "the same operand twice, where another was meant",
    .check = check,
};

} // namespace clippy::rules::repeated_operand
