#include "ir/lowerer.hpp"
#include "sema/constants.hpp"
#include "support/limits.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::ir {
namespace {

using Kind = Expr::Kind;

/// Whether nothing can tell if lanes that don't need it evaluate it too, so that it needs no branch.
bool isPlainArithmetic(const Expr& expr, int depth = 6) {
    if (depth == 0 || expr.is(Kind::Call) || expr.is(Kind::Assign) || expr.is(Kind::Unresolved) ||
        expr.is(Kind::Index))
        return false;
    if (expr.is(Kind::Intrinsic) && (expr.outputs != 0 || expr.intrinsic->role() > Role::Pure))
        return false;
    if (expr.is(Kind::Variable) && expr.variable->storage == sema::Storage::GroupShared)
        return false;
    return std::ranges::all_of(expr.operands,
                               [&](const Expr* operand) { return isPlainArithmetic(*operand, depth - 1); });
}

bool isFullyTracked(const sema::Type& type) {
    return type.slots == type.components && !(type.record && type.record->hasBitFields) && !type.isUnknown();
}

/// Adds the constants that the value is a choice of. False if it may be anything else.
bool collectChoices(const Body& body, Value value, std::vector<std::int64_t>& choices, int depth = 3) {
    value = body.resolve(value);
    if (const std::optional<std::int64_t> known = body.integer(value)) {
        choices.push_back(*known);
        return true;
    }
    const Instruction& instruction = body[value];
    if (depth == 0 || (!instruction.is(Op::Phi) && !instruction.is(Op::Select)))
        return false;
    return std::ranges::all_of(
        body.operands(instruction).subspan(instruction.is(Op::Select) ? 1 : 0), [&](Value operand) {
            return !operand.isDefined() || collectChoices(body, operand, choices, depth - 1);
        });
}

} // namespace

void Lowerer::push(const Expr& expr) {
    constexpr std::size_t stepsToLower = 8;
    if (!plan_.work.spend(stepsToLower))
        throw TooComplex(fmt::format("it takes more than {} steps", limits::analysisSteps));
    const std::size_t base = stack_.size();
    ++depth_;
    pushUntraced(expr);
    --depth_;
    // Code that a compiler would refuse may give too many values or too few.
    if (stack_.size() != base + expr.type->slots)
        mixTop(base, *expr.type, &expr);
    if (plan_.options.tracesExpressions)
        for (const Value value : top(base))
            body_.trace.emplace_back(&expr, value);
}

void Lowerer::pushUntraced(const Expr& expr) {
    const std::size_t base = stack_.size();
    switch (expr.kind) {
    case Kind::Constant: return stack_.push_back(build_.constant(expr.constant));
    case Kind::String: return stack_.push_back(build_.constant(Scalar()));
    case Kind::Unresolved: return pushUnresolved(expr, false);
    case Kind::Unary: push(*expr.operands[0]); return finishUnary(expr, base);
    case Kind::Binary:
        if ((expr.op == Operator::And || expr.op == Operator::Or) && expr.type->slots == 1)
            return pushLogical(expr);
        push(*expr.operands[0]);
        push(*expr.operands[1]);
        return finishBinary(expr, *expr.operands[0]->type, base);
    case Kind::Assign: return pushAssignment(expr);
    case Kind::Conditional: return pushConditional(expr);
    case Kind::Comma: evaluate(*expr.operands[0]); return push(*expr.operands[1]);
    case Kind::Convert:
        push(*expr.operands[0]);
        return convertTop(base, *expr.operands[0]->type, *expr.type, &expr);
    case Kind::Construct: return pushConstruction(expr);
    case Kind::Call: return pushCall(expr);
    case Kind::Intrinsic: return pushIntrinsic(expr);
    default: return pushPlace(expr);
    }
}

Value Lowerer::scalarOf(const Expr& expr) {
    const std::size_t base = stack_.size();
    push(expr);
    const Value value = stack_.size() > base ? stack_[base] : Value();
    stack_.resize(base);
    return value;
}

void Lowerer::pushUnknown(const Type& type, const Expr* source, Values operands) {
    const Index unknown = build_.emit(Op::Unknown, type.scalar, source, operands);
    for (std::uint32_t slot = 0; slot < type.slots; ++slot)
        stack_.emplace_back(unknown, slot);
}

void Lowerer::mixTop(std::size_t base, const Type& to, const Expr* source) {
    const Index mix = to.slots == 0 ? 0 : build_.emit(Op::Mix, to.scalar, source, top(base));
    stack_.resize(base);
    for (std::uint32_t slot = 0; slot < to.slots; ++slot)
        stack_.emplace_back(mix, slot);
}

void Lowerer::keepTop(std::size_t base, std::size_t count) {
    stack_.erase(stack_.begin() + static_cast<std::ptrdiff_t>(base),
                 stack_.end() - static_cast<std::ptrdiff_t>(count));
}

