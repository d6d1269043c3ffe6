#include "rules/frame/context.hpp"
#include "sema/constants.hpp"

namespace clippy::rules::raw_buffer_float_conversion {
namespace {

bool isImplicit(const Expr& expr, bool toFloat) {
    if (!expr.is(Expr::Kind::Convert) || expr.isExplicit)
        return false;
    const sema::Type& from = *expr.operands[0]->type;
    return toFloat ? from.isIntegral() && expr.type->isFloating()
                   : from.isFloating() && expr.type->isIntegral();
}

bool isWhole(const Expr& expr) {
    const std::optional<sema::Scalar> constant = sema::foldScalar(expr);
    if (constant)
        return constant->real() == static_cast<double>(constant->integer());
    return expr.is(Builtin::Round) || expr.is(Builtin::Floor) || expr.is(Builtin::Ceil) ||
           expr.is(Builtin::Trunc);
}

/// Scaling by a constant is how a float is turned into fixed point for an integer atomic.
bool isScaled(const Expr& expr) {
    if (!expr.is(Expr::Kind::Binary))
        return false;
    return std::ranges::any_of(expr.operands, [&](const Expr* operand) {
        return (expr.op == Operator::Multiply && sema::isConstant(*operand)) ||
               isScaled(operand->asWritten());
    });
}

/// Whether the word starts a variable that is then combined with a run-time integer, as a count is with its
/// bin's number or with a total.
bool isUsedAsCount(const sema::Function& function, const Expr& conversion) {
    const auto holdsWord = [&](const Expr* operand) {
        return operand->is(Expr::Kind::Variable) && operand->variable->initializer == &conversion;
    };
    const auto isInteger = [](const Expr* operand) {
        return operand->is(Expr::Kind::Convert) && operand->operands[0]->type->isIntegral() &&
               !sema::isConstant(*operand);
    };
    return conversion.type->slots == 1 && std::ranges::any_of(function.expressions, [&](const Expr* other) {
               return other->is(Expr::Kind::Binary) && std::ranges::any_of(other->operands, holdsWord) &&
                      std::ranges::any_of(other->operands, isInteger);
           });
}

/// Whether the word is added to a total that other run-time integers go into too.
bool joinsOtherIntegers(const sema::Function& function, const Expr& conversion) {
    const auto isUpdate = [](const Expr* expr) {
        return expr->is(Expr::Kind::Assign) && expr->op != Operator::None;
    };
    const auto own = std::ranges::find_if(function.expressions, [&](const Expr* other) {
        return isUpdate(other) && other->operands[1] == &conversion;
    });
    return own != function.expressions.end() &&
           std::ranges::any_of(function.expressions, [&](const Expr* other) {
               if (!isUpdate(other) ||
                   other->operands[0]->rootVariable() != (*own)->operands[0]->rootVariable())
                   return false;
               const Expr& term = other->operands[1]->asWritten();
               return term.type->isIntegral() && !term.is(Builtin::Load) && !sema::isConstant(term);
           });
}

void check(Context& context) {
    // What an atomic adds up is an integer.
    std::unordered_set<const sema::Variable*> counters;
    context.forEachCallOf(Builtin::AtomicAdd, [&](const sema::Function&, const Expr& call) {
        counters.insert(call.operands[0]->rootVariable());
    });

    context.forEachExpression(Expr::Kind::Intrinsic, [&](const sema::Function&, const Expr& call) {
        const bool isAtomic = call.intrinsic->role() == Role::Atomic;
        if (!isAtomic && (call.intrinsic->role() != Role::MemoryStore || call.intrinsic->name == "Store"))
            return;
        for (const Expr* value : call.operands.subspan(call.hasReceiver ? 2 : 1)) {
            if (!isImplicit(*value, false) || isWhole(*value->operands[0]) ||
                (isAtomic && isScaled(*value->operands[0])))
                continue;
            context
                .report(
                    *value,
                    fmt::format(
                        "`{}` takes integers, so this float loses its fraction instead of keeping its bits",
                        call.intrinsic->name))
                .help("use `asuint` to keep the bits, or a cast to show that truncation is meant")
                .suggestion("keep the bits with `asuint`",
                            value->operands[0]->type->scalar == ScalarKind::Float
                                ? context.edit().wrap(value->range, "asuint(", ")")
                                : std::vector<MaybeEdit>());
        }
    });
    context.forEachExpression(
        Expr::Kind::Convert, [&](const sema::Function& function, const Expr& conversion) {
            const Expr& load = *conversion.operands[0];
            if (!isImplicit(conversion, true) || !load.is(Builtin::Load) ||
                !load.operands[0]->type->is(sema::Family::RawBuffer) ||
                context.stream().tokens[load.token + 1].is(TokenKind::Less))
                return;
            if (counters.contains(load.operands[0]->rootVariable()) || isUsedAsCount(function, conversion) ||
                joinsOtherIntegers(function, conversion))
                return;
            // In arithmetic, as with `count / 2.0`, the number itself is meant.
            if (std::ranges::any_of(function.expressions, [&](const Expr* other) {
                    return other->is(Expr::Kind::Binary) &&
                           std::ranges::find(other->operands, &conversion) != other->operands.end();
                }))
                return;
            context
                .report(load, fmt::format("`{}` gives integers, so this converts their values instead of "
                                          "reading their bits as floats",
                                          load.intrinsic->name))
                .help("use `asfloat` or `Load<float>` to read floats, or a cast to show that the conversion "
                      "is meant")
                .suggestion("read the bits with `asfloat`", context.edit().wrap(load.range, "asfloat(", ")"));
        });
}

} // namespace

extern const Rule rule = {
    .id = "raw-buffer-float-conversion",
    .category = "bindings",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "a float that is converted, not reinterpreted, on its way to or from raw memory",
    .check = check,
};

} // namespace clippy::rules::raw_buffer_float_conversion
