#pragma once

#include <string_view>

namespace clippy {

/// Matches a relative path against `*`, `**`, `?`, `[a-z]` and `{a,b}`.
bool globMatches(std::string_view pattern, std::string_view path);

/// As config files use it: a pattern with no slash matches at any depth, and a folder stands for all in it.
bool globCovers(std::string_view pattern, std::string_view path);

} // namespace clippy
