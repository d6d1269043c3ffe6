// The statements and expressions that only Slang has.
#include "support/scoped.hpp"
#include "support/text.hpp"
#include "syntax/parser.hpp"

#include <algorithm>

namespace clippy::syntax {
namespace {

/// These take a function or a type, and give what no rule can follow.
constexpr std::string_view opaqueOperators[] = {
    "fwd_diff",          "bwd_diff",   "__fwd_diff",   "__bwd_diff",   "__apply",
    "__dispatch_kernel", "alignof",    "countof",      "__first",      "__last",
    "__trimFirst",       "__trimLast", "__packBranch", "__getAddress", "__func_as_type"};

} // namespace

/// Stands for the tokens from `first` up to the cursor. Its operands are the locals that they name.
const Expr* Parser::makeOpaque(std::uint32_t first) {
    constexpr std::size_t mostNamed = 64;
    std::vector<const Expr*> locals;
    for (std::uint32_t index = first; index < at_ && body_ != 0 && locals.size() < mostNamed; ++index) {
        std::string_view text = token(index).text.text();
        if (!token(index).isName() || kindAt(index - 1) == TokenKind::Dot)
            continue;
        // Assembly names a variable as `$name`.
        text.remove_prefix(std::min(text.find_first_not_of('$'), text.size()));
        const Name name = names_.intern(text);
        if (uses_.get(name).localIn != body_ ||
            std::ranges::any_of(locals, [&](const Expr* local) { return local->name.parts[0].name == name; }))
            continue;
        Expr* local = makeExpr(Expr::Kind::Name, index, List<Expr>());
        local->range.last = index;
        local->name = makeName(text, index);
        locals.push_back(local);
    }
    return makeExpr(Expr::Kind::Opaque, first, List<Expr>(arena_.copy(locals)));
}

/// Makes `stmt` a block of what was skipped from `first` on, and then a jump, unless that is `Block`.
void Parser::finishOpaque(Stmt& stmt, std::uint32_t first, Stmt::Kind jump) {
    std::vector<const Stmt*> children = {arena_.make(
        Stmt{.kind = Stmt::Kind::Expression, .range = rangeFrom(first), .value = makeOpaque(first)})};
    if (jump != Stmt::Kind::Block)
        children.push_back(arena_.make(Stmt{.kind = jump,
                                            .range = rangeFrom(first),
                                            .value = jump == Stmt::Kind::Return
                                                         ? makeExpr(Expr::Kind::Opaque, first, List<Expr>())
                                                         : nullptr}));
    stmt.children = arena_.copy(children);
}

bool Parser::parseSlangStatement(Stmt& stmt) {
    while (token(at_).isName() && peek(1) == TokenKind::Colon)
        at_ += 2;
    stmt.attributes = parseAttributes(stmt.attributes);
    const std::uint32_t first = at_;
    const auto skipStatement = [&] {
        while (peek() != TokenKind::Semicolon && peek() != TokenKind::LeftBrace && peek() != TokenKind::End)
            ++at_;
        if (peek() == TokenKind::LeftBrace)
            skipBalanced();
        else
            expectSemicolon();
    };
    if (peek() == TokenKind::Break && token(at_ + 1).isName()) {
        skipStatement();
        finishOpaque(stmt, first, Stmt::Kind::Break);
        return true;
    }
    if (peek() == TokenKind::Do && peek(1) == TokenKind::LeftBrace &&
        token(matching(at_ + 1) + 1).text == "catch") {
        skipStatement();
        while (atWord("catch"))
            skipStatement();
        finishOpaque(stmt, first, at_ + 1 == end_ ? Stmt::Kind::Return : Stmt::Kind::Block);
        return true;
    }
    const std::string_view word = token(at_).text.text();
    const bool leadsCode = token(at_ + 1).isWord() || peek(1) == TokenKind::LeftBrace;
    if (word == "defer" && leadsCode) {
        ++at_;
        parseStatement();
        finishOpaque(stmt, first, Stmt::Kind::Block);
    } else if (word == "__intrinsic_asm" || (word == "throw" && peek(1) != TokenKind::Assign)) {
        skipStatement();
        finishOpaque(stmt, first, Stmt::Kind::Return);
    } else if (word == "__target_switch" || word == "__stage_switch" || word == "__GPU_FOREACH" ||
               word == "$for" || word == "$" || word == "__requireCapability") {
        skipStatement();
        finishOpaque(stmt, first, at_ + 1 == end_ ? Stmt::Kind::Return : Stmt::Kind::Block);
    } else if (leadsCode && (word == "spirv_asm" || word == "try" || word == "expand" ||
                             (word == "no_diff" && !token(scanSlangType(at_)).isName()))) {
        stmt.kind = Stmt::Kind::Expression;
        stmt.value = parseExpression();
        take(TokenKind::Semicolon);
    } else {
        return false;
    }
    return true;
}

bool Parser::startsSlangLocal() const {
    if (isModifierAt(at_) || (atWord("static_assert") && peek(1) == TokenKind::LeftParen) ||
        atWord("__generic"))
        return true;
    const std::uint32_t name = scanSlangType(at_);
    if (name == 0 || !token(name).isName())
        return false;
    // `a * b + c` declares no pointer.
    const TokenKind after = kindAt(name + 1);
    return kindAt(name - 1) != TokenKind::Star || after == TokenKind::Assign ||
           (isKnownSlangType(at_) && precedenceOf(after) == 0);
}

/// `if (let x = optional)`, from `let` on.
void Parser::parseUnwrapping(Stmt& stmt) {
    const std::uint32_t first = at_;
    auto* decl =
        arena_.make(parseLet({.range = {first, first}}, namedType("auto", first))->as<VariablesDecl>());
    Declarator declarator = decl->declarators[0];
    const Expr* optional = declarator.initializer;
    if (!optional)
        fail("`=`");
    Expr* value = makeExpr(Expr::Kind::Member, optional->range.first, {optional});
    value->name = makeName("value", optional->range.last);
    declarator.initializer = value;
    decl->declarators = arena_.list({declarator});
    stmt.setup =
        arena_.make(Stmt{.kind = Stmt::Kind::Declaration, .range = decl->range, .declaration = decl});
    stmt.value = makeExpr(Expr::Kind::Opaque, first, List<Expr>());
}

/// Null if none of Slang's own unary expressions starts here.
const Expr* Parser::parseSlangUnary() {
    const std::uint32_t first = at_;
    const TokenKind kind = peek();
    if (kind == TokenKind::Star || kind == TokenKind::Amp) {
        const Nesting nesting(*this);
        ++at_;
        return makeExpr(Expr::Kind::Prefix, first, {parseUnary()}, kind);
    }
    if (kind == TokenKind::LeftBrace)
        return parseInitializer();
    if (kind == TokenKind::LeftParen) {
        const std::uint32_t after = scanSlangType(at_ + 1);
        const bool mayBeLambda = peek(1) == TokenKind::RightParen || peek(2) == TokenKind::Colon ||
                                 (after != 0 && token(after).isName());
        const std::uint32_t close = mayBeLambda ? matching(at_) : at_;
        if (kindAt(close + 1) != TokenKind::Assign || kindAt(close + 2) != TokenKind::Greater) {
            if (peek(1) != TokenKind::RightParen)
                return nullptr;
            at_ += 2;
            return makeOpaque(first);
        }
        const Nesting nesting(*this);
        at_ = close + 3;
        if (peek() == TokenKind::LeftBrace)
            skipBalanced();
        else
            parseAssignment();
        return makeOpaque(first);
    }
    if (kind != TokenKind::Identifier && kind != TokenKind::Sizeof)
        return nullptr;
    const std::string_view word = token(at_).text.text();
    if (word == "spirv_asm" && peek(1) == TokenKind::LeftBrace) {
        ++at_;
        skipBalanced();
        return makeOpaque(first);
    }
    if (body_ != 0 && uses_.get(token(at_).text).localIn == body_)
        return nullptr;
    if (peek(1) == TokenKind::LeftParen &&
        (kind == TokenKind::Sizeof ? kindAt(scanSlangType(at_ + 2)) == TokenKind::Comma
                                   : isAmong(word, opaqueOperators))) {
        ++at_;
        skipBalanced();
        return parsePostfix(makeOpaque(first));
    }
    const bool leadsOperand =
        token(at_ + 1).isName() || peek(1) == TokenKind::This || peek(1) == TokenKind::LeftParen;
    if ((word == "no_diff" || (leadsOperand && word == "try"))) {
        const Nesting nesting(*this);
        ++at_;
        return makeExpr(Expr::Kind::Parenthesized, first, {parseUnary()});
    }
    if (leadsOperand && (word == "each" || word == "expand" || word == "new") &&
        !uses_.get(token(at_).text).value) {
        const Nesting nesting(*this);
        ++at_;
        if (word == "expand")
            parseAssignment();
        else
            parseUnary();
        return makeOpaque(first);
    }
    return nullptr;
}

/// `value is Type` and `value as Type`
const Expr* Parser::parseTypeTest(const Expr* operand) {
    const std::uint32_t first = operand->range.first;
    while ((atWord("is") || atWord("as")) && token(at_ + 1).isName()) {
        ++at_;
        parseName(true);
        parseDimensions();
        operand = makeExpr(Expr::Kind::Opaque, first, {operand});
    }
    return operand;
}

} // namespace clippy::syntax
