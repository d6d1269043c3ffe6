#include "support/limits.hpp"
#include "support/scoped.hpp"
#include "syntax/parser.hpp"

#include <algorithm>

namespace clippy::syntax {

using Kind = Expr::Kind;

Expr* Parser::makeExpr(Kind kind, std::uint32_t first, List<Expr> operands, TokenKind op) {
    countNodes(1);
    auto* expr = arena_.make<Expr>();
    expr->kind = kind;
    expr->op = op;
    expr->range = rangeFrom(first);
    expr->operands = operands;
    for (const Expr* operand : operands)
        expr->height = std::max(expr->height, operand->height);
    if (++expr->height > limits::operatorChain)
        exceed("operators chain", limits::operatorChain);
    return expr;
}

const Expr* Parser::parseExpression() {
    const std::uint32_t first = at_;
    const Expr* expr = parseAssignment();
    while (take(TokenKind::Comma))
        expr = makeExpr(Kind::Comma, first, {expr, parseAssignment()});
    return expr;
}

const Expr* Parser::parseAssignment() {
    const std::uint32_t first = at_;
    const Expr* target = parseConditional();
    const TokenKind op = peek();
    if (op < TokenKind::Assign || op > TokenKind::PipeAssign)
        return target;
    const Nesting nesting(*this);
    ++at_;
    return makeExpr(Kind::Assign, first, {target, parseInitializer()}, op);
}

const Expr* Parser::parseInitializer() {
    const std::uint32_t first = at_;
    if (!take(TokenKind::LeftBrace))
        return parseAssignment();
    const Nesting nesting(*this);
    Collector items(exprStack_);
    while (peek() != TokenKind::RightBrace) {
        items.add(parseInitializer());
        if (!take(TokenKind::Comma))
            break;
    }
    expect(TokenKind::RightBrace, "}");
    return makeExpr(Kind::InitList, first, items.finish(arena_));
}

const Expr* Parser::parseConditional() {
    const std::uint32_t first = at_;
    const Expr* condition = parseBinary(1);
    if (!take(TokenKind::Question))
        return condition;
    const Nesting nesting(*this);
    const Expr* yes = parseExpression();
    expect(TokenKind::Colon, ":");
    return makeExpr(Kind::Conditional, first, {condition, yes, parseAssignment()});
}

const Expr* Parser::parseBinary(int weakest) {
    const std::uint32_t first = at_;
    const Expr* left = isSlang_ ? parseTypeTest(parseUnary()) : parseUnary();
    for (TokenKind op = peek(); precedenceOf(op) >= weakest; op = peek()) {
        if (inTemplateArguments_ && (op == TokenKind::Greater || op == TokenKind::ShiftRight))
            break;
        ++at_;
        const Nesting nesting(*this);
        left = makeExpr(Kind::Binary, first, {left, parseBinary(precedenceOf(op) + 1)}, op);
    }
    return left;
}

bool Parser::startsCast() const {
    std::uint32_t close = scanType(at_ + 1);
    if (close == 0)
        return false;
    const bool hasArguments =
        kindAt(close - 1) == TokenKind::Greater || kindAt(close - 1) == TokenKind::ShiftRight;
    while (kindAt(close) == TokenKind::LeftBracket)
        close = matching(close) + 1;
    if (kindAt(close) != TokenKind::RightParen)
        return false;
    const Token& next = token(close + 1);
    if (isSlang_ && (next.text == "is" || next.text == "as"))
        return false;
    if (isSlang_ && (next.is(TokenKind::Star) || next.is(TokenKind::Amp)))
        return kindAt(close - 1) == TokenKind::Star ||
               (isKnownType(at_ + 1) && !uses_.get(token(close - 1).text).value);
    switch (next.kind()) {
    // These can also follow a value, so the name decides. An undeclared one before `(` is most likely a type.
    case TokenKind::LeftParen:
        return hasArguments || isKnownType(at_ + 1) || !uses_.get(token(close - 1).text).value;
    case TokenKind::Plus:
    case TokenKind::Minus:
    case TokenKind::PlusPlus:
    case TokenKind::MinusMinus: return hasArguments || isKnownType(at_ + 1);
    case TokenKind::Number:
    case TokenKind::Character:
    case TokenKind::Tilde:
    case TokenKind::Bang:
    case TokenKind::True:
    case TokenKind::False:
    case TokenKind::This:
    case TokenKind::Sizeof:
    case TokenKind::LeftBrace:
    case TokenKind::ColonColon: return true;
    default: return next.isName();
    }
}

const Expr* Parser::parseUnary() {
    if (const Expr* own = isSlang_ ? parseSlangUnary() : nullptr)
        return own;
    const std::uint32_t first = at_;
    const TokenKind op = peek();
    switch (op) {
    case TokenKind::Plus:
    case TokenKind::Minus:
    case TokenKind::Bang:
    case TokenKind::Tilde:
    case TokenKind::PlusPlus:
    case TokenKind::MinusMinus: {
        const Nesting nesting(*this);
        ++at_;
        return makeExpr(Kind::Prefix, first, {parseUnary()}, op);
    }
    case TokenKind::Sizeof: return parsePostfix(parseSizeof());
    case TokenKind::LeftParen:
        if (startsCast()) {
            const Nesting nesting(*this);
            ++at_;
            const TypeSpec* type = parseTypeWithDimensions();
            expect(TokenKind::RightParen, ")");
            Expr* cast = makeExpr(Kind::Cast, first,
                                  {peek() == TokenKind::LeftBrace ? parseInitializer() : parseUnary()});
            cast->type = type;
            return cast;
        }
        break;
    default: break;
    }
    return parsePostfix(parsePrimary());
}

const Expr* Parser::parseSizeof() {
    const Nesting nesting(*this);
    const std::uint32_t first = at_++;
    const TokenKind afterType = kindAt(scanType(at_ + 1));
    if (peek() != TokenKind::LeftParen || !isKnownType(at_ + 1) ||
        (afterType != TokenKind::RightParen && afterType != TokenKind::LeftBracket))
        return makeExpr(Kind::Sizeof, first,
                        {peek() == TokenKind::LeftParen ? parsePrimary() : parseUnary()});
    ++at_;
    const TypeSpec* type = parseTypeWithDimensions();
    expect(TokenKind::RightParen, ")");
    Expr* size = makeExpr(Kind::Sizeof, first, List<Expr>());
    size->type = type;
    return size;
}

List<Expr> Parser::parseArguments(const Expr* callee) {
    const Nesting nesting(*this);
    const ScopedValue inList(inTemplateArguments_, false);
    Collector arguments(exprStack_);
    if (callee)
        arguments.add(callee);
    ++at_;
    for (bool more = peek() != TokenKind::RightParen; more;
         more = take(TokenKind::Comma) && !(isSlang_ && peek() == TokenKind::RightParen))
        arguments.add(parseInitializer());
    expect(TokenKind::RightParen, ")");
    return arguments.finish(arena_);
}

const Expr* Parser::parsePostfix(const Expr* operand) {
    const std::uint32_t first = operand->range.first;
    for (;;) {
        const TokenKind op = peek();
        if (op == TokenKind::LeftParen) {
            operand = makeExpr(Kind::Call, first, parseArguments(operand));
        } else if (take(TokenKind::LeftBracket)) {
            const Nesting nesting(*this);
            const ScopedValue inList(inTemplateArguments_, false);
            const Expr* index =
                isSlang_ && peek() == TokenKind::RightBracket ? makeOpaque(at_) : parseExpression();
            expect(TokenKind::RightBracket, "]");
            operand = makeExpr(Kind::Index, first, {operand, index});
        } else if (take(TokenKind::Dot) || (isSlang_ && (takeArrow() || take(TokenKind::ColonColon)))) {
            Collector parts(partStack_);
            do
                parts.add(parseNamePart(false, true));
            while (take(TokenKind::ColonColon));
            Expr* member = makeExpr(Kind::Member, first, {operand});
            member->name.parts = parts.finish(arena_);
            operand = member;
        } else if (take(TokenKind::PlusPlus) || take(TokenKind::MinusMinus)) {
            operand = makeExpr(Kind::Postfix, first, {operand}, op);
        } else {
            return operand;
        }
    }
}

const Expr* Parser::parsePrimary() {
    const std::uint32_t first = at_;
    const TokenKind kind = peek();
    switch (kind) {
    case TokenKind::String:
        while (peek(1) == TokenKind::String)
            ++at_;
        [[fallthrough]];
    case TokenKind::Number:
    case TokenKind::Character:
    case TokenKind::True:
    case TokenKind::False: ++at_; return makeExpr(Kind::Literal, first, List<Expr>(), kind);
    case TokenKind::This: ++at_; return makeExpr(Kind::This, first, List<Expr>());
    case TokenKind::LeftParen: {
        const Nesting nesting(*this);
        const ScopedValue inList(inTemplateArguments_, false);
        ++at_;
        const Expr* inner = parseExpression();
        expect(TokenKind::RightParen, ")");
        // Newer versions of Slang make a tuple of it.
        return isSlang_ && inner->kind == Kind::Comma ? makeOpaque(first)
                                                      : makeExpr(Kind::Parenthesized, first, {inner});
    }
    case TokenKind::Typename: ++at_; break;
    default: break;
    }
    if (isModifierAt(at_) && token(at_).text == "unsigned") {
        // `unsigned int(x)` is a cast in all but spelling.
        const TypeSpec* type = arena_.make(parseType());
        if (peek() != TokenKind::LeftParen)
            fail("`(`");
        const List<Expr> arguments = parseArguments(nullptr);
        Expr* cast =
            makeExpr(Kind::Cast, first,
                     {arguments.size() == 1 ? arguments[0] : makeExpr(Kind::InitList, first, arguments)});
        cast->type = type;
        return cast;
    }
    if (!token(at_).isName() && peek() != TokenKind::ColonColon && peek() != TokenKind::Operator)
        fail("an expression");
    const QualifiedName name = parseName(false);
    Expr* expr = makeExpr(Kind::Name, first, List<Expr>());
    expr->name = name;
    return expr;
}

} // namespace clippy::syntax