void Lowerer::convertTop(std::size_t base, const Type& from, const Type& to, const Expr* source) {
    if (&from == &to || (from.object && to.object))
        return;
    // Where a type is not known, a constant says nothing of the value.
    if (from.slots == 1 && to.slots == 1 && (from.isUnknown() || to.isUnknown()) &&
        !body_.constant(stack_[base]))
        return;
    const bool fits = from.components == 1 || from.components >= to.components;
    const bool spreadsScalar = from.is(Type::Kind::Scalar) && !to.isUnknown();
    if (!fits || !isFullyTracked(from) || (!isFullyTracked(to) && !spreadsScalar))
        return mixTop(base, to, source);

    Value previous;
    ScalarKind previousKind = ScalarKind::Bool;
    for (std::uint32_t slot = 0; slot < to.slots; ++slot) {
        const std::uint32_t at = sema::convertedFrom(from, to, slot);
        const ScalarKind kind = sema::slotKind(to, slot);
        if (slot == 0 || from.components != 1 || kind != previousKind)
            previous = build_.convert(stack_[base + at], sema::slotKind(from, at), kind, source);
        previousKind = kind;
        stack_.push_back(previous);
    }
    keepTop(base, to.slots);
}

void Lowerer::finishUnary(const Expr& expr, std::size_t base) {
    if (!expr.type->isNumeric())
        return mixTop(base, *expr.type, &expr);
    for (std::size_t at = base; at < stack_.size(); ++at)
        stack_[at] = build_.unary(expr.op, expr.type->scalar, stack_[at], &expr);
}

void Lowerer::finishBinary(const Expr& expr, const Type& type, std::size_t base) {
    const std::size_t count = type.slots;
    if (!type.isNumeric() || stack_.size() != base + 2 * count)
        return mixTop(base, *sema::unknownType(), &expr);
    for (std::size_t at = base; at < base + count; ++at)
        stack_[at] = build_.binary(expr.op, type.scalar, stack_[at], stack_[at + count], &expr);
    stack_.resize(base + count);
}

void Lowerer::pushLogical(const Expr& expr) {
    const bool goesOnIf = expr.op == Operator::And;
    const bool shortCircuits = plan_.options.hlslVersion >= 2021;
    const Value left = scalarOf(*expr.operands[0]);
    const std::optional<Scalar> known = body_.constant(left);
    if (known && known->isTrue() != goesOnIf && shortCircuits)
        return stack_.push_back(left);

    Value right;
    if (known || !shortCircuits || isPlainArithmetic(*expr.operands[1])) {
        const std::uint32_t guard = build_.assume(left, goesOnIf);
        right = scalarOf(*expr.operands[1]);
        build_.restoreGuard(guard);
    } else {
        const std::uint32_t slot = build_.allocate(1);
        build_.write(slot, build_.constant(Scalar::ofBool(!goesOnIf)));
        build_.beginIf(left, expr.operands[0]);
        if (!goesOnIf)
            build_.beginElse();
        build_.write(slot, scalarOf(*expr.operands[1]));
        build_.endIf();
        right = build_.read(slot);
        build_.release(slot);
    }
    stack_.push_back(build_.binary(expr.op, ScalarKind::Bool, left, right, &expr));
}

void Lowerer::pushConditional(const Expr& expr) {
    // One case of a call on a Slang interface, which counts only if the code shows that the value can hold
    // it.
    if (expr.isExplicit) {
        const sema::List<Expr> test = expr.operands[0]->operands;
        const std::int64_t tag = test[1]->constant.integer();
        std::vector<std::int64_t> tags;
        if (!collectChoices(body_, scalarOf(*test[0]), tags) || std::ranges::count(tags, tag) == 0)
            return push(*expr.operands[2]);
        if (std::ranges::max(tags) == tag)
            return push(*expr.operands[1]);
    }
    const std::size_t base = stack_.size();
    const std::uint32_t count = expr.type->slots;
    const bool isScalar = expr.operands[0]->type->slots == 1;
    const bool shortCircuits = isScalar && plan_.options.hlslVersion >= 2021;
    push(*expr.operands[0]);
    const Value condition = stack_[base];
    const std::optional<Scalar> known = isScalar ? body_.constant(condition) : std::nullopt;
    if (known && (shortCircuits || !sema::hasSideEffects(*expr.operands[known->isTrue() ? 2 : 1]))) {
        stack_.resize(base);
        return push(*expr.operands[known->isTrue() ? 1 : 2]);
    }
    if (!shortCircuits || (isPlainArithmetic(*expr.operands[1]) && isPlainArithmetic(*expr.operands[2]))) {
        const std::size_t yes = stack_.size();
        for (const std::size_t arm : {1U, 2U}) {
            const std::uint32_t guard = build_.assume(condition, arm == 1);
            push(*expr.operands[arm]);
            build_.restoreGuard(guard);
        }
        if (stack_.size() != yes + std::size_t{2} * count)
            return;
        for (std::uint32_t at = 0; at < count; ++at)
            stack_.push_back(build_.select(sema::slotKind(*expr.type, at),
                                           isScalar ? condition : stack_[base + at], stack_[yes + at],
                                           stack_[yes + count + at], &expr));
        return keepTop(base, count);
    }
    stack_.resize(base);
    const std::uint32_t first = build_.allocate(count);
    build_.beginIf(condition, expr.operands[0]);
    for (const std::size_t arm : {1U, 2U}) {
        if (arm == 2)
            build_.beginElse();
        push(*expr.operands[arm]);
        for (std::uint32_t at = 0; at < count && base + at < stack_.size(); ++at)
            build_.write(first + at, stack_[base + at]);
        stack_.resize(base);
    }
    build_.endIf();
    for (std::uint32_t at = 0; at < count; ++at)
        stack_.push_back(build_.read(first + at));
    build_.release(first);
}

