#pragma once

#include "analysis/uniformity/instance.hpp"

namespace clippy::analysis {

/// A set of a small automaton's states, a bit each. Every path starts in state 1.
using States = std::uint8_t;

/// The states that some path can be in just before each instruction, where `step` gives those after one.
/// Calls are inlined, so this sees through helpers. Paths that contradict `assumed` are left out. Nothing if
/// the body holds code that could do anything.
std::optional<std::vector<States>> followPaths(const Instance& instance,
                                               const std::function<States(Index, States)>& step,
                                               std::span<const Condition> assumed = {});

/// How often a path has passed some kind of instruction.
inline constexpr States never = 1;
inline constexpr States once = 2;
inline constexpr States repeatedly = 4;

std::optional<std::vector<States>> countCalls(const Instance& instance, Builtin id);

/// The calls of `origin` that an object's value may come from, through its updates and any joins.
std::vector<Index> originsOf(const Body& body, Value object,
                             const std::function<bool(const Instruction&)>& isOrigin);

} // namespace clippy::analysis
