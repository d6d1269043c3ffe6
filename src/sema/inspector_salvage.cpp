// The parser drops a statement that has a syntax error, and the one that is being typed nearly always has.
// So its parts are parsed on their own: whole statements, the heads of declarations, and `a.b(c)[d]`.
#include "sema/checker.hpp"
#include "sema/inspector.hpp"

namespace clippy::sema {

class Inspector::Salvager {
public:
    Salvager(Inspector& inspector, TokenRange statement)
        : inspector_(inspector), checker_(*inspector.checker_), tokens_(inspector.stream_.tokens),
          statement_(statement), closers_(statement.last - statement.first + 1) {
        std::vector<std::uint32_t> open;
        for (std::uint32_t at = statement.first; at <= statement.last; ++at) {
            const TokenKind kind = kindAt(at);
            if (kind == TokenKind::LeftParen || kind == TokenKind::LeftBracket ||
                kind == TokenKind::LeftBrace) {
                open.push_back(at);
            } else if (!open.empty() && static_cast<int>(kind) == static_cast<int>(kindAt(open.back())) + 1) {
                closers_[open.back() - statement.first] = at;
                open.pop_back();
            }
        }
    }

    void run() {
        for (std::uint32_t at = statement_.first; at <= statement_.last;) {
            std::uint32_t next = at != statement_.first && mayStartStatement(at) ? takeStatement(at) : 0;
            if (next == 0 && (at == statement_.first || mayStartStatement(at)))
                next = takeDeclarationHead(at);
            if (next == 0)
                next = takeChain(at);
            at = std::max(next, at + 1);
        }
    }

private:
    TokenKind kindAt(std::uint32_t at) const {
        return at <= statement_.last ? tokens_[at].kind() : TokenKind::End;
    }
    bool isName(std::uint32_t at) const { return kindAt(at) >= TokenKind::Identifier; }
    std::uint32_t closerOf(std::uint32_t at) const {
        return at <= statement_.last ? closers_[at - statement_.first] : 0;
    }

    bool mayStartStatement(std::uint32_t at) const {
        const TokenKind before = kindAt(at - 1);
        return kindAt(at) == TokenKind::LeftBrace ||
               (tokens_[at].isWord() &&
                (tokens_[at].has(Token::StartsLine) || before == TokenKind::Semicolon ||
                 before == TokenKind::RightBrace ||
                 (before == TokenKind::LeftParen && kindAt(at - 2) == TokenKind::For)));
    }

    /// Null if it has a syntax error too.
    const syntax::Stmt* parse(TokenRange range) {
        checker_.countSteps(range.last - range.first, range.first);
        syntax::FunctionDecl around = *checker_.context_.body->function->declaration;
        around.body = range;
        const syntax::Stmt* stmt = inspector_.parser_->parseBody(around);
        return stmt->value && stmt->value->kind == syntax::Expr::Kind::Invalid ? nullptr : stmt;
    }

    // Each of these gives the token after what it took, or 0.

    std::uint32_t takeStatement(std::uint32_t first) {
        const syntax::Stmt* stmt = parse({first, statement_.last});
        if (!stmt || stmt->kind == Stmt::Kind::Expression)
            return 0;
        checker_.checkStatement(stmt);
        return stmt->range.last + 1;
    }

    std::uint32_t takeDeclarationHead(std::uint32_t first) {
        std::uint32_t last = first;
        while (isName(last) || kindAt(last) == TokenKind::ColonColon || kindAt(last) == TokenKind::Less ||
               kindAt(last) == TokenKind::Greater)
            ++last;
        while (kindAt(last) == TokenKind::LeftBracket && closerOf(last) != 0)
            last = closerOf(last) + 1;
        const syntax::Stmt* stmt = last > first + 1 ? parse({first, last - 1}) : nullptr;
        if (!stmt || !stmt->declaration)
            return 0;
        checker_.checkStatement(stmt);
        return stmt->range.last + 1;
    }

    /// After a dot at the end of a line, the next line most often starts a statement of its own.
    bool namesMember(std::uint32_t at) const { return isName(at) && !tokens_[at].has(Token::StartsLine); }

    std::uint32_t endOfChain(std::uint32_t last, bool takesBrackets) const {
        for (;;) {
            const TokenKind next = kindAt(last + 1);
            if ((next == TokenKind::Dot || next == TokenKind::ColonColon) && namesMember(last + 2))
                last += 2;
            else if (takesBrackets && next != TokenKind::LeftBrace && closerOf(last + 1) != 0)
                last = closerOf(last + 1);
            else
                return last;
        }
    }

    std::uint32_t takeChain(std::uint32_t first) {
        const bool isBracket = kindAt(first) == TokenKind::LeftParen && closerOf(first) != 0;
        const bool isMember = kindAt(first - 1) == TokenKind::Dot && namesMember(first);
        if (isMember || (!isBracket && !isName(first) && kindAt(first) != TokenKind::This))
            return 0;
        for (const bool takesBrackets : {true, false}) {
            const std::uint32_t last = endOfChain(isBracket ? closerOf(first) : first, takesBrackets);
            const syntax::Stmt* stmt = parse({first, last});
            if (!stmt || stmt->kind != Stmt::Kind::Expression || !stmt->value)
                continue;
            const Type* type = checker_.contentsOf(checker_.check(*stmt->value))->type;
            if (kindAt(last + 1) == TokenKind::Dot && !type->isUnknown())
                inspector_.noteOwner(last + 1, *type);
            return last + 1;
        }
        return 0;
    }

    Inspector& inspector_;
    Checker& checker_;
    const std::vector<Token>& tokens_;
    TokenRange statement_;
    /// For each token, the bracket that closes it; or 0.
    std::vector<std::uint32_t> closers_;
};

void Inspector::salvage(TokenRange statement) {
    constexpr int levels = 4;
    const auto deeper = checker_->descend(levels, statement.first);
    Salvager(*this, statement).run();
}

} // namespace clippy::sema
