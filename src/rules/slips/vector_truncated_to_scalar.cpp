#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"
#include "sema/constants.hpp"
#include "support/text.hpp"

namespace clippy::rules::vector_truncated_to_scalar {
namespace {

bool isVector(const Expr& expr) {
    return expr.type->is(sema::Type::Kind::Vector) && expr.type->columns > 1;
}

/// Traces a vector to something whose components plainly mean different things: a transform, a direction, a
/// constructor or a stage input. A texel or a host's colour is often grey, and then `x` stands for the rest.
class Origins {
public:
    explicit Origins(Context& context) : context_(context) {}

    bool differsByComponent(const Expr& vector) {
        if (sources_.empty())
            listSources();
        steps_ = 0;
        return differs(vector);
    }

private:
    static constexpr int mostSteps = 64;

    /// The variable or member that an expression names, or names a part of.
    static const sema::Variable* holderOf(const Expr& expr) {
        if (expr.is(Expr::Kind::Variable) || expr.is(Expr::Kind::Field))
            return expr.variable;
        return expr.is(Expr::Kind::Swizzle) ? holderOf(*expr.operands[0]) : nullptr;
    }

    void listSources() {
        context_.forEachExpression(
            Expr::Kind::Assign, [&](const sema::Function& /*function*/, const Expr& assignment) {
                if (assignment.op == Operator::None)
                    sources_[holderOf(*assignment.operands[0])].push_back(assignment.operands[1]);
            });
        context_.forEachExpression(
            Expr::Kind::Call, [&](const sema::Function& /*function*/, const Expr& call) {
                for (std::size_t at = 0;
                     at < std::min(call.arguments().size(), call.function->parameters.size()); ++at)
                    sources_[call.function->parameters[at]].push_back(call.arguments()[at]);
            });
        sources_[nullptr].clear();
    }

    bool differs(const sema::Variable& holder) {
        if (holder.semantic)
            return !lowerCase(holder.semantic.text()).starts_with("color");
        if (holder.initializer)
            return differs(*holder.initializer);
        const auto sources = sources_.find(&holder);
        return sources == sources_.end() ? holder.storage == sema::Storage::Parameter
                                         : differs(*sources->second.front());
    }

    bool differs(const Expr& expr) {
        if (!isVector(expr) || ++steps_ > mostSteps || sema::foldScalar(expr))
            return false;
        const auto differsToo = [&](const Expr* part) { return differs(*part); };
        switch (expr.kind) {
        case Expr::Kind::Variable:
        case Expr::Kind::Field: return differs(*expr.variable);
        case Expr::Kind::Swizzle:
            return std::count(expr.swizzle.begin(), expr.swizzle.begin() + expr.type->columns,
                              expr.swizzle[0]) != expr.type->columns &&
                   differs(*expr.operands[0]);
        case Expr::Kind::Construct:
            return differs(*expr.operands[0]) || (expr.operands.size() > 1 && !isVector(*expr.operands[0]) &&
                                                  !areAlike(context_, *expr.operands[0], *expr.operands[1]));
        case Expr::Kind::Index: return false;
        case Expr::Kind::Call:
            return std::ranges::any_of(expr.function->statements, [&](const sema::Stmt* stmt) {
                return stmt->kind == sema::Stmt::Kind::Return && stmt->value && differs(*stmt->value);
            });
        case Expr::Kind::Intrinsic:
            if (expr.intrinsic->role() != Role::Componentwise)
                return expr.is(Builtin::Mul) || expr.is(Builtin::Normalize) || expr.is(Builtin::Cross) ||
                       expr.is(Builtin::Reflect);
            [[fallthrough]];
        default: return std::ranges::any_of(expr.operands, differsToo);
        }
    }

    Context& context_;
    /// What each variable, member and parameter is given.
    std::unordered_map<const sema::Variable*, std::vector<const Expr*>> sources_;
    int steps_ = 0;
};

void checkValue(Context& context, Origins& origins, const Expr& conversion, const std::string& target) {
    if (!conversion.is(Expr::Kind::Convert) || conversion.isExplicit ||
        !conversion.type->is(sema::Type::Kind::Scalar))
        return;
    const Expr& vector = *conversion.operands[0];
    if (!isVector(vector) || !origins.differsByComponent(vector) ||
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
    Origins origins(context);
    for (const sema::Function* function : context.program().functions) {
        if (function->isStandIn || function->isTemplateInstance)
            continue;
        for (const sema::Variable* local : function->locals)
            if (local->initializer && local->type->is(sema::Type::Kind::Scalar) &&
                cutsArithmetic(*local->initializer))
                checkValue(context, origins, *local->initializer, fmt::format("`{}`", local->name.text()));
        for (const Expr* call : function->calls)
            for (std::size_t at = 0; at < call->arguments().size() && at < call->function->parameters.size();
                 ++at)
                if (call->arguments()[at]->type->is(sema::Type::Kind::Scalar) &&
                    cutsArgument(*call->arguments()[at]) && !call->function->isStandIn)
                    checkValue(context, origins, *call->arguments()[at],
                               fmt::format("parameter `{}`", call->function->parameters[at]->name.text()));
    }
    context.forEachExpression(Expr::Kind::Assign, [&](const sema::Function& function,
                                                      const Expr& assignment) {
        if (assignment.op == Operator::None && assignment.type->is(sema::Type::Kind::Scalar) &&
            cutsArithmetic(*assignment.operands[1]) && !function.isStandIn && !function.isTemplateInstance)
            checkValue(context, origins, *assignment.operands[1],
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
