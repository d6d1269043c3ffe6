// What each lane computes for itself.
#include "machine/strand.hpp"

namespace clippy::ir {
namespace {

Datum asKind(const Datum& value, ScalarKind kind) {
    return value.hasNumber() ? Datum{converted(value.number, kind), value.state} : value;
}

Datum binaryOf(const Instruction& instruction, const Datum& left, const Datum& right) {
    const Operator op = instruction.operation;
    if (op == Operator::And || op == Operator::Or)
        for (const Datum& side : {left, right})
            if (side.isKnown() && side.number.isTrue() == (op == Operator::Or))
                return {Scalar::ofBool(op == Operator::Or)};
    const ScalarKind kind = instruction.operandKind();
    // Integer division by zero gives all ones on a GPU.
    const std::optional<Scalar> result =
        sema::apply(op, converted(left.number, kind), converted(right.number, kind));
    return Datum{result ? *result : Scalar::ofInteger(instruction.kind, -1)}
        .with(left.state)
        .with(right.state);
}

/// The long array that a `Pick` or `Insert` subscripts; null if its type did not resolve.
const sema::Type* longArrayOf(const Instruction& instruction) {
    const sema::Type* type = instruction.source->operands[0]->type;
    return type->is(sema::Type::Kind::Array) ? type : nullptr;
}

} // namespace

void Strand::execute(Index at, const Instruction& instruction) {
    const auto produce = [&](auto compute) {
        for (const std::uint32_t lane : active_)
            write(at, 0, lane, compute(lane));
    };
    const Frame& frame = frames_.back();
    switch (instruction.op) {
    case Op::Subscript: return;
    case Op::Unknown: return giveUnknown(at);
    case Op::Mix: return constructArray(at, instruction);
    case Op::Opaque: refuse(instruction);
    case Op::Intrinsic: return callIntrinsic(at, instruction);
    case Op::Handle: return makeHandle(at, instruction);
    case Op::Load:
    case Op::Store:
    case Op::Atomic: return access(at, instruction);
    case Op::Input: return produce([&](std::uint32_t lane) { return inputOf(instruction, lane); });
    case Op::Pick: return produce([&](std::uint32_t lane) { return picked(instruction, lane); });
    case Op::Parameter:
    case Op::Result:
        return produce([&](std::uint32_t lane) {
            const Data& values = instruction.is(Op::Result) ? frame.returned : frame.arguments;
            return values[std::size_t{instruction.position()} * laneCount_ + lane - firstLane_];
        });
    case Op::Phi:
        return produce([&](std::uint32_t lane) {
            return read(body().operand(instruction,
                                       std::min(edges_[lane - firstLane_], instruction.operandCount - 1)),
                        lane);
        });
    default: return calculate(at, instruction);
    }
}

/// Neighbouring lanes often hold the same operands, and then share the work.
void Strand::calculate(Index at, const Instruction& instruction) {
    std::array<Column, 3> columns;
    for (std::size_t operand = 0; operand < instruction.operandCount; ++operand)
        columns[operand] = columnOf(body().operand(instruction, operand));
    std::array<Datum, 3> operands;
    Datum result;
    for (const std::uint32_t lane : active_) {
        bool isNew = lane == active_.front();
        for (std::size_t operand = 0; operand < instruction.operandCount; ++operand) {
            isNew = isNew || operands[operand] != columns[operand][lane];
            operands[operand] = columns[operand][lane];
        }
        if (isNew)
            result = calculated(instruction, operands);
        write(at, 0, lane, result);
    }
}

Datum Strand::calculated(const Instruction& instruction, const std::array<Datum, 3>& operands) {
    const Datum& first = operands[0];
    switch (instruction.op) {
    case Op::Unary:
        return Datum{sema::apply(instruction.operation, converted(first.number, instruction.kind))}.with(
            first.state);
    case Op::Binary: return binaryOf(instruction, first, operands[1]);
    case Op::Convert: return asKind(first, instruction.kind);
    case Op::Select:
        return first.hasNumber() ? operands[first.number.isTrue() ? 1 : 2].with(first.state)
                                 : Datum::unknown();
    case Op::Insert:
        if (!first.hasNumber())
            return Datum::unknown();
        if (instruction.element() != anyElement)
            return operands[first.number.integer() == instruction.element() ? 1 : 2].with(first.state);
        if (const sema::Type* array = longArrayOf(instruction))
            return machine_.arrays.stored(*array, operands[2], first.number.integer(), operands[1]);
        break;
    default: {
        std::array<Scalar, 3> numbers;
        Datum result;
        for (std::size_t at = 0; at < instruction.operandCount; ++at) {
            // A value may have come through a copy that converts nothing, as from an `out` argument.
            const bool isTyped = instruction.source->operands[at]->type->isNumeric();
            numbers[at] = isTyped
                              ? converted(operands[at].number, instruction.source->operands[at]->type->scalar)
                              : operands[at].number;
            result = result.with(operands[at].state);
        }
        if (const std::optional<Scalar> number =
                componentOf(instruction, std::span(numbers).first(instruction.operandCount)))
            return {*number, result.state};
    }
    }
    if (!machine_.summary.unsupported)
        machine_.summary.unsupported = &instruction;
    return Datum::unknown();
}

Datum Strand::picked(const Instruction& instruction, std::uint32_t lane) {
    const Datum index = read(body().operand(instruction, 0), lane);
    const bool isLong = instruction.element() == anyElement;
    const sema::Type* array = isLong ? longArrayOf(instruction) : nullptr;
    if (!index.hasNumber() || (isLong && !array))
        return Datum::unknown();
    const std::int64_t element = index.number.integer();
    if (element < 0 || element >= (array ? array->length : instruction.operandCount - 1))
        return Datum::undefined(instruction.kind);
    if (!array)
        return read(body().operand(instruction, static_cast<std::size_t>(element) + 1), lane)
            .with(index.state);
    return machine_.arrays
        .element(*array, read(body().operand(instruction, 1), lane), element, machine_.memory,
                 machine_.summary.steps)
        .with(index.state);
}

Datum Strand::inputOf(const Instruction& instruction, std::uint32_t lane) const {
    const Input& input = body().input(instruction);
    const Launch& launch = machine_.launch;
    if (input.element.variable->type->isUnknown())
        return Datum::unknown();
    if (input.id == ThreadId::None)
        return {Scalar::ofFloat(instruction.kind,
                                launch.input ? launch.input(input, instruction.kind, lane) : 0)};
    return {Scalar::ofInteger(instruction.kind, threadIdValue(input, launch.groupSize, machine_.group,
                                                              machine_.threadInLane[lane]))};
}

/// Of all that a `Mix` may stand for, only the initializer list of a long array can be run.
void Strand::constructArray(Index at, const Instruction& instruction) {
    const Expr* list = instruction.source;
    const auto isExact = [](const sema::Type& type) {
        return type.slots == type.components && !type.isUnknown();
    };
    if (!list || !list->is(Expr::Kind::Construct) || !list->type->is(sema::Type::Kind::Array) ||
        !isExact(*list->type->element) || instruction.operandCount != list->type->components)
        return giveUnknown(at);
    const std::uint32_t stride = list->type->element->slots;
    for (std::uint32_t slot = 0; slot < stride; ++slot) {
        const ScalarKind kind = sema::slotKind(*list->type, slot);
        Data previous;
        Datum array;
        for (const std::uint32_t lane : active_) {
            Data elements;
            for (std::uint32_t operand = slot; operand < instruction.operandCount; operand += stride)
                elements.push_back(asKind(read(body().operand(instruction, operand), lane), kind));
            spend(elements.size());
            for (std::size_t index = 0; index < (elements == previous ? 0 : elements.size()); ++index)
                array = machine_.arrays.stored(*list->type, index == 0 ? Datum() : array,
                                               static_cast<std::int64_t>(index), elements[index]);
            previous = std::move(elements);
            write(at, slot, lane, array);
        }
    }
}

/// The lane goes on as a helper.
void Strand::discard(const Instruction& instruction) {
    const Values tested = body().operands(instruction);
    for (const std::uint32_t lane : active_)
        if (tested.empty() ||
            std::ranges::any_of(tested, [&](Value value) { return needed(read(value, lane)).real() < 0; }))
            helpers_[lane - firstLane_] = true;
}

void Strand::callIntrinsic(Index at, const Instruction& instruction) {
    const Expr& call = *instruction.source;
    if (call.hasReceiver && call.operands[0]->type->is(sema::Family::RayQuery))
        return traceInline(at, instruction);
    switch (call.intrinsic->role()) {
    case Role::Pure:
        return call.intrinsic->name == "GetDimensions" ? measure(at, instruction) : callPure(at, instruction);
    case Role::Derivative: return differentiate(at, instruction);
    case Role::ImplicitSample:
    case Role::Fetch: return sample(at, instruction);
    case Role::Barrier: return fence(instruction);
    case Role::SystemValue: return giveSystemValue(at, instruction);
    case Role::Effect: return haveEffect(at, instruction);
    case Role::Update: return giveUnknown(at);
    default: return exchange(at, instruction);
    }
}

void Strand::callPure(Index at, const Instruction& instruction) {
    const std::string_view name = instruction.source->intrinsic->name;
    // With one sample a pixel, in its middle, every way to evaluate an input gives the same.
    const bool givesInput = name == "EvaluateAttributeAtSample" || name == "EvaluateAttributeCentroid";
    if (name.ends_with("SamplePosition") || name == "GetAttributeAtVertex")
        return giveSystemValue(at, instruction);
    spend(std::uint64_t{instruction.operandCount} * active_.size());
    std::vector<Column> columns;
    for (const Value operand : body().operands(instruction))
        columns.push_back(columnOf(operand));
    Scalars numbers(columns.size());
    Scalars results;
    Data data;
    for (const std::uint32_t lane : active_) {
        bool isNew = lane == active_.front();
        Datum worst;
        for (std::size_t operand = 0; operand < columns.size(); ++operand) {
            isNew = isNew || numbers[operand] != columns[operand][lane].number;
            numbers[operand] = columns[operand][lane].number;
            worst = worst.with(columns[operand][lane].state);
        }
        if (isNew) {
            std::optional<Scalars> computed = givesInput ? numbers : resultsOf(*instruction.source, numbers);
            if (!computed)
                return giveUnknown(at);
            results = std::move(*computed);
        }
        data.clear();
        for (const Scalar result : results)
            data.push_back({result, worst.state});
        writeResults(at, lane, data);
    }
}

void Strand::writeResults(Index at, std::uint32_t lane, std::span<const Datum> results) {
    const Expr& call = *body()[at].source;
    std::uint32_t next = 0;
    const auto fill = [&](const sema::Type& type) {
        for (std::uint32_t slot = 0; slot < type.slots; ++slot, ++next)
            write(at, next, lane,
                  next < results.size() && !type.isUnknown()
                      ? asKind(results[next], sema::slotKind(type, slot))
                      : Datum::unknown());
    };
    fill(*call.type);
    for (std::size_t operand = 0; call.outputs != 0 && operand < call.operands.size(); ++operand)
        if (call.writesOperand(operand))
            fill(*call.operands[operand]->type);
}

} // namespace clippy::ir
