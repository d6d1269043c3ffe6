#include "analysis/memory/lane_values.hpp"

#include "machine/threads.hpp"

namespace clippy::analysis {
namespace {

using ir::Scalar;
using Wave = std::span<const std::uint32_t>;

/// The bits of the lanes that pass, of the 32 that one word of a mask stands for.
template <class Passes>
std::int64_t maskWord(Wave wave, std::uint32_t width, std::uint32_t word, Passes passes) {
    std::int64_t bits = 0;
    const std::uint32_t first = wave[0] - wave[0] % width + 32 * word;
    for (const std::uint32_t thread : 32 * word < width ? wave : Wave())
        if (thread - first < 32)
            bits |= std::int64_t{passes(thread)} << (thread - first);
    return bits;
}

void accumulateOver(Wave wave, const Instruction& instruction, const ThreadValues& operand,
                    ThreadValues& result) {
    const Builtin id = instruction.builtin();
    const ScalarKind kind = instruction.kind;
    std::optional<Scalar> total;
    for (const std::uint32_t thread : wave) {
        result.known[thread] = total ? bitsOf(*total) : 0;
        const Scalar own = scalarOf(kind, operand[thread]);
        total = total ? ir::combine(id, *total, own) : own;
    }
    if (!instruction.hasRole(Role::WavePrefix) && total)
        for (const std::uint32_t thread : wave)
            result.known[thread] = bitsOf(*total);
}

void computeInWave(Wave wave, std::uint32_t width, const Instruction& instruction, std::uint32_t component,
                   const ThreadValues& operand, const ThreadValues& lane, ThreadValues& result) {
    const auto fill = [&](std::int64_t value) {
        for (const std::uint32_t thread : wave)
            result.known[thread] = value;
    };
    switch (instruction.builtin()) {
    case Builtin::WaveBallot:
        return fill(
            maskWord(wave, width, component, [&](std::uint32_t thread) { return operand[thread] != 0; }));
    case Builtin::WaveAllEqual:
        return fill(std::ranges::all_of(
                        wave, [&](std::uint32_t thread) { return operand[thread] == operand[wave[0]]; })
                        ? 1
                        : 0);
    case Builtin::WaveMatch:
        for (const std::uint32_t own : wave)
            result.known[own] = maskWord(wave, width, component,
                                         [&](std::uint32_t other) { return operand[other] == operand[own]; });
        return;
    case Builtin::WaveReadLaneAt:
        for (const std::uint32_t first = wave[0] - wave[0] % width; const std::uint32_t own : wave) {
            const std::uint32_t source = first + static_cast<std::uint32_t>(lane[own]) % width;
            // An inactive lane gives anything, so a shader that is right does not use it.
            result.known[own] =
                operand[wave.size() == width || std::ranges::binary_search(wave, source) ? source : own];
        }
        return;
    default: return accumulateOver(wave, instruction, operand, result);
    }
}

} // namespace

bool isComputedAcrossLanes(const Instruction& instruction) {
    const Builtin id = instruction.builtin();
    if (id == Builtin::WaveMatch)
        return instruction.operandCount == 1;
    return id >= Builtin::WaveAnyTrue && id <= Builtin::WavePrefixSum && instruction.operandCount != 0;
}

bool computeAcrossLanes(const Instruction& instruction, std::uint32_t component, const ThreadValues& operand,
                        const ThreadValues& lane, const ActiveLanes& active, ThreadValues& result) {
    const bool picksOne = instruction.hasRole(Role::WaveRead) || instruction.is(Builtin::WaveMin) ||
                          instruction.is(Builtin::WaveMax);
    const bool votes = instruction.is(Builtin::WaveAnyTrue) || instruction.is(Builtin::WaveAllTrue);
    if (operand.isShared() && (picksOne || votes)) {
        result = operand;
        return true;
    }
    // An unknown that all lanes share passes through a choice among them.
    if (operand.isData() || (operand.unknown != 0 && !picksOne) ||
        (instruction.is(Builtin::WaveReadLaneAt) && !lane.isNumber()))
        return false;
    result.set(active.groupSize, 0, operand.unknown);
    for (Wave rest = active.threads; !rest.empty();) {
        const std::uint32_t end = (rest[0] / active.waveWidth + 1) * active.waveWidth;
        const auto count = static_cast<std::size_t>(std::ranges::lower_bound(rest, end) - rest.begin());
        computeInWave(rest.first(count), active.waveWidth, instruction, component, operand, lane, result);
        rest = rest.subspan(count);
    }
    result.premises = operand.premises | lane.premises | Premises{Premise::WaveWidth};
    if (instruction.is(Builtin::WavePrefixSum) || instruction.is(Builtin::WavePrefixCountBits))
        result.premises |= {Premise::WavePrefix};
    return true;
}

} // namespace clippy::analysis
