#include "machine/threads.hpp"

#include <numeric>

namespace clippy::ir {

std::optional<Scalar> combine(Builtin id, Scalar a, Scalar b) {
    const auto byOperator = [&](Operator op) { return sema::apply(op, a, b).value_or(a); };
    switch (id) {
    case Builtin::WaveSum:
    case Builtin::WavePrefixSum:
    case Builtin::WaveCountBits:
    case Builtin::WavePrefixCountBits:
    case Builtin::AtomicAdd: return byOperator(Operator::Add);
    case Builtin::WaveProduct:
    case Builtin::WavePrefixProduct: return byOperator(Operator::Multiply);
    case Builtin::WaveAllTrue:
    case Builtin::QuadAll:
    case Builtin::WaveBitAnd:
    case Builtin::AtomicAnd: return byOperator(Operator::BitAnd);
    case Builtin::WaveAnyTrue:
    case Builtin::QuadAny:
    case Builtin::WaveBitOr:
    case Builtin::AtomicOr: return byOperator(Operator::BitOr);
    case Builtin::WaveBitXor:
    case Builtin::AtomicXor: return byOperator(Operator::BitXor);
    case Builtin::WaveMin:
    case Builtin::AtomicMin: return sema::foldIntrinsic(Builtin::Min, a.kind(), std::array{a, b}).value_or(a);
    case Builtin::WaveMax:
    case Builtin::AtomicMax: return sema::foldIntrinsic(Builtin::Max, a.kind(), std::array{a, b}).value_or(a);
    case Builtin::AtomicExchange: return b;
    case Builtin::WaveReadLaneFirst: return a;
    default: return std::nullopt;
    }
}

std::uint32_t threadIdValue(const Input& input, const std::array<std::uint32_t, 3>& groupSize,
                            const std::array<std::uint32_t, 3>& groupId, std::uint32_t thread) {
    const std::uint32_t axis = input.component;
    const std::uint32_t inGroup = thread /
                                  (axis == 0   ? 1
                                   : axis == 1 ? groupSize[0]
                                               : groupSize[0] * groupSize[1]) %
                                  groupSize[axis];
    switch (input.id) {
    case ThreadId::Dispatch: return groupId[axis] * groupSize[axis] + inGroup;
    case ThreadId::InGroup: return inGroup;
    case ThreadId::Group: return groupId[axis];
    default: return thread;
    }
}

std::vector<std::uint32_t> laneOrder(const std::array<std::uint32_t, 3>& groupSize) {
    const std::uint32_t width = groupSize[0];
    std::vector<std::uint32_t> order(std::size_t{width} * groupSize[1] * groupSize[2]);
    std::iota(order.begin(), order.end(), 0U);
    if (width % 2 != 0 || groupSize[1] % 2 != 0)
        return order;
    for (std::uint32_t lane = 0; lane < order.size(); ++lane) {
        const std::uint32_t quad = lane / 4;
        order[lane] = (quad / (width / 2) * 2 + lane / 2 % 2) * width + quad % (width / 2) * 2 + lane % 2;
    }
    return order;
}

} // namespace clippy::ir
