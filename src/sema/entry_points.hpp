#pragma once

#include "sema/checker.hpp"
#include "sema/unit.hpp"

namespace clippy::sema {

/// Checks the functions of the main file and all that they reach, then fills in `program.entryPoints`:
/// those in `named`, or else every function that shows itself to be one.
void findEntryPoints(Checker& checker, const syntax::Tree& tree, const UnitOptions& options, Unit& unit);

} // namespace clippy::sema
