#pragma once

#include "findings/finding.hpp"
#include "sema/unit.hpp"

namespace clippy::lint {

/// Starts the one note a file that sums up what follows from a missing header.
inline constexpr std::string_view partlyAnalysed = "some code was not analysed";

struct ProblemFinding {
    FileRange at;
    Finding finding;
};

/// The unit's `clippy::` diagnostics. Those that follow from a missing include shrink to one note.
std::vector<ProblemFinding> describeProblems(const sema::Unit& unit, const SourceFile& mainFile,
                                             bool mayBeHeader);

} // namespace clippy::lint
