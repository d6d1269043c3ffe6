#include "ir/lowerer.hpp"

#include <algorithm>

namespace clippy::ir {

void Lowerer::pushIntrinsic(const Expr& call) {
    const Role role = call.intrinsic->role();
    if (role == Role::Componentwise)
        return pushComponentwise(call);
    if (role == Role::Reference)
        return pushPlace(call);
    const std::uint32_t slots = build_.slotCount();
    if (role == Role::MemoryLoad || role == Role::MemoryStore || role == Role::Atomic)
        pushMemoryCall(call);
    else if (!pushSpelledOut(call))
        pushGeneralIntrinsic(call);
    build_.release(slots);
}

void Lowerer::pushComponentwise(const Expr& call) {
    const std::size_t base = stack_.size();
    const std::uint32_t count = call.type->slots;
    const Builtin id = call.intrinsic->id;
    for (const Expr* operand : call.operands)
        push(*operand);
    if (stack_.size() != base + count * call.operands.size())
        return mixTop(base, *call.type, &call);
    const ScalarKind kind = call.type->scalar;
    for (std::uint32_t at = 0; at < count; ++at) {
        std::array<Value, 3> operands;
        for (std::size_t operand = 0; operand < call.operands.size(); ++operand)
            operands[operand] = stack_[base + operand * count + at];
        if (id == Builtin::Select)
            stack_[base + at] = build_.select(kind, operands[0], operands[1], operands[2], &call);
        else if (id == Builtin::And || id == Builtin::Or)
            stack_[base + at] = build_.binary(id == Builtin::And ? Operator::And : Operator::Or, kind,
                                              operands[0], operands[1], &call);
        else
            stack_[base + at] = build_.math(id, kind, Values(operands).first(call.operands.size()), &call);
    }
    stack_.resize(base + count);
}

/// Lowers the intrinsics that are simpler operations in disguise.
bool Lowerer::pushSpelledOut(const Expr& call) {
    const Builtin id = call.intrinsic->id;
    const bool applies = id == Builtin::All || id == Builtin::Any || id == Builtin::Transpose ||
                         id == Builtin::SinCos || id == Builtin::Clip;
    if (!applies || (!call.operands[0]->type->isNumeric() && id != Builtin::Clip))
        return false;
    const Type& type = *call.operands[0]->type;
    const std::size_t base = stack_.size();
    push(*call.operands[0]);
    if (id == Builtin::Clip) {
        const bool neverClips = std::ranges::all_of(top(base), [&](Value value) {
            return body_.constant(value).value_or(Scalar::ofInteger(ScalarKind::Int, -1)).real() >= 0;
        });
        if (!neverClips)
            build_.emit(Op::Discard, ScalarKind::Bool, &call, top(base));
    } else if (id == Builtin::Transpose) {
        for (std::uint32_t at = 0; at < type.slots; ++at)
            stack_.push_back(
                Value(stack_[base + std::size_t{at % type.rows} * type.columns + at / type.rows]));
    } else if (id == Builtin::SinCos) {
        for (const std::size_t output : {1U, 2U}) {
            const std::size_t first = stack_.size();
            for (std::size_t at = base; at < first; ++at)
                stack_.push_back(build_.math(output == 1 ? Builtin::Sin : Builtin::Cos, type.scalar,
                                             top(at).first(1), &call));
            convertTop(first, type, *call.operands[output]->type, &call);
            store(placeOf(*call.operands[output]), first, &call);
            stack_.resize(first);
        }
    } else {
        Value result = build_.constant(Scalar::ofBool(id == Builtin::All));
        for (std::size_t at = base; at < base + type.slots; ++at)
            result =
                build_.binary(id == Builtin::All ? Operator::And : Operator::Or, ScalarKind::Bool, result,
                              build_.convert(stack_[at], type.scalar, ScalarKind::Bool, &call), &call);
        stack_.push_back(result);
    }
    keepTop(base, call.type->slots);
    return true;
}

void Lowerer::pushMemoryCall(const Expr& call) {
    const Role role = call.intrinsic->role();
    const std::size_t base = stack_.size();
    std::size_t next = call.hasReceiver ? 2 : 1;
    while (role == Role::MemoryLoad && next < call.operands.size() && !call.writesOperand(next))
        ++next;
    Place place = call.hasReceiver ? elementOf(*call.operands[0], call.operands.subspan(1, next - 1), call)
                                   : placeOf(*call.operands[0]);
    if (call.hasReceiver && role != Role::MemoryLoad)
        place.access.type = call.operands[2]->type;
    for (; next < call.operands.size() && !call.writesOperand(next); ++next)
        push(*call.operands[next]);

    Index produced = 0;
    if (role == Role::MemoryLoad) {
        load(place, &call);
        produced = body_.size() - 1;
    } else {
        // An atomic on a copy is an error, or else works on the memory that the copy was taken from.
        produced = place.inMemory
                       ? emitAccess(role == Role::Atomic ? Op::Atomic : Op::Store, place, top(base), &call)
                       : build_.emit(Op::Opaque, ScalarKind::Uint, &call, top(base));
        stack_.resize(base);
        // Slang's atomics return the old value.
        for (std::uint32_t slot = 0; slot < call.type->slots; ++slot)
            stack_.emplace_back(produced, slot);
    }
    std::uint32_t component = role == Role::MemoryLoad ? call.type->slots : 0;
    for (; next < call.operands.size(); ++next)
        storeOutput(*call.operands[next], produced, component);
}

void Lowerer::pushGeneralIntrinsic(const Expr& call) {
    const std::size_t base = stack_.size();
    for (std::size_t at = 0; at < call.operands.size(); ++at)
        if (!call.writesOperand(at) || (call.inouts >> at & 1U) != 0)
            push(*call.operands[at]);
    const Index made = build_.emit(
        Op::Intrinsic, call.type->slots != 0 ? call.type->scalar : ScalarKind::Float, &call, top(base));
    stack_.resize(base);
    std::uint32_t component = call.type->slots;
    if (call.intrinsic->role() == Role::Update)
        storeOutput(*call.operands[0], made, component);
    for (std::size_t at = 0; at < call.operands.size() && call.outputs != 0; ++at)
        if (call.writesOperand(at))
            storeOutput(*call.operands[at], made, component);
    for (std::uint32_t slot = 0; slot < call.type->slots; ++slot)
        stack_.emplace_back(made, slot);
}

void Lowerer::storeOutput(const Expr& target, Index producer, std::uint32_t& component) {
    const std::size_t base = stack_.size();
    for (std::uint32_t slot = 0; slot < target.type->slots; ++slot)
        stack_.emplace_back(producer, component++);
    store(placeOf(target), base, &target);
    stack_.resize(base);
}

} // namespace clippy::ir
