#pragma once

#include "analysis/uniformity/instance.hpp"

namespace clippy::analysis {

/// The jumps that leave a loop.
std::vector<Index> exitsOf(const Instance& instance, Index loop);

/// How many times the body runs, for a loop whose only exit tests a counter with a constant start, step and
/// bound.
std::optional<std::int64_t> tripCount(const Instance& instance, Index loop);

/// Whether the values are the same in every iteration.
bool areInvariant(const Body& body, Values values, Index loop);

} // namespace clippy::analysis
