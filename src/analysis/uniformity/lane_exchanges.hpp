#pragma once

#include "analysis/uniformity/instance.hpp"

/// Agreement that lanes reach by passing values among them.
namespace clippy::analysis {

/// Whether an operation that ignores order, such as `max`, has combined a value from all four lanes of a
/// quad.
bool combinesWholeQuad(const Instance& instance, Value value);

/// Whether the values depend on the lane, but not on which of the group's waves it is in.
bool areAlikeInEveryWave(const Instance& instance, Values values);

/// Whether the condition says that as many lanes are active as the wave has.
bool showsWholeWave(const Body& body, Condition condition);

} // namespace clippy::analysis
