#pragma once

#include "arguments.hpp"

namespace clippy::cli {

/// Runs `lint`, `fix`, `coverage` or `replay`, and returns the exit status.
int runLint(const Arguments& arguments);

} // namespace clippy::cli
