#pragma once

#include "analysis/uniformity/instance.hpp"

#include <set>

/// Picks the instructions that walks watch. Each list is sorted.
namespace clippy::analysis {

/// The accesses that could race, the barriers between them, and the subscripts and lane reads that could
/// leave their range.
std::vector<Index> targetsOf(const Instance& instance);

/// Of the accesses to one kind of memory whose addresses stayed `open`, those that a trial could find at
/// fault.
std::vector<Index> worthTrying(const Instance& instance, ir::Space space, const std::set<Index>& open);

/// The targets that such a trial needs: the accesses to the same variables, and the barriers.
std::vector<Index> targetsOfTrial(const Instance& instance, std::span<const Index> targets,
                                  std::span<const Index> tried);

/// Whether the address is a wave's running sum, with no data in it but what was summed.
bool isPlacedByWavePrefix(const Instance& instance, const Instruction& access);

/// The axes along which the kernel tells groups apart.
std::vector<std::uint32_t> groupAxesOf(const Instance& instance);

/// Whether it reads the id of its group, or two ids that differ by that.
bool knowsItsGroup(const Instance& instance);

/// Whether the kernel shows that it is not meant to run as a single group.
bool runsAsManyGroups(const Instance& instance);

} // namespace clippy::analysis