void Lowerer::pushAssignment(const Expr& expr) {
    const Expr& target = *expr.operands[0];
    const std::size_t base = stack_.size();
    const std::uint32_t slots = build_.slotCount();
    push(*expr.operands[1]);
    const Place place = placeOf(target);
    if (expr.op == Operator::None) {
        convertTop(base, *expr.operands[1]->type, *target.type, &expr);
        store(place, base, &expr);
        return build_.release(slots);
    }
    const std::size_t old = stack_.size();
    load(place, &target);
    const std::size_t result = stack_.size();
    for (std::size_t at = old; at < result; ++at)
        stack_.push_back(Value(stack_[at]));
    convertTop(result, *target.type, *expr.operationType, &expr);
    for (std::size_t at = base; at < old; ++at)
        stack_.push_back(Value(stack_[at]));
    finishBinary(expr, *expr.operationType, result);
    convertTop(result, expr.operationType->isNumeric() ? *expr.operationType : *sema::unknownType(),
               *target.type, &expr);
    store(place, result, &expr);
    if (expr.isPostfix)
        stack_.resize(result);
    keepTop(base, target.type->slots);
    build_.release(slots);
}

void Lowerer::pushConstruction(const Expr& expr) {
    const Type& type = *expr.type;
    const std::size_t base = stack_.size();
    bool isExact = isFullyTracked(type);
    for (const Expr* operand : expr.operands) {
        const std::size_t first = stack_.size();
        push(*operand);
        isExact = isExact && isFullyTracked(*operand->type) && stack_.size() - base <= type.slots;
        for (std::size_t at = first; isExact && at < stack_.size(); ++at)
            stack_[at] = build_.convert(
                stack_[at], sema::slotKind(*operand->type, static_cast<std::uint32_t>(at - first)),
                sema::slotKind(type, static_cast<std::uint32_t>(at - base)), &expr);
    }
    if (!isExact)
        mixTop(base, type, &expr);
}

/// Any argument of an unknown function might be an `out` one. That is likely if it has no real value yet, or
/// if the call is a whole statement.
void Lowerer::pushUnresolved(const Expr& expr, bool isStatement) {
    const std::size_t base = stack_.size();
    for (const Expr* operand : expr.operands)
        push(*operand);
    const std::vector<Value> arguments(top(base).begin(), top(base).end());
    const bool isPure = expr.is(Kind::Call) && expr.function->isStandIn;
    if (!isPure && (expr.type->is(Type::Kind::Void) || !expr.operands.empty() || isStatement))
        build_.emit(Op::Opaque, ScalarKind::Bool, &expr, top(base));
    std::size_t first = base;
    for (std::size_t at = 0; at < expr.operands.size(); ++at) {
        const Expr* operand = expr.operands[at];
        const Values values =
            Values(stack_).subspan(std::exchange(first, first + operand->type->slots), operand->type->slots);
        const bool isBlank = std::ranges::all_of(
            values, [&](Value value) { return !value.isDefined() || body_.constant(value); });
        const sema::Variable* root = operand->rootVariable();
        if (!root || root->has(Modifier::Const) || !slotOf(root) || operand->type->object ||
            !(isPure ? expr.writesOperand(at) : isBlank || isStatement) || sema::hasSideEffects(*operand))
            continue;
        const std::size_t unknown = stack_.size();
        const std::uint32_t slots = build_.slotCount();
        // Of an argument that an unknown function only may write, nothing is assumed.
        pushUnknown(*operand->type, &expr, isPure ? Values(arguments) : Values());
        if (const Place place = placeOf(*operand); !place.inMemory)
            store(place, unknown, &expr);
        build_.release(slots);
        stack_.resize(unknown);
    }
    stack_.resize(base);
    // What Slang leaves opaque may be assembly that makes a varying argument uniform.
    pushUnknown(*expr.type, &expr, expr.isExplicit ? Values() : Values(arguments));
}

} // namespace clippy::ir
