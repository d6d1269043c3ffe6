#include "dialects/unreal/cpp_tokens.hpp"

#include <algorithm>

namespace clippy::unreal {

std::vector<Tokens> argumentsOf(Tokens tokens) {
    constexpr std::size_t longestCall = 256;
    std::vector<Tokens> arguments;
    int depth = 0;
    for (std::size_t at = 2, first = 2; at < std::min(tokens.size(), longestCall); ++at) {
        const bool closes = tokens[at].is(TokenKind::RightParen);
        if (depth == 0 && (closes || tokens[at].is(TokenKind::Comma))) {
            arguments.push_back(tokens.subspan(first, at - first));
            first = at + 1;
        }
        depth += tokens[at].is(TokenKind::LeftParen) ? 1 : closes ? -1 : 0;
        if (depth < 0)
            return arguments;
    }
    return {};
}

std::string stringIn(Tokens tokens) {
    if (tokens.size() == 4 && tokens[0].text == "TEXT")
        tokens = tokens.subspan(2, 1);
    if (tokens.size() != 1 || !tokens[0].is(TokenKind::String))
        return {};
    const std::string_view quoted = tokens[0].text.text();
    return std::string(quoted.substr(1, quoted.size() - 2));
}

std::size_t lengthThroughBraces(Tokens tokens) {
    int depth = 0;
    for (std::size_t at = 0; at < tokens.size(); ++at) {
        depth += tokens[at].is(TokenKind::LeftBrace) ? 1 : tokens[at].is(TokenKind::RightBrace) ? -1 : 0;
        if (depth <= 0 && (tokens[at].is(TokenKind::RightBrace) || tokens[at].is(TokenKind::Semicolon)))
            return at + 1;
    }
    return tokens.size();
}

} // namespace clippy::unreal
