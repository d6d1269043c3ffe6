#pragma once

#include "ir/body.hpp"

#include <functional>

/// Walks along data flow.
namespace clippy::analysis {

using ir::Body;
using ir::Index;
using ir::Instruction;
using ir::Op;
using ir::Value;
using ir::Values;
using sema::Builtin;
using sema::Operator;
using sema::Role;

/// What a walk does at a value.
enum class Walk : std::uint8_t { Continue, Prune, Stop };

/// Visits `values` and what they are computed from, each once. Returns the value at which `visit` stopped it.
/// It gives up after a few thousand. For a plain yes or no, `BodyQueries::dependsOn` is exact and faster.
std::optional<Value> walkBack(const Body& body, Values values, const std::function<Walk(Value)>& visit);

/// The first instruction behind `values` that `matches`, or 0.
Index findSource(const Body& body, Values values, const std::function<bool(const Instruction&)>& matches);

bool isComputedFrom(const Body& body, Values values, Index source);

inline bool countsActiveLanes(const Body& body, const Instruction& instruction) {
    return (instruction.is(Builtin::WaveBallot) || instruction.is(Builtin::WaveCountBits)) &&
           body.integer(body.operand(instruction, 0)) == 1;
}

/// A condition with `&&`, `||` and `!` taken apart.
struct Condition {
    Value value;
    bool holds = true;
    /// The `If` that tests it, or 0.
    Index branch = 0;
};

/// Appends the simple conditions that must hold if `condition` does.
void splitCondition(const Body& body, Condition condition, std::vector<Condition>& out);

/// All that is known under a guard, innermost first.
std::vector<Condition> conditionsOf(const Body& body, std::uint32_t guard);

/// The conditions of a guard as they were written, innermost first.
std::vector<Value> testsOf(const Body& body, std::uint32_t guard);

/// For each instruction, those that use it.
class Uses {
public:
    struct Use {
        Index user = 0;
        std::uint32_t operand = 0;
    };

    explicit Uses(const Body& body);

    /// Only uses that have some effect in the end are listed.
    std::span<const Use> of(Index index) const {
        return std::span(uses_).subspan(first_[index], first_[index + 1] - first_[index]);
    }
    bool isLive(Index index) const { return live_[index] != 0; }

    /// Visits each use of `start`, and of each user for which `visit` says `Continue`. True if it was
    /// stopped.
    bool walkForward(Index start, const std::function<Walk(Use)>& visit) const;

private:
    std::vector<std::uint8_t> live_;
    std::vector<std::uint32_t> first_;
    std::vector<Use> uses_;
};

} // namespace clippy::analysis
