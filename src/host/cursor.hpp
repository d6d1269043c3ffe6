#pragma once

#include "host/symbols.hpp"

#include <deque>

namespace clippy::host {

/// Reads a declaration's tokens with the project's macros expanded. One whose definitions differ stays a
/// word.
class Cursor {
public:
    /// `pasted` keeps the words that `##` makes.
    Cursor(Symbols& symbols, Site site, Tokens tokens, std::deque<std::string>& pasted);

    /// An `End` token past the last.
    const Token& peek();
    Token take();
    /// The bracket that comes next, and all through its partner.
    std::vector<Token> takeGroup();
    /// Likewise, but with no macro expanded.
    std::vector<Token> takeRawGroup();
    std::vector<Token> takeRest();

private:
    bool expand();
    std::vector<Token> substitute(Tokens body, Tokens parameters, const std::vector<Tokens>& arguments);

    Symbols& symbols_;
    Site site_;
    std::deque<std::string>& pasted_;
    /// The next token is the last.
    std::vector<Token> ahead_;
    bool isExpanded_ = false;
    std::size_t expandedTokens_ = 0;
};

} // namespace clippy::host
