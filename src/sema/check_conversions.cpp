#include "sema/checker.hpp"

#include <algorithm>

namespace clippy::sema {
namespace {

// What an argument's conversion costs an overload, in the order that DXC ranks them.
constexpr std::uint64_t respelling = 1;
constexpr std::uint64_t splat = 1U << 4U;
constexpr std::uint64_t promotion = 1U << 8U;
constexpr std::uint64_t conversion = 1U << 12U;
constexpr std::uint64_t betweenIntegerAndFloat = 1U << 16U;
constexpr std::uint64_t truncation = 1U << 20U;
/// A compiler would refuse it, but there is no better reading of the call.
constexpr std::uint64_t lastResort = 1U << 28U;

std::uint64_t scalarCost(ScalarKind from, ScalarKind to) {
    if (concreteKind(from) == to)
        return 0;
    if (isFloat(from) != isFloat(to) || from == ScalarKind::Bool || to == ScalarKind::Bool) {
        const bool usual = to == ScalarKind::Float || to == ScalarKind::Int;
        return betweenIntegerAndFloat + (usual ? 0 : respelling) + (to == ScalarKind::Bool ? conversion : 0);
    }
    if (isLiteral(from))
        return (to == ScalarKind::Uint ? 1 : 2) * respelling;
    const auto distance = static_cast<std::uint64_t>(std::abs(static_cast<int>(to) - static_cast<int>(from)));
    return (to > from && isUnsigned(from) == isUnsigned(to) ? promotion : conversion) + distance;
}

std::uint64_t shapeCost(const Type& from, const Type& to) {
    if (from.rows == to.rows && from.columns == to.columns)
        return from.kind == to.kind ? 0 : respelling;
    if (from.components == 1)
        return splat;
    if (from.components == to.components)
        return from.kind == to.kind ? lastResort : conversion;
    const bool fits = to.components == 1 || (to.rows <= from.rows && to.columns <= from.columns) ||
                      (from.columns == 1 && to.components < from.components);
    return fits ? truncation + (from.components - to.components) * splat : lastResort;
}

} // namespace

std::optional<std::uint64_t> Checker::conversionCost(const Type& from, const Type& to) {
    if (&from == &to || from.isUnknown() || to.isUnknown())
        return 0;
    if (from.isNumeric() && to.isNumeric())
        return scalarCost(from.scalar, to.scalar) + shapeCost(from, to) +
               (to.record     ? lastResort
                : from.record ? respelling
                              : 0);
    if (from.is(Family::ConstantBuffer) && !to.is(Family::ConstantBuffer))
        return conversionCost(*from.element, to);
    if (from.is(Type::Kind::Object) && to.is(Type::Kind::Object)) {
        if (from.is(Family::HeapResource) || from.is(Family::HeapSampler))
            return conversion;
        if (from.object->family != to.object->family)
            return from.object->isSampler() && to.object->isSampler()
                       ? std::optional<std::uint64_t>(lastResort)
                       : std::nullopt;
        if (from.object != to.object)
            return from.object->isSampler() ? promotion : lastResort;
        return promotion + (from.element == to.element ? 0 : lastResort / 2);
    }
    if (from.is(Type::Kind::Array) && to.is(Type::Kind::Array)) {
        const std::optional<std::uint64_t> element = conversionCost(*from.element, *to.element);
        return element ? std::optional(*element +
                                       (from.length == to.length || to.length == 0 ? respelling : lastResort))
                       : std::nullopt;
    }
    if (from.is(Type::Kind::Struct)) {
        std::uint64_t steps = 0;
        for (const Record* base = from.record->base; base && steps < truncation;
             base = base->base, steps += promotion)
            if (base->type == &to)
                return conversion + steps;
    }
    const bool flattens = !from.is(Type::Kind::Object) && !to.is(Type::Kind::Object) &&
                          (from.components >= to.components || from.components == 1);
    return flattens ? std::optional<std::uint64_t>(2 * lastResort) : std::nullopt;
}

const Expr* Checker::convert(const Expr* expr, const Type* type) {
    if (expr->type == type || type->is(Type::Kind::Void))
        return expr;
    if (const Expr* own = isSlang_ ? convertSlang(expr, type) : nullptr)
        return own;
    if (!type->is(Family::ConstantBuffer))
        expr = contentsOf(expr);
    if (expr->type == type)
        return expr;
    if (expr->type->is(Type::Kind::Struct) && !type->is(Type::Kind::Struct)) {
        const std::string name = "operator " + typeName(*type);
        const Symbol* symbol = findIn(*static_cast<const RecordScope*>(expr->type->record)->members,
                                      names_.intern(name), UINT32_MAX);
        if (symbol && symbol->function) {
            resolveSignature(*symbol->function);
            if (symbol->function->parameters.empty() && symbol->function->result.type == type)
                return makeCall(*symbol->function, expr->range, expr->token, expr, {});
        }
    }
    return make(Expr::Kind::Convert, type, expr->range, {expr});
}

const Expr* Checker::cast(const Expr* expr, const Type* type, TokenRange range) {
    const Expr* converted = convert(expr, type);
    if (converted != expr && converted->is(Expr::Kind::Convert)) {
        // The conversion was made just now, so it can be replaced by the written one.
        if (context_.body)
            context_.body->expressions.pop_back();
        converted = converted->operands[0];
    }
    Expr* result = make(Expr::Kind::Convert, type, range, {converted});
    result->isExplicit = true;
    return result;
}

const Expr* Checker::toBool(const Expr* expr) {
    return convert(expr, expr->type->isNumeric() ? types_.withScalar(expr->type, ScalarKind::Bool)
                                                 : scalarType(ScalarKind::Bool));
}

/// One of the two if that has the shape; its scalar kind means nothing.
const Type* Checker::commonShape(const Type* a, const Type* b) {
    if (!a->isNumeric() || !b->isNumeric())
        return unknownType();
    if (a->components == 1 && !(b->is(Type::Kind::Scalar)))
        return b;
    if (b->components == 1)
        return a;
    if (a->is(Type::Kind::Matrix) && b->is(Type::Kind::Matrix))
        return matrixType(a->scalar, std::min(a->rows, b->rows), std::min(a->columns, b->columns));
    return b->components < a->components ? b : a;
}

const Type* Checker::commonType(const Type* a, const Type* b) {
    if (a == b)
        return a;
    if (!a->isNumeric() || !b->isNumeric())
        return a->isUnknown() || b->isUnknown() ? unknownType() : a->isNumeric() ? b : a;
    return types_.withScalar(commonShape(a, b),
                             a->scalar == b->scalar ? a->scalar : commonKind(a->scalar, b->scalar));
}

/// The type that both operands are converted to.
const Type* Checker::operationType(Operator op, const Type* left, const Type* right) {
    ScalarKind kind = commonKind(left->scalar, right->scalar);
    const bool bothBool = left->scalar == ScalarKind::Bool && right->scalar == ScalarKind::Bool;
    if (op == Operator::And || op == Operator::Or || (bothBool && op >= Operator::BitAnd))
        kind = ScalarKind::Bool;
    if ((op == Operator::ShiftLeft || op == Operator::ShiftRight) && isInteger(left->scalar) &&
        !isLiteral(left->scalar))
        kind = left->scalar;
    return types_.withScalar(commonShape(left, right), kind);
}

const Type* Checker::concrete(const Type* type) {
    return type->isNumeric() && isLiteral(type->scalar) ? types_.withScalar(type, concreteKind(type->scalar))
                                                        : type;
}

} // namespace clippy::sema
