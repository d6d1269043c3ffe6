#include "support/limits.hpp"
#include "support/scoped.hpp"
#include "syntax/parser.hpp"

namespace clippy::syntax {

const Stmt* Parser::parseStatement() {
    const Nesting nesting(*this);
    const ScopedValue start(start_, at_);
    countNodes(2);
    auto* stmt = arena_.make<Stmt>();
    try {
        parseStatementInto(*stmt);
    } catch (const SyntaxError&) {
        recover(start_);
        // The invalid expression tells later stages that code is missing here.
        *stmt = {};
        stmt->kind = Stmt::Kind::Expression;
        stmt->value = makeExpr(Expr::Kind::Invalid, start_, List<Expr>());
    }
    stmt->range = rangeFrom(start_);
    return stmt;
}

/// `MACRO` or `MACRO(...)` with a whole statement after it, as in `UNROLL for`.
bool Parser::startsUnknownMacroStatement() const {
    if (!looksLikeUnknownMacro(at_))
        return false;
    const bool hasArguments = peek(1) == TokenKind::LeftParen;
    const Token& next = token(hasArguments ? matching(at_ + 1) + 1 : at_ + 1);
    if (next.is(TokenKind::LeftBrace) || next.is(TokenKind::RightBrace))
        return true;
    return next.isWord() &&
           (hasArguments || !next.isName() || next.has(Token::StartsLine) || next.is(TokenKind::NumericType));
}

void Parser::parseStatementInto(Stmt& stmt) {
    stmt.attributes = parseAttributes();
    if (isSlang_ && parseSlangStatement(stmt))
        return;
    while (startsUnknownMacroStatement()) {
        skipUnknownMacro();
        stmt.attributes = parseAttributes(stmt.attributes);
        if (peek() == TokenKind::RightBrace)
            return;
    }
    const TokenKind keyword = peek();
    switch (keyword) {
    case TokenKind::LeftBrace: return parseBlock(stmt);
    case TokenKind::If: return parseIf(stmt);
    case TokenKind::For: return parseFor(stmt);
    case TokenKind::While:
    case TokenKind::Switch:
        ++at_;
        stmt.kind = keyword == TokenKind::While ? Stmt::Kind::While : Stmt::Kind::Switch;
        parseCondition(stmt);
        stmt.body = parseStatement();
        return;
    case TokenKind::Do:
        ++at_;
        stmt.kind = Stmt::Kind::DoWhile;
        stmt.body = parseStatement();
        expect(TokenKind::While, "while");
        parseCondition(stmt);
        return expectSemicolon();
    case TokenKind::Case:
    case TokenKind::Default:
        ++at_;
        stmt.kind = Stmt::Kind::Case;
        if (keyword == TokenKind::Case)
            stmt.value = parseConditional();
        return expect(TokenKind::Colon, ":");
    case TokenKind::Break:
    case TokenKind::Continue:
    case TokenKind::Discard:
        ++at_;
        stmt.kind = keyword == TokenKind::Break      ? Stmt::Kind::Break
                    : keyword == TokenKind::Continue ? Stmt::Kind::Continue
                                                     : Stmt::Kind::Discard;
        return expectSemicolon();
    case TokenKind::Return:
        ++at_;
        stmt.kind = Stmt::Kind::Return;
        if (peek() != TokenKind::Semicolon)
            stmt.value = parseInitializer();
        while (take(TokenKind::Comma))
            stmt.value = makeExpr(Expr::Kind::Comma, start_ + 1, {stmt.value, parseAssignment()});
        return expectSemicolon();
    default: return parseSimpleStatement(stmt);
    }
}

void Parser::parseBlock(Stmt& stmt) {
    ++at_;
    Collector children(stmtStack_);
    while (peek() != TokenKind::RightBrace && peek() != TokenKind::End)
        children.add(parseStatement());
    // A body that lacks its brace was reported when it was skipped.
    take(TokenKind::RightBrace);
    stmt.children = children.finish(arena_);
}

/// A chain of `else if` is read in a loop: it is long in generated code, but not nested.
void Parser::parseIf(Stmt& stmt) {
    std::vector<Stmt*> chain;
    for (Stmt* link = &stmt;;) {
        link->kind = Stmt::Kind::If;
        ++at_;
        parseCondition(*link);
        link->body = parseStatement();
        if (!take(TokenKind::Else))
            break;
        if (peek() != TokenKind::If) {
            link->otherwise = parseStatement();
            break;
        }
        if (chain.size() >= limits::operatorChain)
            exceed("`else if` chains go", limits::operatorChain);
        link->otherwise = chain.emplace_back(arena_.make<Stmt>());
        link = chain.back();
        link->range.first = at_;
    }
    for (Stmt* link : chain)
        link->range.last = at_ - 1;
}

void Parser::parseFor(Stmt& stmt) {
    ++at_;
    stmt.kind = Stmt::Kind::For;
    expect(TokenKind::LeftParen, "(");
    auto* setup = arena_.make<Stmt>();
    const std::uint32_t first = at_;
    parseSimpleStatement(*setup);
    setup->range = rangeFrom(first);
    stmt.setup = setup;
    if (peek() != TokenKind::Semicolon)
        stmt.value = parseExpression();
    expect(TokenKind::Semicolon, ";");
    if (peek() != TokenKind::RightParen)
        stmt.step = parseExpression();
    expect(TokenKind::RightParen, ")");
    stmt.body = parseStatement();
}

void Parser::parseCondition(Stmt& stmt) {
    expect(TokenKind::LeftParen, "(");
    const std::uint32_t name = scanType(at_);
    if (isSlang_ && atWord("let") && token(at_ + 1).isName()) {
        parseUnwrapping(stmt);
    } else if (name != 0 && token(name).isName() && kindAt(name + 1) == TokenKind::Assign) {
        auto* setup = arena_.make<Stmt>();
        const std::uint32_t first = at_;
        parseSimpleStatement(*setup);
        setup->range = rangeFrom(first);
        stmt.setup = setup;
        const std::uint32_t close = std::exchange(at_, name);
        stmt.value = parsePrimary();
        at_ = close;
    } else {
        stmt.value = parseExpression();
    }
    expect(TokenKind::RightParen, ")");
}

bool Parser::startsLocalDeclaration() const {
    switch (peek()) {
    case TokenKind::Typedef:
    case TokenKind::Using:
    case TokenKind::Struct:
    case TokenKind::Class:
    case TokenKind::Enum:
    case TokenKind::Typename: return true;
    default: break;
    }
    if (isSlang_)
        return startsSlangLocal();
    if (isModifierAt(at_) || atWord("_Static_assert") || atWord("static_assert"))
        return true;
    const std::uint32_t after = scanType(at_);
    return after != 0 && token(after).isName();
}

void Parser::parseSimpleStatement(Stmt& stmt) {
    if (take(TokenKind::Semicolon))
        return;
    if (startsLocalDeclaration()) {
        stmt.declaration = parseDeclaration();
        if (stmt.declaration)
            stmt.kind = Stmt::Kind::Declaration;
        return;
    }
    stmt.kind = Stmt::Kind::Expression;
    stmt.value = parseExpression();
    expectSemicolon();
}

} // namespace clippy::syntax
