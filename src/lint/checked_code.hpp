#pragma once

#include "sema/unit.hpp"

namespace clippy::lint {

using CheckedCode = std::vector<std::uint32_t>;

/// Spells out a unit's entry points and checked functions, with the variables and types that they use and the
/// place of each. Two permutations of one plan with equal lists differ only in code that never runs.
CheckedCode describeCheckedCode(const sema::Unit& unit);

} // namespace clippy::lint
