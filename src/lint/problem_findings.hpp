#pragma once

#include "dialects/plan.hpp"

namespace clippy::lint {

struct ProblemFinding {
    FileRange at;
    Finding finding;
};

/// The unit's `clippy::` diagnostics. Those that follow from one cause, such as a missing include, shrink to
/// a note.
std::vector<ProblemFinding> describeProblems(SourceCache& cache, const sema::Unit& unit, const Job& job);

/// "`a`, `b`, `c` and 4 more"
std::string listSubjects(std::span<const std::string> subjects);

inline constexpr std::string_view helpWithUnknownNames =
    "if your build supplies these, give them as `defines` or in a `prelude` file under `[shader]` in the "
    "config; what depends on them, such as a race in a group of unknown size, is not checked";

} // namespace clippy::lint
