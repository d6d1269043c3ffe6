#pragma once

#include "preprocess/token.hpp"

#include <optional>
#include <vector>

namespace clippy {

struct Comment {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
};

struct LexedText {
    /// Closed by an `End` token.
    std::vector<Token> tokens;
    std::vector<Comment> comments;
    std::optional<std::uint32_t> unterminatedComment;
};

/// Never fails: what it can't read becomes an `Invalid` token, which is an error only in active code.
LexedText lex(std::string_view text, NameTable& names);

/// The value of a character literal, given with its quotes.
std::uint32_t characterValue(std::string_view literal);

} // namespace clippy
