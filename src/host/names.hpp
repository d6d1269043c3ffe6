#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace clippy::host {

/// In lower case and without underscores.
std::string plainName(std::string_view name);
/// Likewise, and without prefixes that tell its scope or type: `g_f3EyePos` and `m_eye_pos` give `eyepos`.
std::string bareName(std::string_view name);
/// Whether a member is there only to take room.
bool isPadding(std::string_view name);
/// A file's name without its folders and extensions.
std::string_view stemOf(std::string_view path);

/// A digest that ignores letter case and underscores.
using Key = std::uint64_t;
Key keyOf(std::string_view name);
/// That of `bareName`.
Key bareKeyOf(std::string_view name);

} // namespace clippy::host
