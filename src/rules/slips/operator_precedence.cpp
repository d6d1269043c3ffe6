#include "rules/common/floats.hpp"
#include "rules/common/tree.hpp"
#include "rules/frame/context.hpp"
#include "sema/constants.hpp"

namespace clippy::rules::operator_precedence {
namespace {

bool isBoolean(const Expr& expr) {
    return expr.type->isNumeric() && expr.type->scalar == ScalarKind::Bool;
}

bool isNumber(const Expr& expr) {
    return expr.type->isNumeric() && !isBoolean(expr);
}

bool isComparison(const Expr& expr) {
    return expr.is(Expr::Kind::Binary) && sema::isComparison(expr.op);
}

/// The tokens of one operand of a binary expression, with its brackets.
TokenRange sideOf(const Expr& binary, std::size_t side) {
    return side == 0 ? TokenRange{binary.range.first, binary.token - 1}
                     : TokenRange{binary.token + 1, binary.range.last};
}

void report(Context& context, const Expr& whole, const Expr& first, TokenRange meant) {
    context.report(whole, fmt::format("`{}` is worked out first here", context.edit().excerpt(first.range)))
        .help("add brackets to say which grouping is meant")
        .suggestion("bracket the other grouping", context.edit().wrap(meant, "(", ")"));
}

void checkBinary(Context& context, const Expr& expr) {
    const Expr& left = expr.operands[0]->asWritten();
    const Expr& right = expr.operands[1]->asWritten();
    const auto isBare = [&](const Expr& operand) { return !isBracketed(context.stream(), operand); };
    if (expr.op >= Operator::BitAnd && expr.op <= Operator::BitOr) {
        if (isComparison(right) && isBare(right) && isNumber(left))
            report(context, expr, right, {expr.range.first, sideOf(right, 0).last});
        else if (isComparison(left) && isBare(left) && isNumber(right))
            report(context, expr, left, {sideOf(left, 1).first, expr.range.last});
        else if (expr.op == Operator::BitAnd && left.is(Expr::Kind::Unary) && left.op == Operator::Not &&
                 isBare(left) && isNumber(left.operands[0]->asWritten()) && isNumber(right))
            report(context, expr, left, {left.range.first + 1, expr.range.last});
    } else if (expr.op == Operator::ShiftLeft) {
        // `high << 16 + low`
        if (right.isBinary(Operator::Add) && isBare(right) && !sema::isConstant(left) &&
            literalOf(context, *right.operands[0]) && !sema::isConstant(*right.operands[1]))
            report(context, expr, right, {expr.range.first, sideOf(right, 0).last});
    } else if (isComparison(expr) && expr.op < Operator::Equal && isComparison(left) &&
               left.op < Operator::Equal && isBare(left)) {
        context
            .report(expr, fmt::format("this compares the 0 or 1 that `{}` gives",
                                      context.edit().excerpt(left.range)))
            .help("write two comparisons, joined by `&&`");
    }
}

/// A factor that is there for its size: in a test of a sign it could be left out.
bool isMagnitude(const Expr& factor) {
    const auto isAbsolute = [](const Expr& part) {
        return part.is(Builtin::Abs) || part.is(Builtin::Sqrt) || part.is(Builtin::Length) ||
               part.is(Builtin::Saturate);
    };
    return isAbsolute(factor) ||
           (factor.isBinary(Operator::Subtract) && sema::isConstant(*factor.operands[0]) &&
            isAbsolute(factor.operands[1]->asWritten()));
}

void checkConditional(Context& context, const Expr& expr) {
    const Expr& condition = expr.operands[0]->asWritten();
    if (!condition.is(Expr::Kind::Binary) || isBracketed(context.stream(), condition))
        return;
    const Expr& left = condition.operands[0]->asWritten();
    if (condition.op <= Operator::Subtract) {
        if (isNumber(left) && isBoolean(condition.operands[1]->asWritten()))
            report(context, expr, condition, {sideOf(condition, 1).first, expr.range.last});
        return;
    }
    const std::optional<sema::Scalar> yes = sema::foldScalar(*expr.operands[1]);
    const std::optional<sema::Scalar> no = sema::foldScalar(*expr.operands[2]);
    if (isComparison(condition) && yes && no && yes->real() == -no->real() &&
        literalOf(context, *condition.operands[1]) == 0 && left.isBinary(Operator::Multiply) &&
        !isBracketed(context.stream(), left) && isMagnitude(left.operands[0]->asWritten()))
        report(context, expr, condition, {sideOf(left, 1).first, expr.range.last});
}

void check(Context& context) {
    forEachWritten(context, Expr::Kind::Binary, [&](const Expr& expr) { checkBinary(context, expr); });
    forEachWritten(context, Expr::Kind::Conditional,
                   [&](const Expr& expr) { checkConditional(context, expr); });
}

} // namespace

extern const Rule rule = {
    .id = "operator-precedence",
    .category = "slips",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "operators that group against their plain sense",
    .check = check,
};

} // namespace clippy::rules::operator_precedence
