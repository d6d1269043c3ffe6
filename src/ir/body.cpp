#include "ir/body.hpp"

#include <algorithm>

namespace clippy::ir {
namespace {

bool isPure(const Body& body, const Instruction& instruction) {
    if (instruction.is(Op::Load))
        return body.access(instruction).space <= Space::ReadOnly ||
               body.access(instruction).space == Space::Payload;
    if (instruction.is(Op::Intrinsic))
        return instruction.hasRole(Role::Pure) || instruction.hasRole(Role::Fetch) ||
               instruction.is(Builtin::WaveGetLaneIndex) || instruction.is(Builtin::WaveGetLaneCount);
    return (instruction.op >= Op::Unary && instruction.op <= Op::Math) || instruction.is(Op::Handle);
}

bool sameOperation(const Body& body, Value a, Value b) {
    const Instruction& x = body[a];
    const Instruction& y = body[b];
    if (x.op != y.op || x.operation != y.operation || x.operandCount != y.operandCount || !isPure(body, x))
        return false;
    if (x.is(Op::Load) || x.is(Op::Handle)) {
        const Access& p = body.access(x);
        const Access& q = body.access(y);
        return p.root == q.root && p.offsetOf(a.component()) == q.offsetOf(b.component()) &&
               a.component() != Value::lastComponent &&
               std::ranges::equal(body.stepsOf(p), body.stepsOf(q), {}, &Step::stride, &Step::stride);
    }
    if (x.is(Op::Intrinsic) || (x.is(Op::Math) && x.is(Builtin::Other)))
        return x.source->intrinsic == y.source->intrinsic && a.component() == b.component();
    return x.kind == y.kind && x.builtin() == y.builtin();
}

} // namespace

std::optional<std::int64_t> Body::integer(Value value) const {
    const std::optional<Scalar> known = constant(resolve(value));
    return known ? std::optional(known->integer()) : std::nullopt;
}

Values Body::argument(const Instruction& intrinsic, std::size_t operand) const {
    const Expr& call = *intrinsic.source;
    const auto slotsOf = [&](std::size_t at) {
        return call.writesOperand(at) && (call.inouts >> at & 1U) == 0 ? 0 : call.operands[at]->type->slots;
    };
    if (operand >= call.operands.size())
        return {};
    std::size_t first = 0;
    for (std::size_t at = 0; at < operand; ++at)
        first += slotsOf(at);
    return operands(intrinsic).subspan(first, slotsOf(operand));
}

Values Body::coordinate(const Instruction& intrinsic) const {
    return argument(intrinsic, intrinsic.source->address == Expr::noAddress ? 0 : intrinsic.source->address);
}

const sema::Variable* Body::resourceOf(Value handle) const {
    const Instruction& instruction = (*this)[resolve(handle)];
    return instruction.is(Op::Handle) ? access(instruction).root : nullptr;
}

Index Body::loopOf(Index index) const {
    do
        index = instructions[index].region;
    while (index != 0 && !instructions[index].is(Op::Loop));
    return index;
}

Index Body::branchOrLoopOf(const Instruction& instruction) const {
    Index region = instruction.region;
    while (instructions[region].is(Op::Block))
        region = instructions[region].region;
    return region;
}

Value Body::withoutCasts(Value value) const {
    for (value = resolve(value); (*this)[value].is(Op::Convert); value = resolve(operand((*this)[value], 0)))
        if (!sema::isInteger((*this)[value].kind) || !sema::isInteger((*this)[value].operandKind()))
            break;
    return value;
}

bool Body::isSameOperation(Value a, Value b) const {
    return sameOperation(*this, a, b);
}

bool Body::areComputedAlike(Value a, Value b, int depth) const {
    if (const std::optional<Scalar> known = constant(a))
        return known == constant(b);
    // Wide operations use up more of the depth, which bounds the work.
    const int cost = (*this)[a].operandCount > 3 ? 3 : 1;
    return depth > 0 && sameOperation(*this, a, b) &&
           std::ranges::equal(operands((*this)[a]), operands((*this)[b]),
                              [&](Value x, Value y) { return same(x, y, depth - cost); });
}

} // namespace clippy::ir
