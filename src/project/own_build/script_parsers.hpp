#pragma once

#include "project/own_build/script.hpp"

/// Each throws `Fault`.
namespace clippy::own_build {

/// A command is one word, its whole line, since cmd expands variables before it splits.
Steps parseBatch(std::string_view text);
/// An arm of a `case` is a branch whose words are `case`, the subject and the patterns. A subshell stands
/// between the commands `(` and `)`.
Steps parseShell(std::string_view text);
/// Whatever stands in brackets is part of one word.
Steps parsePowerShell(std::string_view text);

} // namespace clippy::own_build
