#pragma once

#include "settings/shader_settings.hpp"

namespace clippy {

/// Reads a DXC or FXC command line, whose paths are relative to `folder`. It skips whatever has no bearing on
/// linting. Throws `UsageError`.
ShaderSettings parseCompilerArguments(std::span<const std::string> arguments, std::string_view folder);

} // namespace clippy
