#pragma once

#include "source/target.hpp"

#include <span>
#include <string>

namespace clippy {

/// The `#define` lines that come before a unit: DXC's own macros, then the user's `NAME[=VALUE]`.
std::string predefinedMacros(const Target& target, std::span<const std::string> defines);

} // namespace clippy
