#include "analysis/memory/group_walk.hpp"

#include "machine/interpreter.hpp"

namespace clippy::analysis {

using ir::Scalar;

const ThreadValues& GroupWalk::valueOf(Value value) const {
    const ThreadValues& first = values_[slotOf_[value.index()]];
    if (value.component() == 0 || first.isData())
        return first;
    ThreadValues& other = components_.emplace_back();
    other.setShared(0, mixHash(first.unknown, value.component()));
    other.certainty = first.certainty;
    return other;
}

void GroupWalk::evaluate(Index index, const Instruction& instruction) {
    if (instruction.hasRole(Role::Barrier))
        ++epoch_;
    if (instruction.is(Op::Store) || instruction.is(Op::Subscript) || instruction.hasRole(Role::Barrier))
        return;
    ThreadValues& result = slot(index);
    result.certainty = Certainty::Exact;
    result.unknown = 0;
    if (!compute(index, instruction, result))
        giveUp(index, instruction, result);
    budget_ -= std::ssize(result.known);
}

template <class Pick>
bool GroupWalk::choose(Values operands, ThreadValues& result, Pick pick) const {
    const std::size_t first = pick(active_.front());
    const ThreadValues& usual = valueOf(operands[first]);
    if (std::ranges::all_of(active_, [&](std::uint32_t thread) { return pick(thread) == first; })) {
        result = usual;
        return !usual.isData();
    }
    result.set(threads_, 0, usual.unknown);
    for (const std::uint32_t thread : active_) {
        const ThreadValues& chosen = valueOf(operands[pick(thread)]);
        if (chosen.isData() || chosen.unknown != usual.unknown)
            return false;
        result.known[thread] = chosen[thread];
        result.certainty = std::max(result.certainty, chosen.certainty);
    }
    return true;
}

bool GroupWalk::computeJoin(Index index, const Instruction& phi, ThreadValues& result) const {
    const Values operands = body_.operands(phi);
    // What a loop computed has since been overwritten for the threads that left it early.
    const auto isFromLoop = [&](Value operand) {
        return !body_.constant(operand) && body_.loopOf(operand.index()) >= phi.construct();
    };
    if (instance_.facts[index].variesWithin(Scope::Group) && std::ranges::any_of(operands, isFromLoop))
        return false;
    if (!choose(operands, result, [&](std::uint32_t thread) {
            return std::min<std::size_t>(edgeOf_[thread], operands.size() - 1);
        }))
        return false;
    result.certainty = std::max(result.certainty, ofLastEdges_);
    return true;
}

bool GroupWalk::compute(Index index, const Instruction& instruction, ThreadValues& result) {
    if (!WalkPlan::isEvaluated(body_, instruction))
        return computeSource(instruction, result);
    if (instruction.is(Op::Load))
        return computeTableLoad(instruction, result);
    if (instruction.is(Op::Phi))
        return computeJoin(index, instruction, result);
    const Values operands = body_.operands(instruction);
    const ThreadValues& a = valueOf(operands[0]);
    if (instruction.is(Op::Select) || instruction.is(Op::Pick) || instruction.is(Op::Insert)) {
        const auto pick = [&](std::uint32_t thread) -> std::size_t {
            if (instruction.is(Op::Pick))
                return std::min<std::size_t>(static_cast<std::uint32_t>(a[thread]) + std::size_t{1},
                                             operands.size() - 1);
            return (instruction.is(Op::Select) ? a[thread] != 0 : a[thread] == instruction.element()) ? 1 : 2;
        };
        if (!a.isNumber() || !choose(operands, result, pick))
            return false;
        result.certainty = std::max(result.certainty, a.certainty);
        return true;
    }
    if (std::ranges::any_of(operands, [&](Value operand) { return valueOf(operand).isData(); }))
        return false;
    if (instruction.is(Op::Math))
        return computeMath(instruction, result);
    if (instruction.is(Op::Binary)) {
        const ThreadValues& b = valueOf(operands[1]);
        // A count that wraps round shows that the guesses so far don't fit together.
        const bool shifts =
            instruction.operation == Operator::ShiftLeft || instruction.operation == Operator::ShiftRight;
        if (shifts && b.isNumber() && b.isShared() && (b[0] < 0 || b[0] > 63))
            return false;
        if (!sema::isComparison(instruction.operation) || (a.unknown == 0 && b.unknown == 0))
            return applyToThreads(instruction.operation, instruction.operandKind(), a, b, result);
        applyToThreads(Operator::Subtract, ScalarKind::Int, a, b, scratch_);
        return compare(index, instruction.operation, scratch_, result);
    }
    if (instruction.is(Op::Convert) && instruction.kind == ScalarKind::Bool)
        return compare(index, Operator::NotEqual, a, result);
    if (a.unknown != 0 && instruction.is(Op::Unary) && instruction.operation != Operator::Negate)
        return false;
    result = a;
    if (instruction.is(Op::Unary))
        result.unknown = 0 - a.unknown;
    for (std::int64_t& value : result.known) {
        const Scalar scalar = Scalar::ofInteger(a.unknown != 0 ? ScalarKind::Int : instruction.kind, value);
        value = (instruction.is(Op::Unary) ? sema::apply(instruction.operation, scalar) : scalar).integer();
    }
    return true;
}

/// Compares `difference` with zero.
bool GroupWalk::compare(Index index, Operator comparison, const ThreadValues& difference,
                        ThreadValues& result) {
    const bool guesses = difference.unknown != 0;
    const bool preferred = guesses && wanted(index);
    const bool isBound = !difference.isShared() || plan_.hint(index).leavesLoop;
    result.set(difference.known.size(), 0, 0);
    result.certainty = std::max(difference.certainty, !guesses  ? Certainty::Exact
                                                      : isBound ? Certainty::GuessedBound
                                                                : Certainty::GuessedBranch);
    for (const std::uint32_t thread :
         difference.isShared() ? std::span(active_).first(1) : std::span(active_)) {
        const std::int64_t offset = difference[thread];
        const bool holds =
            guesses ? assumptions_.decide(comparison, difference.unknown, offset, preferred)
                    : decide(comparison, Interval::exactly(static_cast<double>(offset)), Interval::exactly(0))
                          .value_or(false);
        result.known[difference.isShared() ? 0 : thread] = holds ? 1 : 0;
    }
    return true;
}

bool GroupWalk::computeSource(const Instruction& instruction, ThreadValues& result) const {
    const std::optional<std::array<std::uint32_t, 3>>& size = instance_.entry.groupSize;
    const auto fill = [&](auto valueIn) {
        result.known.resize(threads_);
        for (std::uint32_t thread = 0; thread < threads_; ++thread)
            result.known[thread] = valueIn(thread);
        return true;
    };
    if (!size || instance_.entry.threads() == 0)
        return false;
    if (instruction.is(Op::Input)) {
        const ir::Input& input = body_.input(instruction);
        if (input.id == ir::ThreadId::None)
            return false;
        if (input.id != ir::ThreadId::Group &&
            (input.id == ir::ThreadId::GroupIndex || (*size)[input.component] > 1))
            return fill([&](std::uint32_t thread) { return ir::threadIdValue(input, *size, {}, thread); });
        result.setShared(0);
        return true;
    }
    switch (instruction.builtin()) {
    case Builtin::WaveGetLaneCount: result.setShared(waveSize_); return true;
    case Builtin::WaveGetLaneIndex: return fill([&](std::uint32_t thread) { return thread % waveSize_; });
    case Builtin::WaveIsFirstLane:
        result.set(threads_, 0, 0);
        for (std::size_t at = 0; at < active_.size(); ++at)
            result.known[active_[at]] =
                at == 0 || active_[at - 1] / waveSize_ != active_[at] / waveSize_ ? 1 : 0;
        return true;
    default: return false;
    }
}

bool GroupWalk::computeMath(const Instruction& instruction, ThreadValues& result) const {
    const Values operands = body_.operands(instruction);
    if (instruction.is(Builtin::NonUniformResourceIndex)) {
        result = valueOf(operands[0]);
        return true;
    }
    std::array<const ThreadValues*, 3> inputs{};
    std::array<ScalarKind, 3> kinds{};
    std::size_t count = 1;
    for (std::size_t at = 0; at < operands.size(); ++at) {
        inputs[at] = &valueOf(operands[at]);
        kinds[at] = body_.kindOf(operands[at]);
        if (!inputs[at]->isNumber())
            return false;
        count = std::max(count, inputs[at]->known.size());
        result.certainty = std::max(result.certainty, inputs[at]->certainty);
    }
    result.known.resize(count);
    for (std::uint32_t thread = 0; thread < count; ++thread) {
        std::array<Scalar, 3> arguments;
        for (std::size_t at = 0; at < operands.size(); ++at)
            arguments[at] = Scalar::ofInteger(kinds[at], (*inputs[at])[thread]);
        const std::optional<Scalar> folded = sema::foldIntrinsic(instruction.builtin(), instruction.kind,
                                                                 std::span(arguments).first(operands.size()));
        if (!folded)
            return false;
        result.known[thread] = folded->integer();
    }
    return true;
}

bool GroupWalk::computeTableLoad(const Instruction& instruction, ThreadValues& result) const {
    const ir::Access& access = body_.access(instruction);
    const Values indices = body_.indicesOf(instruction);
    result.set(threads_, access.offsetOf(0), 0);
    for (std::size_t step = 0; step < indices.size(); ++step) {
        const ThreadValues& index = valueOf(indices[step]);
        if (!index.isNumber())
            return false;
        result.certainty = std::max(result.certainty, index.certainty);
        for (const std::uint32_t thread : active_)
            result.known[thread] +=
                static_cast<std::int32_t>(index[thread]) * std::int64_t{body_.stepsOf(access)[step].stride};
    }
    for (const std::uint32_t thread : active_) {
        if (result.known[thread] < 0 || result.known[thread] >= std::ssize(access.root->value))
            return false;
        result.known[thread] = access.root->value[static_cast<std::size_t>(result.known[thread])].integer();
    }
    return true;
}

/// A value that the group agrees on becomes a new unknown, and any other is data. A condition is guessed.
void GroupWalk::giveUp(Index index, const Instruction& instruction, ThreadValues& result) {
    const bool isAccess = instruction.is(Op::Load) || instruction.is(Op::Handle);
    std::uint64_t hash = mixHash(static_cast<std::uint64_t>(instruction.op) << 8U |
                                     static_cast<std::uint64_t>(instruction.operation),
                                 static_cast<std::uint64_t>(instruction.kind));
    if (isAccess) {
        const ir::Access& access = body_.access(instruction);
        hash = mixHash(mixHash(access.root ? access.root->token : index, access.offsetOf(0)),
                       access.space <= ir::Space::ReadOnly ? 0 : epoch_);
    } else if (instruction.is(Op::Math) || instruction.is(Op::Intrinsic)) {
        hash = mixHash(hash, instruction.builtin() != Builtin::Other
                                 ? static_cast<std::uint64_t>(instruction.builtin())
                                 : instruction.source->token + 256);
    }
    Certainty sure = Certainty::Exact;
    bool isNamed = !instruction.is(Op::Phi) && (isAccess || WalkPlan::isEvaluated(body_, instruction) ||
                                                instance_.facts[index].agreesAcross(Scope::Dispatch));
    for (const Value operand : isNamed ? body_.operands(instruction) : Values()) {
        const ThreadValues& value = valueOf(operand);
        isNamed = isNamed && (value.isShared() || (isAccess && !operand.isDefined()));
        hash = mixHash(mixHash(hash, value.unknown),
                       value.isShared() ? static_cast<std::uint64_t>(value[0]) : 0);
        sure = std::max(sure, value.certainty);
    }
    const ScalarKind kind = body_.kindOf(Value(index));
    const bool isSingle = instruction.is(Op::Load)
                              ? body_.access(instruction).type->slots == 1
                              : !instruction.is(Op::Intrinsic) || instruction.source->type->slots == 1;
    const bool isCondition = kind == ScalarKind::Bool && isSingle;
    if (!isNamed && !instance_.facts[index].agreesAcross(Scope::Group)) {
        if (!isCondition)
            return result.setData();
        result.setShared(wanted(index) ? 1 : 0);
        result.certainty = Certainty::GuessedData;
        return;
    }
    if (!isNamed)
        hash = mixHash(index, ++fresh_);
    if (!sema::isFloat(kind))
        assumptions_.bound(hash, instance_.queries.ranges.of(Value(index)));
    scratch_.setShared(0, hash);
    scratch_.certainty = sure;
    if (isCondition)
        compare(index, Operator::NotEqual, scratch_, result);
    else
        result = scratch_;
}

} // namespace clippy::analysis
