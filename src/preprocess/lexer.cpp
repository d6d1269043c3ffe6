#include "preprocess/lexer.hpp"

#include "preprocess/words.hpp"
#include "source/encoding.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

#include <array>
#include <bit>
#include <span>
#include <string>

namespace clippy {
namespace {

struct Punctuator {
    std::string_view text;
    TokenKind kind;
};

// Those with one first character stand together, and that character alone is the last of them.
constexpr Punctuator punctuators[] = {
    {"(", TokenKind::LeftParen},
    {")", TokenKind::RightParen},
    {",", TokenKind::Comma},
    {";", TokenKind::Semicolon},
    {"...", TokenKind::Ellipsis},
    {".", TokenKind::Dot},
    {"==", TokenKind::EqualEqual},
    {"=", TokenKind::Assign},
    {"{", TokenKind::LeftBrace},
    {"}", TokenKind::RightBrace},
    {"[", TokenKind::LeftBracket},
    {"]", TokenKind::RightBracket},
    {"*=", TokenKind::StarAssign},
    {"*", TokenKind::Star},
    {"++", TokenKind::PlusPlus},
    {"+=", TokenKind::PlusAssign},
    {"+", TokenKind::Plus},
    {"--", TokenKind::MinusMinus},
    {"-=", TokenKind::MinusAssign},
    {"-", TokenKind::Minus},
    {"##", TokenKind::HashHash},
    {"#", TokenKind::Hash},
    {"/=", TokenKind::SlashAssign},
    {"/", TokenKind::Slash},
    {"::", TokenKind::ColonColon},
    {":", TokenKind::Colon},
    {"<<=", TokenKind::ShiftLeftAssign},
    {"<<", TokenKind::ShiftLeft},
    {"<=", TokenKind::LessEqual},
    {"<", TokenKind::Less},
    {">>=", TokenKind::ShiftRightAssign},
    {">>", TokenKind::ShiftRight},
    {">=", TokenKind::GreaterEqual},
    {">", TokenKind::Greater},
    {"&&", TokenKind::AmpAmp},
    {"&=", TokenKind::AmpAssign},
    {"&", TokenKind::Amp},
    {"||", TokenKind::PipePipe},
    {"|=", TokenKind::PipeAssign},
    {"|", TokenKind::Pipe},
    {"!=", TokenKind::BangEqual},
    {"!", TokenKind::Bang},
    {"?", TokenKind::Question},
    {"%=", TokenKind::PercentAssign},
    {"%", TokenKind::Percent},
    {"^=", TokenKind::CaretAssign},
    {"^", TokenKind::Caret},
    {"~", TokenKind::Tilde},
};

/// For each byte, the first punctuator that starts with it; those that do so stand together.
constexpr std::array<std::uint8_t, 256> firstPunctuators = [] {
    std::array<std::uint8_t, 256> first{};
    first.fill(std::size(punctuators));
    for (std::uint8_t at = std::size(punctuators); at-- > 0;)
        first[static_cast<unsigned char>(punctuators[at].text[0])] = at;
    return first;
}();

const Punctuator* findPunctuator(std::string_view text) {
    for (const Punctuator& punctuator :
         std::span(punctuators).subspan(firstPunctuators[static_cast<unsigned char>(text[0])]))
        if (punctuator.text.size() == 1 || text.starts_with(punctuator.text))
            return &punctuator;
    return nullptr;
}

bool isNewline(char c) {
    return c == '\n' || c == '\r';
}

bool isAscii(char c) {
    return static_cast<unsigned char>(c) < 0x80;
}

bool isWordCharacter(char c) {
    static constexpr std::array<bool, 256> table = [] {
        std::array<bool, 256> all{};
        for (std::size_t at = 0; at < all.size(); ++at)
            all[at] = (at >= 'a' && at <= 'z') || (at >= 'A' && at <= 'Z') || (at >= '0' && at <= '9') ||
                      at == '_' || at == '$';
        return all;
    }();
    return table[static_cast<unsigned char>(c)];
}

class Lexer {
public:
    Lexer(std::string_view text, NameTable& names) : text_(text), names_(names) {}

    LexedText run() {
        // Huge files are mostly dense tables, and growing the list would touch twice the memory.
        constexpr std::size_t hugeFile = 1 << 20;
        result_.tokens.reserve(text_.size() < hugeFile ? text_.size() / 5 + 1
                                                       : std::min(text_.size(), limits::tokens) + 2);
        // Past the limit the rest is dropped, and the preprocessor reports the file.
        for (skipBlanks(); at_ < text_.size() && result_.tokens.size() <= limits::tokens; skipBlanks())
            lexToken();
        flags_ |= Token::StartsLine;
        add(TokenKind::End, {}, at_);
        return std::move(result_);
    }

private:
    struct Word {
        Name name;
        TokenKind kind = TokenKind::Identifier;
    };

