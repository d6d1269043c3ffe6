#pragma once

#include <string>
#include <string_view>

/// Keeps text from a user's files from driving a terminal, or from giving commands to a CI runner.
namespace clippy::report {

/// Replaces control characters, invalid UTF-8 and the bracket of a command such as `##[error]`.
std::string printable(std::string_view text);

/// The same for a path that starts a line, where `::` would open a command.
std::string printablePath(std::string_view path);

/// Escapes those characters in JSON text, which keeps its meaning.
std::string escapeInJson(std::string_view json);

inline constexpr std::size_t tabWidth = 4;

} // namespace clippy::report
