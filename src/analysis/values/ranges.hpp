#pragma once

#include "analysis/values/interval.hpp"
#include "analysis/values/slices.hpp"
#include "support/flat_map.hpp"

#include <unordered_map>

namespace clippy::analysis {

/// The widths that a wave of this entry point can have.
Interval waveWidths(const sema::EntryPoint& entry);

/// Those that the user cares about, the narrowest first.
std::vector<std::uint32_t> expectedWaveWidths(const sema::EntryPoint& entry);

/// Bounds on values, worked out on demand. A loop's counter is taken not to wrap round.
class Ranges {
public:
    Ranges(const Body& body, const sema::EntryPoint& entry)
        : body_(body), entry_(entry), widths_(waveWidths(entry)) {}

    /// Under the conditions of `guard`.
    Interval of(Value value, std::uint32_t guard = 0) { return find(value, guard, deepest); }

    /// The range of an instruction's operand where the instruction stands.
    Interval ofOperand(const Instruction& instruction, std::size_t operand) {
        return of(body_.operand(instruction, operand), instruction.guard);
    }

    /// The widths that a wave can have, given what the guard has asked `WaveGetLaneCount`.
    Interval waveWidthsUnder(std::uint32_t guard);
    /// Whether the ranges show that a condition of the guard fails.
    bool rulesOut(std::uint32_t guard);

    /// Supposes a range for all the results of an instruction, or a width for the wave. Both come before any
    /// question.
    void suppose(Index index, Interval range) { supposed_.emplace_back(index, range); }
    void supposeWaveWidth(std::uint32_t width) { widths_ = Interval::exactly(width); }

private:
    static constexpr int deepest = 24;

    struct Question {
        Value value;
        /// One more than the guard.
        std::uint32_t under = 0;

        std::size_t hash(unsigned bits) const {
            return static_cast<std::size_t>(
                (std::uint64_t{under} << 32U | value.bits()) * 0x9E3779B97F4A7C15ULL >> (64 - bits));
        }
        explicit operator bool() const { return under != 0; }
        bool operator==(const Question&) const = default;
    };

    /// `left comparison right` holds.
    struct Constraint {
        Value left;
        Operator comparison = Operator::Equal;
        Value right;
    };

    Interval find(Value value, std::uint32_t guard, int depth);
    Interval compute(Value value, std::uint32_t guard, int depth);
    Interval ofInput(const ir::Input& input) const;
    Interval ofBinary(const Instruction& instruction, std::uint32_t guard, int depth);
    Interval ofCarry(Value value, int depth);
    Interval ofIntrinsic(const Instruction& instruction, Value value, std::uint32_t guard, int depth);
    Interval ofLoad(const Instruction& instruction);
    Interval ofChoice(const Instruction& select, std::uint32_t guard, int depth);
    Interval narrow(Interval range, Value value, std::span<const Constraint> constraints, std::uint32_t guard,
                    int depth);
    std::vector<Constraint> constraintsOf(std::span<const Condition> conditions) const;

    const Body& body_;
    const sema::EntryPoint& entry_;
    Interval widths_;
    std::vector<std::pair<Index, Interval>> supposed_;
    FlatMap<Question, std::optional<Interval>> known_;
    std::unordered_map<std::uint32_t, std::vector<Constraint>> constraints_;
    std::unordered_map<const sema::Variable*, Interval> tables_;
};

} // namespace clippy::analysis