    char peek(std::size_t ahead = 0) const { return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0'; }

    /// Skips a backslash at the end of a line. Compilers allow blanks between the two.
    bool skipSplice() {
        if (peek() != '\\')
            return false;
        std::size_t ahead = 1;
        while (peek(ahead) == ' ' || peek(ahead) == '\t')
            ++ahead;
        if (!isNewline(peek(ahead)))
            return false;
        at_ += ahead + (peek(ahead) == '\r' && peek(ahead + 1) == '\n' ? 2 : 1);
        return true;
    }

    /// The length of a no-break space, stray byte-order mark or similar blank here, or 0.
    std::size_t wideBlank() const {
        std::string_view rest = text_.substr(at_);
        const char32_t c = takeCharacter(rest);
        const bool blank =
            c == 0xA0 || c == 0xFEFF || c == 0x3000 || c == 0x202F || (c >= 0x2000 && c <= 0x200B);
        return blank ? text_.size() - at_ - rest.size() : 0;
    }

    void skipComment() {
        const auto begin = static_cast<std::uint32_t>(at_);
        if (peek(1) == '/') {
            while (at_ < text_.size() && !isNewline(text_[at_]))
                if (text_[at_] != '\\' || !skipSplice())
                    ++at_;
        } else if (const std::size_t close = text_.find("*/", at_ + 2); close != std::string_view::npos) {
            at_ = close + 2;
        } else {
            result_.unterminatedComment = begin;
            at_ = text_.size();
        }
        result_.comments.push_back({begin, static_cast<std::uint32_t>(at_)});
    }

    void skipBlanks() {
        constexpr char endOfFileMark = 0x1A;
        while (at_ < text_.size()) {
            const char c = text_[at_];
            if (c > '/' && c != '\\' && isAscii(c))
                return;
            if (isNewline(c)) {
                flags_ = Token::StartsLine;
                ++at_;
                continue;
            }
            if (c == '\\' && skipSplice())
                continue;
            if (c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == '\0' || c == endOfFileMark)
                ++at_;
            else if (c == '/' && (peek(1) == '/' || peek(1) == '*'))
                skipComment();
            else if (!isAscii(c) && wideBlank() != 0)
                at_ += wideBlank();
            else
                return;
            flags_ |= Token::AfterSpace;
        }
    }

    void add(TokenKind kind, Name text, std::size_t begin) {
        Token& token = result_.tokens.emplace_back();
        token.text = text;
        token.offset = static_cast<std::uint32_t>(begin);
        token.setKind(kind);
        token.flags = flags_ & 7U;
        flags_ = 0;
    }

    void lexToken() {
        const char c = peek();
        if (isDigit(c) || (c == '.' && isDigit(peek(1))))
            return lexNumber();
        if (c == 'R' && peek(1) == '"' && lexRawString())
            return;
        if (isWordCharacter(c) || !isAscii(c))
            return lexWord();
        if (c == '"' || c == '\'')
            return lexQuoted(c);
        if (peek(1) == '\\' || peek(2) == '\\' ? lexSplicedPunctuator() : lexPunctuator())
            return;
        add(TokenKind::Invalid, names_.intern(text_.substr(at_, 1)), at_);
        ++at_;
    }

    bool lexPunctuator() {
        const Punctuator* found = findPunctuator(text_.substr(at_));
        if (found) {
            add(found->kind, Name(&found->text), at_);
            at_ += found->text.size();
        }
        return found != nullptr;
    }

    bool lexSplicedPunctuator() {
        const std::size_t begin = at_;
        std::array<std::size_t, 3> ends{};
        spelling_.clear();
        for (std::size_t& end : ends) {
            spelling_ += peek();
            end = ++at_;
            while (skipSplice()) {
            }
        }
        const Punctuator* found = findPunctuator(spelling_);
        at_ = found ? ends[found->text.size() - 1] : begin;
        if (found)
            add(found->kind, Name(&found->text), begin);
        return found != nullptr;
    }

    std::string_view takeWordCharacters() {
        const std::size_t begin = at_;
        do {
            std::size_t end = at_;
            while (end < text_.size() && isWordCharacter(text_[end]))
                ++end;
            at_ = end;
        } while (!isAscii(peek()) && wideBlank() == 0 && ++at_ < text_.size());
        return text_.substr(begin, at_ - begin);
    }

    const Word& recall(std::string_view spelling) {
        std::size_t hash = 0;
        for (const char c : spelling)
            hash = hash * 31 + static_cast<unsigned char>(c);
        Word& word = recentWords_[hash & (recentWords_.size() - 1)];
        if (word.name != spelling)
            word = {names_.intern(spelling), classifyWord(spelling)};
        return word;
    }

    void lexWord() {
        const std::size_t begin = at_;
        std::string_view spelling = takeWordCharacters();
        if (peek() == '\\') {
            for (spelling_ = spelling; skipSplice();)
                spelling_ += takeWordCharacters();
            spelling = spelling_;
        }
        const Word& word = recall(spelling);
        add(word.kind, word.name, begin);
    }

    void lexNumber() {
        const std::size_t begin = at_;
        const bool hex = peek() == '0' && toLower(peek(1)) == 'x';
        for (spelling_.clear();; spelling_ += text_[at_++]) {
            while (skipSplice()) {
            }
            const char c = peek();
            // In `1.xxx` the dot starts a swizzle.
            const bool fraction = c == '.' && peek(1) != 'x' && peek(1) != 'r';
            const bool exponentSign =
                (c == '+' || c == '-') && toLower(spelling_.back()) == (hex ? 'p' : 'e');
            const bool infinity = c == '#' && text_.substr(at_).starts_with("#INF");
            if (!isWordCharacter(c) && !fraction && !exponentSign && !infinity)
                break;
        }
        add(TokenKind::Number, recall(spelling_).name, begin);
    }

    /// `R"tag(text)tag"`
    bool lexRawString() {
        constexpr std::size_t longestTag = 16;
        const std::string_view head = text_.substr(at_ + 2, longestTag + 1);
        const std::size_t open = head.find_first_of("(\" \n");
        if (hasUnclosedRawString_ || open == std::string_view::npos || head[open] != '(')
            return false;
        const std::string closer = std::string(")").append(head.substr(0, open)).append("\"");
        const std::size_t close = text_.find(closer, at_);
        hasUnclosedRawString_ = close == std::string_view::npos;
        if (hasUnclosedRawString_)
            return false;
        const std::size_t begin = std::exchange(at_, close + closer.size());
        add(TokenKind::String, names_.intern(text_.substr(begin, at_ - begin)), begin);
        return true;
    }

    void lexQuoted(char quote) {
        const std::size_t begin = at_++;
        std::size_t& unclosedUntil = unclosedUntil_[quote == '"' ? 1 : 0];
        spelling_ = quote;
        for (bool escaped = false; begin >= unclosedUntil && at_ < text_.size() && !isNewline(peek());) {
            if (skipSplice())
                continue;
            const char c = text_[at_++];
            spelling_ += c;
            if (c == quote && !escaped)
                return add(quote == '"' ? TokenKind::String : TokenKind::Character, names_.intern(spelling_),
                           begin);
            escaped = !escaped && c == '\\';
        }
        unclosedUntil = std::max(unclosedUntil, at_);
        add(TokenKind::Invalid, names_.intern(text_.substr(begin, 1)), begin);
        at_ = begin + 1;
    }

    std::string_view text_;
    NameTable& names_;
    std::size_t at_ = 0;
    unsigned flags_ = Token::StartsLine;
    std::string spelling_;
    /// For each kind of quote, the end of the line on which the last search for a closing one failed.
    std::array<std::size_t, 2> unclosedUntil_{};
    bool hasUnclosedRawString_ = false;
    /// Spares most words the shared table's lock.
    std::vector<Word> recentWords_ =
        std::vector<Word>(std::bit_ceil(std::min<std::size_t>(text_.size() / 16, 8192)));
    LexedText result_;
};

} // namespace

LexedText lex(std::string_view text, NameTable& names) {
    return Lexer(text, names).run();
}

std::uint32_t characterValue(std::string_view literal) {
    if (literal[1] != '\\')
        return static_cast<unsigned char>(literal[1]);
    if (literal[2] == 'x' || isDigit(literal[2])) {
        const bool hex = literal[2] == 'x';
        return static_cast<std::uint32_t>(
            std::strtoul(std::string(literal.substr(hex ? 3 : 2)).c_str(), nullptr, hex ? 16 : 8));
    }
    const std::size_t escape = std::string_view("abtnvfr").find(literal[2]);
    return escape == std::string_view::npos ? static_cast<unsigned char>(literal[2])
                                            : static_cast<std::uint32_t>('\a' + escape);
}

} // namespace clippy
