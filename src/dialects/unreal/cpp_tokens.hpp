#pragma once

#include "preprocess/token.hpp"

/// As much of C++ as the shader macros need.
namespace clippy::unreal {

using Tokens = std::span<const Token>;

/// The arguments of the call that `tokens` start with. None if it is not closed soon.
std::vector<Tokens> argumentsOf(Tokens tokens);
/// The text of `"text"` or `TEXT("text")`; or empty.
std::string stringIn(Tokens tokens);
/// How many tokens lead up to the end of the first block, or to a `;` before it.
std::size_t lengthThroughBraces(Tokens tokens);

} // namespace clippy::unreal
