#pragma once

#include "analysis/uniformity/instance.hpp"

namespace clippy::analysis {

/// Finds results that agree although their operands vary: `id / 64` in a group of 64, `id + 4 > id`, or the
/// counter of a loop that strides by the group's size. Sums of what the host gives are taken not to overflow.
class IdArithmetic {
public:
    explicit IdArithmetic(const Instance& instance)
        : instance_(instance), body_(instance.body), forms_(instance.queries.forms) {}

    static bool appliesTo(const Instruction& instruction) {
        if (instruction.is(Op::Binary))
            return sema::isInteger(instruction.operandKind()) ||
                   (sema::isFloat(instruction.operandKind()) && sema::isComparison(instruction.operation));
        return (instruction.is(Op::Convert) && !sema::isFloat(instruction.kind)) ||
               instruction.is(Builtin::Floor);
    }

    /// `plain` is the fact that the operands alone give.
    Fact refine(Index index, const Instruction& instruction, const Fact& plain);

    /// Whether the sign of `form` is the same throughout each aligned run of `lanes` threads.
    bool signAgreesInRuns(const Affine& form, std::int64_t lanes);

    std::size_t lateReads() const { return lateReads_; }

private:
    /// A form as the threads of one scope see it: a multiple of `modulus` that they share, plus a part within
    /// `spread`.
    struct Split {
        std::int64_t modulus = 0;
        Interval spread;
        Fact shared;
    };

    Fact ofComparison(const Instruction& instruction, const Fact& plain);
    Fact ofQuotient(const Instruction& instruction, std::int64_t divisor, const Fact& plain);
    Fact ofShuffledQuotient(const Affine& form, std::int64_t divisor, const Fact& plain);
    Fact ofScaledPosition(const Instruction& instruction, const Fact& plain) const;
    Fact ofDifference(const Fact& plain);
    /// The widest scope across which `form / divisor` agrees for each offset. A divisor of 0 asks for the
    /// sign.
    Fact widest(const Affine& form, std::int64_t divisor, std::initializer_list<int> offsets,
                const Fact& plain);
    /// Unless `flatRun` is 0, the scope's threads are taken to lie in an aligned run of that many flat
    /// indices.
    Split split(const Affine& form, Scope scope, std::int64_t flatRun);
    bool isPlane() const;
    std::int64_t quadRun() const;
    Interval rangeOf(Symbol symbol) const;
    bool isNonNegative(const Affine& form) const;
    bool mayOverflow(const Affine& form, ScalarKind kind) const;
    /// The multiple of the thread's flat index that the form holds, if its thread ids make up one.
    std::int64_t flatMultiple(const Affine& form) const;
    bool isLaneCount(Value value) const;
    Fact waveNumber(const Affine& form, const Fact& plain);

    const Instance& instance_;
    const Body& body_;
    AffineForms& forms_;
    Index current_ = 0;
    std::size_t lateReads_ = 0;
};

} // namespace clippy::analysis
