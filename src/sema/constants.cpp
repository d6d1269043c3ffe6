#include "sema/constants.hpp"

#include "support/limits.hpp"

#include <algorithm>

namespace clippy::sema {
namespace {

using Kind = Expr::Kind;

/// Converts the components from `at` on to the kinds that `type` holds.
bool convertInPlace(const Type& type, std::vector<Scalar>& values, std::size_t& at) {
    if (type.is(Type::Kind::Struct))
        return !type.record->hasBitFields &&
               std::all_of(type.record->fields.begin(), type.record->fields.end(),
                           [&](const Variable* field) { return convertInPlace(*field->type, values, at); });
    if (type.is(Type::Kind::Array)) {
        for (std::uint32_t element = 0; element < type.length && type.components != 0; ++element)
            if (!convertInPlace(*type.element, values, at))
                return false;
        return true;
    }
    if (!type.isNumeric())
        return false;
    for (const std::size_t end = at + type.components; at < end; ++at)
        values[at] = values[at].to(type.scalar);
    return true;
}

/// Evaluates on a stack: each expression leaves its components on top.
class Folder {
public:
    Folder(std::vector<Scalar>& stack, bool usesDefaults) : stack_(stack), usesDefaults_(usesDefaults) {}

    bool push(const Expr& expr) {
        const std::size_t base = stack_.size();
        if (expr.type->components > limits::typeComponents || !pushUnchecked(expr, base))
            return false;
        return stack_.size() == base + expr.type->components && stack_.size() > base;
    }

private:
    bool pushUnchecked(const Expr& expr, std::size_t base) {
        switch (expr.kind) {
        case Kind::Constant: stack_.push_back(expr.constant); return true;
        case Kind::Variable:
            if (usesDefaults_ || expr.variable->isConstant())
                stack_.insert(stack_.end(), expr.variable->value.begin(), expr.variable->value.end());
            return true;
        case Kind::Intrinsic:
            if (expr.intrinsic->role() != Role::Componentwise)
                return false;
            break;
        case Kind::Field:
        case Kind::Swizzle:
        case Kind::Index:
        case Kind::Unary:
        case Kind::Binary:
        case Kind::Conditional:
        case Kind::Convert:
        case Kind::Construct: break;
        default: return false;
        }
        for (const Expr* operand : expr.operands)
            if (!push(*operand))
                return false;
        return combine(expr, base);
    }

    bool combine(const Expr& expr, std::size_t base) {
        const std::size_t top = stack_.size();
        const std::uint32_t count = expr.type->components;
        for (std::uint32_t index = 0; index < count; ++index) {
            const std::optional<Scalar> value =
                component(expr, std::span(stack_).subspan(base, top - base), index);
            if (!value)
                return false;
            stack_.push_back(*value);
        }
        stack_.erase(stack_.begin() + static_cast<std::ptrdiff_t>(base),
                     stack_.begin() + static_cast<std::ptrdiff_t>(top));
        return (!expr.is(Kind::Convert) && !expr.is(Kind::Construct)) ||
               convertInPlace(*expr.type, stack_, base);
    }

    static std::optional<Scalar> component(const Expr& expr, std::span<const Scalar> operands,
                                           std::uint32_t index) {
        const std::size_t count = expr.type->components;
        const auto at = [&](std::uint64_t position) {
            return position < operands.size() ? std::optional(operands[position]) : std::nullopt;
        };
        switch (expr.kind) {
        case Kind::Field: return at(expr.variable->component + index);
        case Kind::Swizzle: return at(expr.swizzle[index]);
        case Kind::Index: {
            const std::uint64_t position =
                static_cast<std::uint32_t>(operands.back().integer()) * count + index;
            return position + 1 < operands.size() ? at(position) : std::nullopt;
        }
        case Kind::Convert: return at(convertedFrom(*expr.operands[0]->type, *expr.type, index));
        case Kind::Construct: return at(operands.size() == 1 ? 0 : index);
        default: break;
        }
        std::array<Scalar, 3> inputs;
        if (operands.size() != count * expr.operands.size() || expr.operands.size() > inputs.size())
            return std::nullopt;
        for (std::size_t operand = 0; operand < expr.operands.size(); ++operand)
            inputs[operand] = operands[operand * count + index];
        switch (expr.kind) {
        case Kind::Unary: return apply(expr.op, inputs[0]);
        case Kind::Binary: return apply(expr.op, inputs[0], inputs[1]);
        case Kind::Conditional: return inputs[inputs[0].isTrue() ? 1 : 2];
        default:
            return foldIntrinsic(expr.intrinsic->id, expr.type->scalar,
                                 std::span(inputs).first(expr.operands.size()));
        }
    }

    std::vector<Scalar>& stack_;
    bool usesDefaults_;
};

std::optional<Scalar> foldUniform(const Expr& expr, bool usesDefaults) {
    if (expr.is(Kind::Constant))
        return expr.constant;
    std::vector<Scalar> values;
    if (!Folder(values, usesDefaults).push(expr))
        return std::nullopt;
    return std::all_of(values.begin(), values.end(), [&](Scalar value) { return value == values[0]; })
               ? std::optional(values[0])
               : std::nullopt;
}

} // namespace

bool fold(const Expr& expr, std::vector<Scalar>& out) {
    return Folder(out, false).push(expr);
}

bool isConstant(const Expr& expr) {
    std::vector<Scalar> components;
    return fold(expr, components);
}

std::optional<Scalar> foldScalar(const Expr& expr) {
    return foldUniform(expr, false);
}

std::optional<std::int64_t> foldInteger(const Expr& expr) {
    const std::optional<Scalar> value = foldUniform(expr, false);
    return value ? std::optional(value->integer()) : std::nullopt;
}

std::optional<std::int64_t> foldSize(const Expr& expr) {
    const std::optional<Scalar> value = foldUniform(expr, true);
    return value ? std::optional(value->integer()) : std::nullopt;
}

std::uint32_t convertedFrom(const Type& from, const Type& to, std::uint32_t index) {
    if (from.components == 1)
        return 0;
    const bool cutsMatrix = from.is(Type::Kind::Matrix) && to.is(Type::Kind::Matrix) &&
                            to.rows <= from.rows && to.columns <= from.columns;
    return cutsMatrix ? index / to.columns * from.columns + index % to.columns : index;
}

bool hasSideEffects(const Expr& expr) {
    if (expr.is(Kind::Assign) || expr.is(Kind::Call) || expr.is(Kind::Unresolved))
        return true;
    if (expr.is(Kind::Intrinsic)) {
        const Flags<Role> effects = {Role::MemoryStore, Role::Atomic, Role::Barrier, Role::Update,
                                     Role::Effect};
        if (expr.outputs != 0 || effects.has(expr.intrinsic->role()))
            return true;
    }
    return std::any_of(expr.operands.begin(), expr.operands.end(),
                       [](const Expr* operand) { return hasSideEffects(*operand); });
}

} // namespace clippy::sema
