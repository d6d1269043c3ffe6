// What passes between the lanes of a wave or a quad.
#include "machine/strand.hpp"

#include <cmath>

namespace clippy::ir {
namespace {

Builtin stepOfMultiPrefix(std::string_view name) {
    return name.ends_with("And")       ? Builtin::WaveBitAnd
           : name.ends_with("Xor")     ? Builtin::WaveBitXor
           : name.ends_with("Or")      ? Builtin::WaveBitOr
           : name.ends_with("Product") ? Builtin::WaveProduct
                                       : Builtin::WaveSum;
}

bool readsOneLane(const Instruction& instruction) {
    return instruction.is(Builtin::WaveReadLaneAt) || instruction.hasRole(Role::QuadRead);
}

} // namespace

std::optional<std::uint32_t> laneReadBy(const ActiveLanes& active, const Instruction& read,
                                        std::uint32_t lane, std::uint32_t waveSize) {
    switch (read.builtin()) {
    case Builtin::QuadReadAcrossX: return lane ^ 1U;
    case Builtin::QuadReadAcrossY: return lane ^ 2U;
    case Builtin::QuadReadAcrossDiagonal: return lane ^ 3U;
    default: break;
    }
    const std::uint32_t width = read.is(Builtin::QuadReadLaneAt) ? 4 : waveSize;
    const auto index =
        static_cast<std::uint32_t>(active.read(active.body().operands(read).back(), lane).number.integer());
    return index < width ? std::optional(lane - lane % width + index) : std::nullopt;
}

void Strand::exchange(Index at, const Instruction& instruction) {
    const std::uint32_t width =
        instruction.source->intrinsic->isQuadOperation() ? 4 : machine_.launch.waveSize;
    for (std::size_t first = 0, last = 0; first < active_.size(); first = last) {
        while (last < active_.size() && active_[last] / width == active_[first] / width)
            ++last;
        exchangeWithin(at, instruction, std::span(active_).subspan(first, last - first));
    }
}

/// Helpers that are left out get an undefined result.
void Strand::exchangeWithin(Index at, const Instruction& instruction, std::span<const std::uint32_t> active) {
    const bool isQuad = instruction.source->intrinsic->isQuadOperation();
    const auto isLeftOut = [&](std::uint32_t lane) {
        return isHelper(lane) && !isQuad && !machine_.launch.waveOpsIncludeHelpers;
    };
    Lanes members(active.begin(), active.end());
    if (!std::ranges::all_of(active, isLeftOut))
        std::erase_if(members, isLeftOut);
    const bool isShared = !readsOneLane(instruction) && !instruction.hasRole(Role::WavePrefix) &&
                          !instruction.is(Builtin::WaveIsFirstLane);
    const bool isPartial = instruction.hasRole(Role::QuadVote) && active.size() < 4;
    if (instruction.hasRole(Role::WavePrefix))
        spend(active.size() * members.size() / 2);
    for (std::uint32_t component = 0; component < instruction.source->type->slots; ++component) {
        Datum result;
        for (const std::uint32_t lane : active) {
            if (!isShared || lane == active.front())
                result = exchanged(instruction, members, lane, component);
            write(at, component, lane,
                  isLeftOut(lane) || isPartial ? result.with(Datum::State::Undefined) : result);
        }
    }
}

Datum Strand::exchanged(const Instruction& instruction, std::span<const std::uint32_t> members,
                        std::uint32_t lane, std::uint32_t component) const {
    const Builtin id = instruction.builtin();
    if (id == Builtin::WaveIsFirstLane)
        return {Scalar::ofBool(lane == members.front())};
    const std::uint32_t width = machine_.launch.waveSize;
    const Values argument = body().argument(instruction, 0);
    if (argument.empty() || instruction.source->type->isUnknown())
        return Datum::unknown();
    const Column values = columnOf(argument[component % argument.size()]);
    if (id == Builtin::WaveReadLaneFirst)
        return values[members.front()];
    if (readsOneLane(instruction)) {
        const std::optional<std::uint32_t> source = laneReadBy(*this, instruction, lane, width);
        const Datum value = source && std::ranges::binary_search(members, *source)
                                ? values[*source]
                                : values[members.front()].with(Datum::State::Undefined);
        return instruction.source->operands.size() > 1
                   ? value.with(read(body().operands(instruction).back(), lane).state)
                   : value;
    }
    Datum result;
    const auto valueIn = [&](const Column& column, std::uint32_t other) {
        result = result.with(column[other].state);
        return column[other].number;
    };
    if (id == Builtin::WaveAllEqual) {
        const bool areEqual = std::ranges::all_of(members, [&](std::uint32_t other) {
            return valueIn(values, other).real() == values[members.front()].number.real();
        });
        return {Scalar::ofBool(areEqual), result.state};
    }
    if (id == Builtin::WaveBallot || id == Builtin::WaveMatch) {
        std::uint32_t bits = 0;
        for (const std::uint32_t other : members) {
            const auto matches = [&](Value value) {
                return valueIn(columnOf(value), other) == read(value, lane).number;
            };
            if (other % width / 32 == component &&
                (id == Builtin::WaveBallot ? valueIn(values, other).isTrue()
                                           : std::ranges::all_of(argument, matches)))
                bits |= 1U << other % width % 32;
        }
        return {Scalar::ofInteger(ScalarKind::Uint, bits), result.state};
    }
    const bool isMasked = id == Builtin::WaveMultiPrefix;
    const Builtin step = isMasked ? stepOfMultiPrefix(instruction.source->intrinsic->name) : id;
    std::optional<Scalar> total;
    for (const std::uint32_t other : members) {
        if (instruction.hasRole(Role::WavePrefix) && other >= lane)
            break;
        if (isMasked &&
            (valueIn(columnOf(body().argument(instruction, 1)[other % width / 32 % 4]), lane).integer() >>
                 other % width % 32 &
             1) == 0)
            continue;
        const Scalar term = converted(valueIn(values, other), instruction.kind);
        total = total ? combine(step, *total, term) : term;
        if (!total)
            return Datum::unknown();
    }
    const bool multiplies = step == Builtin::WavePrefixProduct || step == Builtin::WaveProduct;
    return {total.value_or(Scalar::ofInteger(instruction.kind, multiplies                    ? 1
                                                               : step == Builtin::WaveBitAnd ? -1
                                                                                             : 0)),
            result.state};
}

/// A quad's lanes are its top left, top right, bottom left and bottom right.
Datum Strand::derivative(Value value, std::uint32_t lane, bool isVertical, bool isFine) const {
    const std::uint32_t corner = lane & ~3U;
    const auto first = std::ranges::lower_bound(active_, corner);
    if (active_.end() - first < 4 || first[3] != corner + 3)
        return Datum::undefined(ScalarKind::Float).with(read(value, lane).state);
    const std::uint32_t across = isVertical ? 2 : 1;
    const std::uint32_t from = isFine ? lane & ~across : corner;
    const Column values = columnOf(value);
    return Datum{
        Scalar::ofFloat(ScalarKind::Float, values[from + across].number.real() - values[from].number.real())}
        .with(values[from].state)
        .with(values[from + across].state);
}

void Strand::differentiate(Index at, const Instruction& instruction) {
    const std::string_view name = instruction.source->intrinsic->name;
    spend(std::uint64_t{2} * instruction.operandCount * active_.size());
    Data results;
    for (const std::uint32_t lane : active_) {
        results.clear();
        for (const Value operand : body().operands(instruction)) {
            Datum slope = derivative(operand, lane, name.starts_with("ddy"), name.ends_with("fine"));
            if (instruction.is(Builtin::Fwidth)) {
                const Datum down = derivative(operand, lane, true, false);
                slope.number = Scalar::ofFloat(ScalarKind::Float,
                                               std::abs(slope.number.real()) + std::abs(down.number.real()));
                slope = slope.with(down.state);
            }
            results.push_back(slope);
        }
        writeResults(at, lane, results);
    }
}

} // namespace clippy::ir
