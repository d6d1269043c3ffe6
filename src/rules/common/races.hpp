#pragma once

#include "rules/frame/context.hpp"

/// What the rules on memory accesses share.
namespace clippy::rules {

inline const ir::Access& accessAt(const Instance& instance, Index index) {
    return instance.body.access(instance.body[index]);
}

/// Reports at the later access, with the two threads as a witness.
Report& reportRace(Context& context, const Instance& instance, const analysis::Race& race);

/// Notes what a finding took for granted. One that rests on numbers of the linter's choosing is at most a
/// warning.
Report& noteWitness(Report& report, const Instance& instance, const analysis::Witness& witness);

/// Whether the fault comes of a wave width that is built in, which `wavesize-attribute-missing` reports.
inline bool needsOneWidth(const Instance& instance, const analysis::Witness& witness) {
    return witness.safeWidth != 0 && instance.entry.minWaveSize == 0;
}

/// Whether two other groups meet at the same two accesses, so that no barrier would mend the race.
bool spansGroups(const analysis::MemoryFindings& findings, const analysis::Race& race);

std::string_view verbOf(const Instruction& access);

/// The first of the races that the same missing barrier, or the same trust in lockstep, brings about.
const analysis::Race& firstOfCause(const Instance& instance, std::span<const analysis::Race> races,
                                   const analysis::Race& race);

/// The groupshared variables that an entry point touches, each with its first access, in that order.
std::vector<std::pair<const sema::Variable*, const Instruction*>> groupSharedVariables(const Instance& root);

/// Whether the value is computed from the id of the thread's group, or from its dispatch id.
bool dependsOnGroupId(const Instance& instance, Values values);

inline bool readsGroupShared(const Body& body, const Instruction& source) {
    return source.is(Op::Load) && body.access(source).space == Space::GroupShared;
}

/// The variable that a `Subscript` indexes, if it is a mesh shader's output array.
const sema::Variable* meshOutputOf(const Instruction& subscript);

} // namespace clippy::rules
