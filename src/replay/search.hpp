#pragma once

#include "replay/trial.hpp"

namespace clippy::replay {

/// Changes the inputs until the goal's fault happens, and keeps each change that gets the lanes nearer to it.
/// Takes what it uses from `steps`. `file` is the finding's.
Replay search(const Subject& subject, const Goal& goal, const Options& options, std::string_view file,
              std::uint64_t& steps);

/// Why a run could not go on.
std::string describeUnsupported(const Subject& subject, const Instruction& instruction);

} // namespace clippy::replay
