#pragma once

#include "lint/unit_lint.hpp"

namespace clippy::lint {

/// Gives each finding that needs more than its file's plain settings the defines that it needs.
void nameNeededDefines(Session& session, std::span<UnitResult* const> units, unsigned threads);

} // namespace clippy::lint
