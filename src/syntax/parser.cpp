#include "syntax/parser.hpp"

#include "support/limits.hpp"
#include "support/scoped.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::syntax {

Parser::Nesting::Nesting(Parser& parser) : parser_(parser) {
    if (parser.depth_ >= limits::nesting)
        parser.exceed("brackets and blocks nest", limits::nesting);
    ++parser.depth_;
}

Parser::Parser(const TokenStream& stream, Arena& arena, NameTable& names, Problems& problems)
    : stream_(stream), tokens_(stream.tokens.data()), arena_(arena), names_(names), problems_(problems),
      end_(static_cast<std::uint32_t>(stream.tokens.size() - 1)) {
    constexpr std::size_t tokensForEachName = 64;
    uses_.reserve(std::min<std::size_t>(end_ / tokensForEachName, 8192));
    for (const std::string_view name : {"vector", "matrix", "RayQuery"})
        uses_[names.intern(name)] = {true, true};
}

Tree Parser::parseUnit(std::span<const UnnamedDeclaration> unnamed) {
    const ScopedValue skipped(unnamed_, unnamed);
    const List<Decl> declarations = parseDeclarations(false);
    return {declarations, arena_.copy(compiledShaders_)};
}

const Stmt* Parser::parseBody(const FunctionDecl& function) {
    const ScopedValue cursor(at_, function.body.first);
    const ScopedValue end(end_, function.body.last + 1);
    const ScopedValue body(body_, function.body.first);
    for (const Parameter& parameter : function.parameters)
        if (parameter.declarator.name)
            uses_[parameter.declarator.name].localIn = body_;
    return parseStatement();
}

bool Parser::take(TokenKind kind) {
    if (peek() != kind)
        return false;
    ++at_;
    return true;
}

void Parser::expect(TokenKind kind, std::string_view spelling) {
    if (!take(kind))
        fail(fmt::format("`{}`", spelling));
}

/// A semicolon left off the end of a line costs neither this statement nor the next.
void Parser::expectSemicolon() {
    if (take(TokenKind::Semicolon))
        return;
    if (!token(at_).has(Token::StartsLine) && peek() != TokenKind::RightBrace)
        fail("`;`");
    if (looksLikeUnknownMacro(at_ - 1))
        return reportUnknownMacro(at_ - 1);
    report(Problem::Kind::Parse, at_ - 1, fmt::format("expected `;` after `{}`", token(at_ - 1).text.text()));
}

Name Parser::expectName() {
    if (!token(at_).isName())
        fail("a name");
    return tokens_[at_++].text;
}

void Parser::reportExpected(std::string_view what) {
    // A macro that a missing define or header would have supplied explains an error at or just after it.
    std::uint32_t before = at_;
    while (before > start_ && at_ - before < 2 && !looksLikeUnknownMacro(before))
        --before;
    if (looksLikeUnknownMacro(before))
        return reportUnknownMacro(before);
    for (before = start_; before < at_; ++before)
        if (kindAt(before + 1) == TokenKind::LeftParen && looksLikeUnknownMacro(before) &&
            matching(before + 1) + 1 >= at_)
            return reportUnknownMacro(before);

    constexpr std::size_t longestQuoted = 40;
    const std::string found = peek() == TokenKind::End
                                  ? (body_ != 0 ? "the end of the function" : "the end of the file")
                                  : fmt::format("`{}`", token(at_).text.text().substr(0, longestQuoted));
    report(Problem::Kind::Parse, peek() == TokenKind::End && end_ > 0 ? end_ - 1 : at_,
           fmt::format("expected {}, found {}", what, found));
}

void Parser::fail(std::string_view what) {
    reportExpected(what);
    throw SyntaxError();
}

void Parser::exceed(std::string_view what, int limit) const {
    throw LimitExceeded(stream_.shown(std::min(at_, end_)), fmt::format("{} more than {} deep", what, limit));
}

void Parser::countNodes(std::size_t count) {
    if (!nodes_.spend(count))
        throw LimitExceeded(stream_.shown(std::min(at_, end_)),
                            fmt::format("its syntax tree has more than {} nodes", limits::syntaxNodes));
}

