#include "rules/common/floats.hpp"
#include "rules/common/tree.hpp"
#include "rules/frame/context.hpp"
#include "sema/constants.hpp"

namespace clippy::rules::vector_truncated_to_scalar {
namespace {

bool isVector(const Expr& expr) {
    return expr.type->is(sema::Type::Kind::Vector) && expr.type->columns > 1;
}

/// Whether the first component stands for the others: they are all equal, or are a texel's, of which often
/// only one is used. Where the origin is not in view it may be either.
bool isGrey(const Context& context, const sema::Function& function, const Expr& expr, int depth = 6) {
    if (!isVector(expr) || depth == 0 || sema::foldScalar(expr))
        return true;
    const auto isGreyToo = [&](const Expr* part) { return isGrey(context, function, *part, depth - 1); };
    switch (expr.kind) {
    case Expr::Kind::Swizzle:
        return std::count(expr.swizzle.begin(), expr.swizzle.begin() + expr.type->columns, expr.swizzle[0]) ==
                   expr.type->columns ||
               (isVector(*expr.operands[0]) && isGreyToo(expr.operands[0]));
    case Expr::Kind::Construct:
        return std::ranges::all_of(expr.operands, [&](const Expr* part) {
            return isGreyToo(part) && areAlike(context, *part, *expr.operands[0]);
        });
    case Expr::Kind::Index: return expr.operands[0]->type->object != nullptr;
    case Expr::Kind::Field: return false;
    case Expr::Kind::Variable: return expr.variable->initializer && isGreyToo(expr.variable->initializer);
    case Expr::Kind::Call:
        return !expr.function->body ||
               std::ranges::all_of(expr.function->statements, [&](const sema::Stmt* stmt) {
                   return stmt->kind != sema::Stmt::Kind::Return || !stmt->value ||
                          isGrey(context, *expr.function, *stmt->value, depth - 1);
               });
    case Expr::Kind::Intrinsic:
        if (expr.intrinsic->role() >= Role::ImplicitSample && expr.intrinsic->role() <= Role::MemoryLoad)
            return true;
        [[fallthrough]];
    default: return std::ranges::all_of(expr.operands, isGreyToo);
    }
}

void checkValue(Context& context, const sema::Function& function, const Expr& conversion,
                const std::string& target) {
    if (!conversion.is(Expr::Kind::Convert) || conversion.isExplicit ||
        !conversion.type->is(sema::Type::Kind::Scalar))
        return;
    const Expr& vector = *conversion.operands[0];
    if (!isVector(vector) || isGrey(context, function, vector) ||
        context.stream().isFromMacroBody(vector.range.first))
        return;
    const bool needsBrackets = vector.is(Expr::Kind::Binary) || vector.is(Expr::Kind::Unary) ||
                               vector.is(Expr::Kind::Conditional) || vector.is(Expr::Kind::Convert);
    context
        .report(vector, fmt::format("{} is a scalar, so only `x` of this `{}` is kept", target,
                                    sema::typeName(*vector.type)))
        .help("pick the component that is meant, or widen the type")
        .suggestion("say `.x`, if that is meant", context.edit().wrap(vector.range, needsBrackets ? "(" : "",
                                                                      needsBrackets ? ").x" : ".x"));
}

/// A vector that is worked out on the spot, only for most of it to be dropped. One that is just named, or
/// that a function returns, is a common short way to say `.x`.
bool cutsArithmetic(const Expr& expr) {
    const Expr& vector = expr.is(Expr::Kind::Convert) ? *expr.operands[0] : expr;
    return isVector(vector) && (vector.is(Expr::Kind::Binary) || vector.is(Expr::Kind::Intrinsic));
}

/// A pair is often a scalar in a wider slot, as in a `TEXCOORD`.
bool cutsArgument(const Expr& expr) {
    return cutsArithmetic(expr) || (expr.is(Expr::Kind::Convert) && expr.operands[0]->type->columns > 2);
}

void check(Context& context) {
    for (const sema::Function* function : context.program().functions) {
        if (function->isStandIn || function->isTemplateInstance)
            continue;
        for (const sema::Variable* local : function->locals)
            if (local->initializer && local->type->is(sema::Type::Kind::Scalar) &&
                cutsArithmetic(*local->initializer))
                checkValue(context, *function, *local->initializer, fmt::format("`{}`", local->name.text()));
        for (const Expr* call : function->calls)
            for (std::size_t at = 0; at < call->arguments().size() && at < call->function->parameters.size();
                 ++at)
                if (call->arguments()[at]->type->is(sema::Type::Kind::Scalar) &&
                    cutsArgument(*call->arguments()[at]) && !call->function->isStandIn)
                    checkValue(context, *function, *call->arguments()[at],
                               fmt::format("parameter `{}`", call->function->parameters[at]->name.text()));
    }
    context.forEachExpression(Expr::Kind::Assign, [&](const sema::Function& function,
                                                      const Expr& assignment) {
        if (assignment.op == Operator::None && assignment.type->is(sema::Type::Kind::Scalar) &&
            cutsArithmetic(*assignment.operands[1]) && !function.isStandIn && !function.isTemplateInstance)
            checkValue(context, function, *assignment.operands[1],
                       fmt::format("`{}`", context.edit().excerpt(assignment.operands[0]->range)));
    });
}

} // namespace

extern const Rule rule = {
    .id = "vector-truncated-to-scalar",
    .category = "slips",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "a vector that is silently cut to its first component",
    .check = check,
};

} // namespace clippy::rules::vector_truncated_to_scalar
