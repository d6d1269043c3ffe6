#pragma once

#include "analysis/uniformity/id_arithmetic.hpp"

namespace clippy::analysis {

/// Narrows `fact` to what is known of `operand`.
inline void absorb(Fact& fact, const Instance& instance, Value operand) {
    const Fact& other = instance.fact(operand);
    fact.isUnknown = fact.isUnknown || other.isUnknown;
    if (other.scope >= fact.scope)
        return;
    fact.scope = other.scope;
    fact.reason = Fact::Reason::Operand;
    fact.cause = operand.index();
}

/// How widely a stage input agrees.
Scope scopeOfInput(const ir::Input& input, const sema::EntryPoint& entry);

/// Gives the scope of an instruction's result from those of its operands. Control flow is not its concern.
class ValueScopes {
public:
    /// `hasOtherBodies`: code that this body does not show may write memory too.
    ValueScopes(const Instance& instance, bool hasOtherBodies)
        : instance_(instance), body_(instance.body), ids_(instance), hasOtherBodies_(hasOtherBodies) {}

    Fact of(Index index, const Instruction& instruction);

    /// How often it has used the fact of a later instruction, which a loop's next pass may change.
    std::size_t lateReads() const { return ids_.lateReads(); }

private:
    Fact ofOperands(Values operands) const;
    Fact ofSource(Scope scope, std::uint32_t guard = 0) const;
    Fact widenByExchange(Index index, Fact fact) const;
    Value chosenIf(Value value, Value condition, bool holds) const;
    Value chosenUnder(Value value, std::uint32_t guard) const;
    Fact ofLogic(const Instruction& instruction) const;
    Fact ofIntrinsic(const Instruction& instruction) const;
    Fact ofLoad(Index index, const Instruction& instruction);
    /// Whether some threads could be at one access while others are at the other: nothing if that can't be
    /// told.
    std::optional<bool> mayOverlap(Index first, Index second) const;
    /// Whether the two touch the same cell: nothing if that can't be told.
    std::optional<bool> touchSameCell(const Instruction& load, const Instruction& store) const;

    const Instance& instance_;
    const Body& body_;
    IdArithmetic ids_;
    bool hasOtherBodies_;
    bool readsAcrossQuads_ = false;
    std::optional<std::unordered_map<const sema::Variable*, std::vector<Index>>> writesByRoot_;
};

} // namespace clippy::analysis
