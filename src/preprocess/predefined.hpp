#pragma once

#include "source/target.hpp"

#include <span>
#include <string>

namespace clippy {

inline constexpr std::string_view commandLineName = "<command line>";

/// Of `NAME` or `NAME=VALUE`.
inline std::string_view nameOfDefine(std::string_view define) {
    return define.substr(0, define.find('='));
}

/// The `#define` lines that come before a unit: DXC's own macros, then the user's `NAME[=VALUE]`.
std::string predefinedMacros(const Target& target, std::span<const std::string> defines);

} // namespace clippy