void Parser::report(Problem::Kind kind, std::uint32_t at, std::string message, std::string help) {
    if (std::exchange(lastError_, at) == at || problems_.size() > limits::problemsPerFile)
        return;
    bool involvesUnknownName = false;
    for (std::uint32_t index = start_; index <= at && index < end_ && !involvesUnknownName; ++index)
        involvesUnknownName = isUndeclared(index) && kindAt(index - 1) != TokenKind::Dot &&
                              kindAt(index - 1) != TokenKind::NumericType;
    problems_.push_back(
        {.kind = kind,
         .at = stream_.shown(at),
         .position = at,
         .message = std::move(message),
         .help = std::move(help),
         .involvesUnknownName = involvesUnknownName,
         .subject = std::string(kind == Problem::Kind::Unresolved ? token(at).text.text() : "")});
}

bool Parser::isUndeclared(std::uint32_t index) const {
    if (kindAt(index) != TokenKind::Identifier)
        return false;
    const NameUse use = uses_.get(tokens_[index].text);
    return !use.type && !use.value && (body_ == 0 || use.localIn != body_);
}

bool Parser::looksLikeUnknownMacro(std::uint32_t index) const {
    constexpr std::size_t shortestMacro = 3;
    if (kindAt(index) != TokenKind::Identifier)
        return false;
    const std::string_view text = tokens_[index].text.text();
    const bool isSemantic =
        index > 0 && kindAt(index - 1) == TokenKind::Colon && kindAt(index + 1) != TokenKind::LeftParen;
    return text.size() >= shortestMacro && std::none_of(text.begin(), text.end(), isLower) && !isSemantic &&
           isUndeclared(index);
}

void Parser::reportUnknownMacro(std::uint32_t index) {
    report(Problem::Kind::Unresolved, index,
           fmt::format("`{}` looks like a macro, but is not defined", token(index).text.text()),
           "define it with `-D` or under `[shader] defines`, or include the header that has it");
}

void Parser::skipUnknownMacro() {
    reportUnknownMacro(at_++);
    if (peek() == TokenKind::LeftParen)
        skipBalanced();
}

/// The bracket that closes the one at `open`, or `end_`.
std::uint32_t Parser::matching(std::uint32_t open) const {
    const TokenKind left = kindAt(open);
    const auto right = static_cast<TokenKind>(static_cast<int>(left) + 1);
    int depth = 0;
    for (std::uint32_t index = open; index < end_; ++index) {
        const TokenKind kind = tokens_[index].kind();
        depth += static_cast<int>(kind == left) - static_cast<int>(kind == right);
        if (depth == 0)
            return index;
    }
    return end_;
}

void Parser::skipBalanced() {
    const std::uint32_t close = matching(at_);
    if (close == end_) {
        report(Problem::Kind::Parse, at_, fmt::format("this `{}` is never closed", token(at_).text.text()));
        ++at_;
        throw SyntaxError();
    }
    at_ = close + 1;
}

/// Skips the rest of the statement or declaration that began at `start`.
void Parser::recover(std::uint32_t start) {
    halfClosed_ = false;
    int braces = 0;
    for (std::uint32_t index = start; index < at_; ++index)
        braces += static_cast<int>(kindAt(index) == TokenKind::LeftBrace) -
                  static_cast<int>(kindAt(index) == TokenKind::RightBrace);
    // The semicolons in a `for` header don't end the statement.
    if (kindAt(start) == TokenKind::For && kindAt(start + 1) == TokenKind::LeftParen &&
        matching(start + 1) != end_)
        at_ = std::max(at_, matching(start + 1));
    for (; peek() != TokenKind::End; ++at_) {
        const TokenKind kind = peek();
        if (kind == TokenKind::RightBrace && braces <= 0 && at_ > start)
            return;
        if (body_ == 0 && braces <= 0 && at_ > start &&
            (token(at_).isWord() || kind == TokenKind::LeftBracket) && startsUnindentedLine(at_))
            return;
        braces +=
            static_cast<int>(kind == TokenKind::LeftBrace) - static_cast<int>(kind == TokenKind::RightBrace);
        if (braces <= 0 &&
            (kind == TokenKind::Semicolon || (kind == TokenKind::RightBrace && peek(1) != TokenKind::Else))) {
            ++at_;
            return;
        }
    }
}

bool Parser::startsUnindentedLine(std::uint32_t index) const {
    return token(index).has(Token::StartsLine) && !token(index).has(Token::AfterSpace);
}

} // namespace clippy::syntax
