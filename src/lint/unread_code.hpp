#pragma once

#include "findings/finding.hpp"

namespace clippy::lint {

/// Takes the diagnostics of unread code out of `findings`, which must be sorted, and gives one for each
/// cause. Those of the files that the user named stay apart.
std::vector<Finding> takeCauses(std::vector<Finding>& findings);

/// Keeps a first screen for the findings: past a few, the smallest causes of unknown names become one note.
std::vector<Finding> shortenCauses(std::vector<Finding> causes);

} // namespace clippy::lint
