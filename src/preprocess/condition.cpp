#include "preprocess/condition.hpp"

#include "preprocess/lexer.hpp"
#include "support/limits.hpp"
#include "support/scoped.hpp"

#include <fmt/core.h>

#include <cstdlib>

namespace clippy {
namespace {

struct Integer {
    std::uint64_t bits = 0;
    bool isUnsigned = false;
    std::int64_t asSigned() const { return static_cast<std::int64_t>(bits); }
};

Integer truth(bool value) {
    return {value ? 1U : 0U, false};
}

class Evaluator {
public:
    explicit Evaluator(std::span<const Token> tokens) : tokens_(tokens) {}

    ConditionResult run() {
        const Integer value = sequence();
        if (at_ < tokens_.size())
            fail(fmt::format("unexpected `{}` in the condition", tokens_[at_].text.text()));
        result_.holds = result_.error.empty() && value.bits != 0;
        return result_;
    }

private:
    TokenKind peek() const { return at_ < tokens_.size() ? tokens_[at_].kind() : TokenKind::End; }

    bool take(TokenKind kind) {
        if (peek() != kind)
            return false;
        ++at_;
        return true;
    }

    Integer fail(std::string message, Problem::Kind kind = Problem::Kind::Parse) {
        if (result_.error.empty())
            result_ = {false, std::move(message), kind};
        at_ = tokens_.size();
        return {};
    }

    Integer sequence() {
        Integer last = conditional();
        while (take(TokenKind::Comma))
            last = conditional();
        return last;
    }

    Integer conditional() {
        const ScopedValue deeper(depth_, depth_ + 1);
        const Integer test = binary(1);
        if (!take(TokenKind::Question))
            return test;
        const Integer yes = branch(test.bits != 0, [&] { return conditional(); });
        if (!take(TokenKind::Colon))
            return fail("expected `:` in the condition");
        const Integer no = branch(test.bits == 0, [&] { return conditional(); });
        return {test.bits != 0 ? yes.bits : no.bits, yes.isUnsigned || no.isUnsigned};
    }

    template <class Parse>
    Integer branch(bool taken, Parse parse) {
        const ScopedValue live(live_, live_ && taken);
        return parse();
    }

    Integer binary(int weakest) {
        Integer left = unary();
        for (TokenKind op = peek(); precedenceOf(op) >= weakest; op = peek()) {
            ++at_;
            const bool decided =
                (op == TokenKind::AmpAmp && left.bits == 0) || (op == TokenKind::PipePipe && left.bits != 0);
            left = apply(op, left, branch(!decided, [&] { return binary(precedenceOf(op) + 1); }));
        }
        return left;
    }

    Integer divide(bool remainder, Integer a, Integer b) {
        if (b.bits == 0)
            return live_ ? fail("the condition divides by zero") : Integer{};
        if (a.isUnsigned || b.isUnsigned)
            return {remainder ? a.bits % b.bits : a.bits / b.bits, true};
        if (b.asSigned() == -1)
            return {remainder ? 0 : 0 - a.bits, false};
        return {
            static_cast<std::uint64_t>(remainder ? a.asSigned() % b.asSigned() : a.asSigned() / b.asSigned()),
            false};
    }

    Integer apply(TokenKind op, Integer a, Integer b) {
        const bool isUnsigned = a.isUnsigned || b.isUnsigned;
        const bool less = isUnsigned ? a.bits < b.bits : a.asSigned() < b.asSigned();
        const std::uint64_t shift = b.bits & 63U;
        switch (op) {
        case TokenKind::PipePipe: return truth(a.bits != 0 || b.bits != 0);
        case TokenKind::AmpAmp: return truth(a.bits != 0 && b.bits != 0);
        case TokenKind::Pipe: return {a.bits | b.bits, isUnsigned};
        case TokenKind::Caret: return {a.bits ^ b.bits, isUnsigned};
        case TokenKind::Amp: return {a.bits & b.bits, isUnsigned};
        case TokenKind::EqualEqual: return truth(a.bits == b.bits);
        case TokenKind::BangEqual: return truth(a.bits != b.bits);
        case TokenKind::Less: return truth(less);
        case TokenKind::GreaterEqual: return truth(!less);
        case TokenKind::LessEqual: return truth(less || a.bits == b.bits);
        case TokenKind::Greater: return truth(!less && a.bits != b.bits);
        case TokenKind::ShiftLeft: return {a.bits << shift, a.isUnsigned};
        case TokenKind::ShiftRight:
            return {a.isUnsigned ? a.bits >> shift : static_cast<std::uint64_t>(a.asSigned() >> shift),
                    a.isUnsigned};
        case TokenKind::Plus: return {a.bits + b.bits, isUnsigned};
        case TokenKind::Minus: return {a.bits - b.bits, isUnsigned};
        case TokenKind::Star: return {a.bits * b.bits, isUnsigned};
        default: return divide(op == TokenKind::Percent, a, b);
        }
    }

    Integer unary() {
        const ScopedValue deeper(depth_, depth_ + 1);
        if (depth_ > limits::nesting)
            return fail(fmt::format("the condition nests more than {} deep", limits::nesting),
                        Problem::Kind::Limit);
        if (take(TokenKind::Plus))
            return unary();
        if (take(TokenKind::Bang))
            return truth(unary().bits == 0);
        if (const bool negate = take(TokenKind::Minus); negate || take(TokenKind::Tilde)) {
            const Integer operand = unary();
            return {negate ? 0 - operand.bits : ~operand.bits, operand.isUnsigned};
        }
        if (take(TokenKind::LeftParen)) {
            const Integer inner = sequence();
            return take(TokenKind::RightParen) ? inner : fail("expected `)` in the condition");
        }
        if (at_ == tokens_.size())
            return fail("expected a value in the condition");
        const Token& token = tokens_[at_++];
        if (token.is(TokenKind::Number))
            return number(token.text.text());
        if (token.is(TokenKind::Character))
            return {characterValue(token.text.text()), false};
        if (!token.isWord())
            return fail(fmt::format("unexpected `{}` in the condition", token.text.text()));
        if (peek() == TokenKind::LeftParen)
            return fail(
                fmt::format("macro `{}` is not defined, so the condition counts as false", token.text.text()),
                Problem::Kind::Unresolved);
        return truth(token.is(TokenKind::True));
    }

    Integer number(std::string_view spelling) {
        const std::string text(spelling);
        const bool binary = text.starts_with("0b") || text.starts_with("0B");
        char* end = nullptr;
        const std::uint64_t bits = std::strtoull(text.c_str() + (binary ? 2 : 0), &end, binary ? 2 : 0);
        const std::string_view suffix = end;
        if (suffix.find_first_not_of("uUlL") != std::string_view::npos)
            return fail(fmt::format("`{}` is not an integer", text));
        return {bits, suffix.find_first_of("uU") != std::string_view::npos || bits > INT64_MAX};
    }

    std::span<const Token> tokens_;
    std::size_t at_ = 0;
    int depth_ = 0;
    bool live_ = true;
    ConditionResult result_;
};

} // namespace

ConditionResult evaluateCondition(std::span<const Token> tokens) {
    return Evaluator(tokens).run();
}

} // namespace clippy
