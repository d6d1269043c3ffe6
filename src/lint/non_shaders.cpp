#include "lint/non_shaders.hpp"

#include <algorithm>

namespace clippy::lint {
namespace {

bool isSlotAt(std::span<const Token> tokens, std::size_t at) {
    const Token& first = tokens[at];
    if (first.isWord())
        return first.text.text().find('$') != std::string_view::npos;
    if (at + 2 >= tokens.size())
        return false;
    const Token& name = tokens[at + 1];
    const Token& last = tokens[at + 2];
    if (name.has(Token::AfterSpace) || name.has(Token::StartsLine) ||
        !(name.isWord() || name.is(TokenKind::Number)))
        return false;
    if (first.text == "@")
        return first.has(Token::StartsLine) || last.text == "@";
    // `= {0}` is an initializer.
    const bool isList = at > 0 &&
                        (tokens[at - 1].is(TokenKind::Assign) || tokens[at - 1].is(TokenKind::Comma)) &&
                        name.is(TokenKind::Number);
    const bool isBraced = first.is(TokenKind::LeftBrace) && last.is(TokenKind::RightBrace) && !isList;
    return !last.has(Token::AfterSpace) &&
           (isBraced || (first.is(TokenKind::Percent) && last.is(TokenKind::Percent) &&
                         (first.has(Token::AfterSpace) || first.has(Token::StartsLine))));
}

} // namespace

std::optional<FileRange> findTemplateSlot(SourceCache& cache, const sema::Unit& unit) {
    for (const Problem& problem : unit.problems) {
        const SourceFile* file = problem.at.file;
        const bool couldBeSlot =
            problem.kind == Problem::Kind::Parse || problem.subject.find('$') != std::string::npos;
        if (file != unit.stream.mainFile || !couldBeSlot)
            continue;
        const std::vector<Token>& tokens = cache.lexed(*file).tokens;
        const auto here = static_cast<std::size_t>(
            std::ranges::lower_bound(tokens, problem.at.begin, {}, &Token::offset) - tokens.begin());
        // The parser may get a token or two into the slot, or past it.
        constexpr std::size_t reach = 3;
        for (std::size_t at = here - std::min(here, reach); at <= here + 1 && at < tokens.size(); ++at)
            if (isSlotAt(tokens, at))
                return FileRange{file, tokens[at].offset, tokens[at].offset + tokens[at].location().length};
    }
    return std::nullopt;
}

std::optional<FileRange> findLooseStatement(const sema::Unit& unit) {
    const auto loose = std::ranges::find_if(unit.problems, [&](const Problem& problem) {
        return problem.isLooseStatement && problem.at.file == unit.stream.mainFile;
    });
    if (loose == unit.problems.end() || !unit.program.entryPoints.empty())
        return std::nullopt;
    // A brace too many or too few leaves statements outside their function too, and is an error.
    int depth = 0;
    for (const Token& token : unit.stream.tokens)
        if ((depth += static_cast<int>(token.is(TokenKind::LeftBrace)) -
                      static_cast<int>(token.is(TokenKind::RightBrace))) < 0)
            break;
    return depth == 0 ? std::optional(loose->at) : std::nullopt;
}

} // namespace clippy::lint
