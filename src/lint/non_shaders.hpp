#pragma once

#include "sema/unit.hpp"

/// Files with a shader's extension that no compiler ever sees as they stand. Each function gives the place
/// that shows it, and nothing for a unit that merely has errors.
namespace clippy::lint {

/// A slot such as `{Name}`, `$splice`, `%name%` or `@1`, where the main file has a problem.
std::optional<FileRange> findTemplateSlot(SourceCache& cache, const sema::Unit& unit);

/// A statement outside any function, in a main file with no entry point whose braces match.
std::optional<FileRange> findLooseStatement(const sema::Unit& unit);

} // namespace clippy::lint
