#include "analysis/values/thread_table.hpp"

#include "machine/threads.hpp"

namespace clippy::analysis {

std::span<const std::int64_t> ThreadTable::find(Value value, int depth) {
    constexpr std::uint64_t largestGroup = 1024;
    constexpr std::size_t mostKnown = 2000;
    value = body_.resolve(value);
    if (const auto known = known_.find(value.index()); known != known_.end())
        return known->second;
    const Instruction& instruction = body_[value];
    const bool isArithmetic = instruction.op >= Op::Unary && instruction.op <= Op::Math;
    const bool isSource = instruction.is(Op::Constant) || instruction.is(Op::Input) ||
                          instruction.is(Builtin::WaveGetLaneIndex) ||
                          instruction.is(Builtin::WaveGetLaneCount);
    if (depth == 0 || sema::isFloat(instruction.kind) || !(isArithmetic || isSource) ||
        entry_.threads() > largestGroup || known_.size() > mostKnown)
        return {};
    std::vector<std::int64_t>& values = known_[value.index()];
    std::vector<std::span<const std::int64_t>> operands;
    for (const Value operand : body_.operands(instruction))
        if (operands.emplace_back(find(operand, depth - 1)).empty())
            return {};
    const std::uint64_t threads = entry_.threads() != 0 ? entry_.threads() : waveWidth_;
    for (std::uint32_t thread = 0; thread < threads; ++thread) {
        const std::optional<std::int64_t> result =
            instruction.is(Op::Constant) ? body_.integer(value) : compute(instruction, operands, thread);
        if (!result)
            return values = {};
        values.push_back(*result);
    }
    return values;
}

std::optional<std::int64_t> ThreadTable::compute(const Instruction& instruction,
                                                 std::span<const std::span<const std::int64_t>> operands,
                                                 std::uint32_t thread) const {
    std::array<ir::Scalar, 3> given;
    for (std::size_t at = 0; at < operands.size(); ++at)
        given[at] = ir::Scalar::ofInteger(instruction.op <= Op::Convert
                                              ? instruction.operandKind()
                                              : body_.kindOf(body_.operand(instruction, at)),
                                          operands[at][thread]);
    std::optional<ir::Scalar> result;
    switch (instruction.op) {
    case Op::Input: {
        const ir::Input& input = body_.input(instruction);
        if (!entry_.groupSize || (input.id != ir::ThreadId::InGroup && input.id != ir::ThreadId::GroupIndex))
            return std::nullopt;
        return ir::threadIdValue(input, *entry_.groupSize, {}, thread);
    }
    case Op::Intrinsic:
        if (waveWidth_ == 0)
            return std::nullopt;
        return instruction.is(Builtin::WaveGetLaneCount) ? waveWidth_ : thread % waveWidth_;
    case Op::Unary: result = sema::apply(instruction.operation, given[0]); break;
    case Op::Binary: result = sema::apply(instruction.operation, given[0], given[1]); break;
    case Op::Convert: result = given[0].to(instruction.kind); break;
    case Op::Select: result = given[given[0].isTrue() ? 1 : 2]; break;
    default:
        result = sema::foldIntrinsic(instruction.builtin(), instruction.kind,
                                     std::span(given).first(operands.size()));
    }
    return result ? std::optional(result->integer()) : std::nullopt;
}

} // namespace clippy::analysis
