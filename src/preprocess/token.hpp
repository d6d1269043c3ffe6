#pragma once

#include "source/source_map.hpp"
#include "support/name.hpp"

#include <cstdint>

namespace clippy {

enum class TokenKind : std::uint8_t {
    End,
    Invalid,
    Number,
    String,
    Character,

    LeftParen,
    RightParen,
    LeftBracket,
    RightBracket,
    LeftBrace,
    RightBrace,
    Comma,
    Semicolon,
    Colon,
    ColonColon,
    Dot,
    Ellipsis,
    Question,
    Hash,
    HashHash,
    Tilde,
    Bang,
    PlusPlus,
    MinusMinus,
    Star,
    Slash,
    Percent,
    Plus,
    Minus,
    ShiftLeft,
    ShiftRight,
    Amp,
    Caret,
    Pipe,
    Less,
    Greater,
    LessEqual,
    GreaterEqual,
    EqualEqual,
    BangEqual,
    AmpAmp,
    PipePipe,
    Assign,
    // In the order of the operators that they apply.
    StarAssign,
    SlashAssign,
    PercentAssign,
    PlusAssign,
    MinusAssign,
    ShiftLeftAssign,
    ShiftRightAssign,
    AmpAssign,
    CaretAssign,
    PipeAssign,

    // Reserved words.
    Break,
    Case,
    CBuffer,
    Class,
    Continue,
    Default,
    Discard,
    Do,
    Else,
    Enum,
    False,
    For,
    If,
    Namespace,
    Operator,
    Return,
    Sizeof,
    Struct,
    Switch,
    TBuffer,
    Template,
    This,
    True,
    Typedef,
    Typename,
    Using,
    While,

    // Words that can also name a variable.
    Identifier,
    NumericType,
    Modifier,
};

struct Token {
    enum Flag : std::uint8_t {
        StartsLine = 1,
        AfterSpace = 2,
        /// It named a macro inside that macro's own expansion, so it is never expanded.
        Painted = 4,
    };

    Name text;
    std::uint32_t offset = 0;
    // The three share one word, which keeps a token at 16 bytes.
    std::uint32_t kindBits : 8 = 0;
    std::uint32_t flags : 3 = 0;
    std::uint32_t origin : 21 = 0;

    TokenKind kind() const { return static_cast<TokenKind>(kindBits); }
    void setKind(TokenKind kind) { kindBits = static_cast<std::uint8_t>(kind); }
    void setOrigin(std::uint32_t id) { origin = id & 0x1FFFFFU; }
    bool is(TokenKind other) const { return kind() == other; }
    bool has(Flag flag) const { return (flags & flag) != 0; }
    /// An identifier or keyword.
    bool isWord() const { return kind() >= TokenKind::Break; }
    bool isName() const { return kind() >= TokenKind::Identifier; }
    Location location() const { return {origin, offset, static_cast<std::uint32_t>(text.text().size())}; }
};

/// The tokens of a unit from `first` to `last`, both included.
struct TokenRange {
    std::uint32_t first = 0;
    std::uint32_t last = 0;
    bool operator==(const TokenRange&) const = default;
};

/// The binding strength of a binary operator, from 1 for `||`; 0 for any other token.
constexpr int precedenceOf(TokenKind kind) {
    switch (kind) {
    case TokenKind::PipePipe: return 1;
    case TokenKind::AmpAmp: return 2;
    case TokenKind::Pipe: return 3;
    case TokenKind::Caret: return 4;
    case TokenKind::Amp: return 5;
    case TokenKind::EqualEqual:
    case TokenKind::BangEqual: return 6;
    case TokenKind::Less:
    case TokenKind::Greater:
    case TokenKind::LessEqual:
    case TokenKind::GreaterEqual: return 7;
    case TokenKind::ShiftLeft:
    case TokenKind::ShiftRight: return 8;
    case TokenKind::Plus:
    case TokenKind::Minus: return 9;
    case TokenKind::Star:
    case TokenKind::Slash:
    case TokenKind::Percent: return 10;
    default: return 0;
    }
}

} // namespace clippy
