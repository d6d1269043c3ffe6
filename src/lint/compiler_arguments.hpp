#pragma once

#include "lint/shader_settings.hpp"

namespace clippy::lint {

/// Reads a DXC or FXC command line, whose paths are relative to `folder`. It skips whatever has no bearing on
/// linting. Throws `UsageError`.
ShaderSettings parseCompilerArguments(std::span<const std::string> arguments, std::string_view folder);

} // namespace clippy::lint
