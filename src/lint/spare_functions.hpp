#pragma once

#include "lint/unit_lint.hpp"

namespace clippy::lint {

/// Lints a header alone, for the slips in those of its functions that no includer calls. `called` holds the
/// others. Alone it may lack names and defines, so only findings that need no context are kept.
UnitResult lintSpareFunctions(Session& session, const Job& job, std::span<const FileRange> called);

} // namespace clippy::lint
