#pragma once

#include "settings/compiler_arguments.hpp"

namespace clippy {

/// Whether a line that names no compiler has a flag that only `slangc` takes.
bool hasSlangcFlag(std::span<const std::string> arguments);

/// Reads what follows `slangc`. Throws `UsageError`.
CompilerLine parseSlangcLine(std::span<const std::string> arguments, std::string_view folder);

} // namespace clippy
