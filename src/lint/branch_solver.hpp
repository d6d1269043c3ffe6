#pragma once

#include "dialects/plan.hpp"

namespace clippy::lint {

/// The fewest defines that make an inactive branch the one that its conditional takes. Nothing if the source
/// itself rules the branch out, or if only another compiler or platform takes it.
std::optional<Choices> solveBranch(const InactiveBranch& branch, NameTable& names);

} // namespace clippy::lint
