#include "analysis/memory/group_walk.hpp"

#include "analysis/memory/lane_values.hpp"
#include "machine/threads.hpp"

namespace clippy::analysis {

using ir::Scalar;

void GroupWalk::evaluate(Index index) {
    const Instruction& instruction = body_[index];
    if (instruction.hasRole(Role::Barrier))
        ++epoch_;
    if ((instruction.is(Op::Store) || instruction.is(Op::Atomic)) &&
        plan_.keepsValuesOf(body_.access(instruction).root))
        return writeShared(index);
    for (std::uint32_t component = 0; component < plan_.widthOf(index); ++component) {
        const Value value(index, component);
        if (component != 0 && !plan_.needs(value))
            continue;
        ThreadValues& result = slot(value);
        if (!compute(value, result))
            giveUp(value, result);
        budget_ -= std::ssize(result.known) * (sema::isFloat(instruction.kind) ? 4 : 1);
    }
}

bool GroupWalk::compute(Value value, ThreadValues& result) {
    const Instruction& instruction = body_[value];
    if (instruction.is(Op::Load) && plan_.keepsValuesOf(body_.access(instruction).root))
        return body_.access(instruction).type->slots == body_.access(instruction).type->components &&
               shared_.load(placesOf(instruction), value.component(), result);
    if (!plan_.isEvaluated(value.index()))
        return computeSource(instruction, result);
    switch (instruction.op) {
    case Op::Load: return computeTableLoad(value, result);
    case Op::Phi: result.premises |= ended_.ofEdges; return !result.isData() && !ended_.hasStrays;
    case Op::Select:
    case Op::Pick:
    case Op::Insert: return computeChoice(instruction, result);
    case Op::Intrinsic: return computeIntrinsic(value, result);
    default: break;
    }
    if (std::ranges::any_of(body_.operands(instruction),
                            [&](Value operand) { return valueOf(operand).isData(); }))
        return false;
    if (instruction.is(Op::Math))
        return computeMath(instruction, result) || guessClamp(value.index(), result);
    return instruction.is(Op::Binary) ? computeBinary(value.index(), result)
                                      : computeUnary(value.index(), result);
}

bool GroupWalk::computeChoice(const Instruction& instruction, ThreadValues& result) const {
    const Values operands = body_.operands(instruction);
    const ThreadValues& choice = valueOf(operands[0]);
    if (!choice.isNumber())
        return false;
    const auto pick = [&](std::uint32_t thread) -> std::size_t {
        if (instruction.is(Op::Pick))
            return std::min<std::size_t>(static_cast<std::uint32_t>(choice[thread]) + std::size_t{1},
                                         operands.size() - 1);
        return (instruction.is(Op::Select) ? choice[thread] != 0 : choice[thread] == instruction.element())
                   ? 1
                   : 2;
    };
    const std::size_t first = pick(active_.front());
    const ThreadValues& usual = valueOf(operands[first]);
    if (choice.isShared() ||
        std::ranges::all_of(active_, [&](std::uint32_t thread) { return pick(thread) == first; })) {
        result = usual;
    } else {
        result.set(threads_, 0, usual.unknown);
        for (const std::uint32_t thread : active_) {
            const ThreadValues& chosen = valueOf(operands[pick(thread)]);
            if (chosen.isData() || chosen.unknown != usual.unknown)
                return false;
            result.known[thread] = chosen[thread];
            result.premises |= chosen.premises;
        }
    }
    result.premises |= choice.premises;
    return !usual.isData();
}

bool GroupWalk::computeBinary(Index index, ThreadValues& result) {
    const Instruction& instruction = body_[index];
    const Operator operation = instruction.operation;
    const ThreadValues& a = valueOf(body_.operand(instruction, 0));
    const ThreadValues& b = valueOf(body_.operand(instruction, 1));
    // A count that wraps round, or a divisor of 0, shows that the guesses so far don't fit together.
    const bool shifts = operation == Operator::ShiftLeft || operation == Operator::ShiftRight;
    const bool divides = operation == Operator::Divide || operation == Operator::Remainder;
    if (b.isNumber() && b.isShared() && (shifts ? b[0] < 0 || b[0] > 63 : divides && b[0] == 0))
        return false;
    if (!sema::isComparison(operation))
        return applyToThreads(operation, instruction.operandKind(), a, b, result);
    if (a.unknown == 0 && b.unknown == 0) {
        applyToThreads(operation, instruction.operandKind(), a, b, result);
        branchedOnGroupId_ = branchedOnGroupId_ || result.premises.has(Premise::GroupId);
        result.premises = result.premises.without({Premise::GroupId});
        return true;
    }
    if (sema::isFloat(instruction.operandKind()))
        return false;
    applyToThreads(Operator::Subtract, ScalarKind::Int, a, b, scratch_);
    return compare(index, operation, scratch_, outcomeInInterior(instruction), result);
}

bool GroupWalk::computeUnary(Index index, ThreadValues& result) {
    const Instruction& instruction = body_[index];
    const ThreadValues& operand = valueOf(body_.operand(instruction, 0));
    const bool isUnknown = operand.unknown != 0;
    if (isUnknown && (sema::isFloat(instruction.kind) || sema::isFloat(instruction.operandKind())))
        return false;
    if (isUnknown && instruction.is(Op::Convert) && instruction.kind == ScalarKind::Bool)
        return compare(index, Operator::NotEqual, operand, std::nullopt, result);
    if (isUnknown && instruction.is(Op::Unary) && instruction.operation != Operator::Negate)
        return false;
    result = operand;
    if (instruction.is(Op::Unary))
        result.unknown = 0 - operand.unknown;
    for (std::int64_t& value : result.known) {
        const Scalar scalar = scalarOf(isUnknown ? ScalarKind::Int : instruction.operandKind(), value);
        value = bitsOf(instruction.is(Op::Unary) ? sema::apply(instruction.operation, scalar)
                       : isUnknown               ? scalar
                                                 : scalar.to(instruction.kind));
    }
    if (instruction.kind == ScalarKind::Bool && result.premises.has(Premise::GroupId)) {
        branchedOnGroupId_ = true;
        result.premises = result.premises.without({Premise::GroupId});
    }
    return true;
}

bool GroupWalk::computeSource(const Instruction& instruction, ThreadValues& result) const {
    const std::optional<std::array<std::uint32_t, 3>>& size = instance_.entry.groupSize;
    const std::uint32_t width = scenario_.waveWidth;
    const auto fill = [&](std::uint32_t count, Premises premises, auto valueIn) {
        result.set(count, 0, 0);
        for (std::uint32_t thread = 0; thread < count; ++thread)
            result.known[thread] =
                bitsOf(Scalar::ofInteger(ScalarKind::Uint, valueIn(thread)).to(instruction.kind));
        result.premises = premises;
        return true;
    };
    if (!size || instance_.entry.threads() == 0)
        return false;
    if (instruction.is(Op::Input)) {
        const ir::Input& input = body_.input(instruction);
        if (input.id == ir::ThreadId::None)
            return false;
        const bool varies = input.id != ir::ThreadId::Group &&
                            (input.id == ir::ThreadId::GroupIndex || (*size)[input.component] > 1);
        return fill(
            varies ? threads_ : 1, holdsGroupId(body_, instruction) ? Premises{Premise::GroupId} : Premises(),
            [&](std::uint32_t thread) { return ir::threadIdValue(input, *size, scenario_.group, thread); });
    }
    switch (instruction.builtin()) {
    case Builtin::WaveGetLaneCount:
        return fill(1, {Premise::WaveWidth}, [&](std::uint32_t) { return width; });
    case Builtin::WaveGetLaneIndex:
        return fill(threads_, {Premise::WaveWidth}, [&](std::uint32_t thread) { return thread % width; });
    case Builtin::WaveIsFirstLane:
        result.set(threads_, 0, 0);
        for (std::size_t at = 0; at < active_.size(); ++at)
            result.known[active_[at]] = at == 0 || active_[at - 1] / width != active_[at] / width ? 1 : 0;
        result.premises = {Premise::WaveWidth};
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
    Premises premises;
    for (std::size_t at = 0; at < operands.size(); ++at) {
        inputs[at] = &valueOf(operands[at]);
        kinds[at] = body_.kindOf(operands[at]);
        if (!inputs[at]->isNumber())
            return false;
        count = std::max(count, inputs[at]->known.size());
        premises |= inputs[at]->premises;
    }
    result.set(count, 0, 0);
    result.premises = premises;
    constexpr std::array<std::uint32_t, 1> onlyFirst = {0};
    std::array<Scalar, 3> arguments;
    for (const std::uint32_t thread : count == 1 ? std::span<const std::uint32_t>(onlyFirst) : active()) {
        for (std::size_t at = 0; at < operands.size(); ++at)
            arguments[at] = scalarOf(kinds[at], (*inputs[at])[thread]);
        const std::optional<Scalar> folded = sema::foldIntrinsic(instruction.builtin(), instruction.kind,
                                                                 std::span(arguments).first(operands.size()));
        if (!folded)
            return false;
        result.known[thread] = bitsOf(folded->to(instruction.kind));
    }
    return true;
}

bool GroupWalk::computeIntrinsic(Value value, ThreadValues& result) {
    const Instruction& instruction = body_[value];
    const Values first = body_.argument(instruction, 0);
    const Values second = body_.argument(instruction, 1);
    if (first.empty())
        return false;
    if (!instruction.is(Builtin::Dot)) {
        const bool isComputed = computeAcrossLanes(
            instruction, value.component(), valueOf(first[value.component() % first.size()]),
            valueOf(second.empty() ? Value() : second[0]),
            {.threads = active_, .groupSize = threads_, .waveWidth = scenario_.waveWidth}, result);
        budget_ -= std::ssize(active_) * (instruction.is(Builtin::WaveMatch) ? scenario_.waveWidth : 2);
        // Which lanes take part is part of the result.
        if (!result.isShared())
            result.premises |= premises();
        return isComputed;
    }
    result.setShared(0);
    ThreadValues sum;
    for (std::size_t at = 0; at < first.size() && first.size() == second.size(); ++at) {
        if (!valueOf(first[at]).isNumber() || !valueOf(second[at]).isNumber() ||
            sema::isFloat(body_.kindOf(first[at])) != sema::isFloat(instruction.kind))
            return false;
        applyToThreads(Operator::Multiply, instruction.kind, valueOf(first[at]), valueOf(second[at]),
                       scratch_);
        applyToThreads(Operator::Add, instruction.kind, result, scratch_, sum);
        std::swap(result, sum);
        budget_ -= 4 * std::ssize(result.known);
    }
    return first.size() == second.size();
}

SharedValues::Places GroupWalk::placesOf(const Instruction& access) {
    const Values indices = body_.indicesOf(access);
    const std::span<const ir::Step> steps = body_.stepsOf(body_.access(access));
    SharedValues::Places places{.access = body_.access(access), .threads = active_};
    offsets_.assign(active_.size(), 0);
    budget_ -= std::ssize(active_) * (1 + std::ssize(indices));
    for (std::size_t step = 0; step < indices.size(); ++step) {
        const ThreadValues& index = valueOf(indices[step]);
        if (!index.isNumber() || steps[step].stride == 0)
            return places;
        places.premises |= index.premises;
        for (std::size_t at = 0; at < active_.size(); ++at) {
            const std::int64_t element = static_cast<std::uint32_t>(index[active_[at]]);
            offsets_[at] = offsets_[at] < 0 || element >= steps[step].length
                               ? -1
                               : offsets_[at] + element * steps[step].stride;
        }
    }
    places.offsets = offsets_;
    return places;
}

bool GroupWalk::computeTableLoad(Value value, ThreadValues& result) {
    const SharedValues::Places places = placesOf(body_[value]);
    const std::span<const Scalar> table = places.access.root->value;
    if (places.offsets.empty() || places.access.type->slots != places.access.type->components)
        return false;
    const bool isShared = std::ranges::all_of(body_.indicesOf(body_[value]),
                                              [&](Value index) { return valueOf(index).isShared(); });
    result.set(isShared ? 1 : threads_, 0, 0);
    result.premises = places.premises;
    for (std::size_t at = 0; at < (isShared ? 1 : active_.size()); ++at) {
        const std::int64_t offset = offsets_[at] + places.access.offsetOf(value.component());
        if (offsets_[at] < 0 || offset >= std::ssize(table))
            return false;
        result.known[isShared ? 0 : active_[at]] =
            bitsOf(table[static_cast<std::size_t>(offset)].to(body_.kindOf(value)));
    }
    return true;
}

void GroupWalk::writeShared(Index index) {
    const Instruction& write = body_[index];
    const Values stored = body_.storedBy(write);
    SharedValues::Places places = placesOf(write);
    places.premises |= premises();
    if (stored.empty() || places.access.type->slots != places.access.type->components)
        places.offsets = {};
    if (write.is(Op::Store)) {
        for (std::uint32_t component = 0; component < (places.offsets.empty() ? 1 : stored.size());
             ++component)
            shared_.store(places, component, valueOf(stored.empty() ? Value() : stored[component]));
        budget_ -= std::ssize(active_) * std::ssize(stored);
        return;
    }
    const bool isKnown =
        shared_.update(places, write.builtin(), stored.size() == 2 ? &valueOf(stored[0]) : nullptr,
                       valueOf(stored.empty() ? Value() : stored.back()), scratch_);
    if (plan_.widthOf(index) != 0)
        slot(Value(index)) = isKnown ? scratch_ : ThreadValues();
}

} // namespace clippy::analysis
