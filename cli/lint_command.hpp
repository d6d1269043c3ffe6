#pragma once

#include "arguments.hpp"

namespace clippy::cli {

/// Runs `lint` or `fix`, and returns the exit status.
int runLint(const Arguments& arguments);

} // namespace clippy::cli
