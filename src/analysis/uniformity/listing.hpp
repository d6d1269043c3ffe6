#pragma once

#include "sema/unit.hpp"

namespace clippy::analysis {

/// The IR of the unit's entry points and uncalled functions, with the scope of each value, and of the flow
/// where that is narrower than a group.
std::string listWithScopes(const sema::Unit& unit);

} // namespace clippy::analysis
