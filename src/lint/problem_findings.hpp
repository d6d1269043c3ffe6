#pragma once

#include "lint/finding.hpp"
#include "sema/unit.hpp"

namespace clippy::lint {

struct ProblemFinding {
    FileRange at;
    Finding finding;
};

/// The unit's `clippy::` diagnostics. Those that follow from a missing include shrink to one note.
std::vector<ProblemFinding> describeProblems(const sema::Unit& unit, const SourceFile& mainFile);

} // namespace clippy::lint
