#pragma once

#include "sema/unit.hpp"

namespace clippy::lint {

/// Spells out a unit's entry points and checked functions, with the variables and types that they use and the
/// place of each. Two permutations of one plan with equal lists differ only in code that never runs.
std::vector<std::uint64_t> describeCheckedCode(const sema::Unit& unit);

} // namespace clippy::lint
