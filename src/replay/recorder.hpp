#pragma once

#include "replay/trial.hpp"

namespace clippy::replay {

/// Runs a scene again, and keeps the lines round its marks. `file` is the finding's.
Grid record(const Subject& subject, const Evidence& evidence, Scene scene, std::string_view file);

} // namespace clippy::replay
