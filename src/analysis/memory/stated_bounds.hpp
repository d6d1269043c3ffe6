#pragma once

#include "analysis/uniformity/instance.hpp"

/// Holds an index that comes from data against the limit that the shader itself puts on it. No one writes a
/// mask, a clamp or a test for a value that never gets there, so the limit is taken to be reached.
namespace clippy::analysis {

struct StatedBound {
    std::int64_t highest = 0;
    /// The mask, clamp or comparison that states it.
    Index at = 0;
};

/// The limit, if it lets the index of a `Subscript` leave its array in a way that looks like a slip.
std::optional<StatedBound> findStatedOverrun(const Instance& instance, const Instruction& subscript);

/// The comparison of the guard that lets `index` be as large as `count`, if none keeps it below; or 0.
Index findInclusiveBound(const Body& body, Value index, std::uint32_t guard,
                         const std::function<bool(Value count)>& isCount);

} // namespace clippy::analysis
