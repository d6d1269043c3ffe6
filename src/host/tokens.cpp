#include "host/tokens.hpp"

#include "host/conditions.hpp"
#include "support/text.hpp"

#include <array>

namespace clippy::host {
namespace {

/// Those from `Quote` on are all that matter in a body that is skimmed.
enum class Starts : std::uint8_t { Word, Digit, Sign, Blank, Quote, Slash, Hash, Brace };

constexpr std::array<Starts, 256> characterTable = [] {
    std::array<Starts, 256> table{};
    for (std::size_t c = 0; c < table.size(); ++c)
        table[c] = c <= ' ' || c == '\\'                                                      ? Starts::Blank
                   : c >= '0' && c <= '9'                                                     ? Starts::Digit
                   : (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c > 0x7F ? Starts::Word
                   : c == '"' || c == '\''                                                    ? Starts::Quote
                   : c == '/'                                                                 ? Starts::Slash
                   : c == '{' || c == '}'                                                     ? Starts::Brace
                   : c == '#'                                                                 ? Starts::Hash
                                                                                              : Starts::Sign;
    return table;
}();

inline Starts whatStarts(char c) {
    return characterTable[static_cast<unsigned char>(c)];
}

inline bool continuesWord(char c) {
    return whatStarts(c) <= Starts::Digit;
}

std::string_view firstWord(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
    return text.substr(
        0, static_cast<std::size_t>(std::ranges::find_if_not(text, continuesWord) - text.begin()));
}

std::string_view after(std::string_view text, std::string_view part) {
    return text.substr(static_cast<std::size_t>(part.data() - text.data()) + part.size());
}

constexpr std::string_view structWord = "struct";
constexpr std::string_view structMacro = "STRUCT";

/// The next place at which a word ends with the keyword, or the text's end. In a macro's name, it may go on.
std::size_t findKeyword(std::string_view text, std::size_t from, std::string_view word) {
    constexpr std::size_t block = 64;
    const std::size_t last = word.size() - 1;
    for (std::size_t first = from; first + word.size() < text.size(); first += block) {
        // Nearly every block fails this test, which compilers turn into a few vector instructions.
        if (first + block + last < text.size()) {
            const char* start = text.data() + first;
            unsigned char mayHold = 0;
            for (std::size_t at = 0; at < block; ++at)
                mayHold |=
                    static_cast<unsigned char>(static_cast<int>(start[at] == word[0]) &
                                               static_cast<int>(start[at + last - 1] == word[last - 1]) &
                                               static_cast<int>(start[at + last] == word[last]));
            if (mayHold == 0)
                continue;
        }
        const std::string_view part = text.substr(0, std::min(first + block + last, text.size() - 1));
        for (std::size_t at = part.find(word, first); at != std::string_view::npos;
             at = part.find(word, at + 1))
            if (isUpper(word[0]) || !continuesWord(text[at + word.size()]))
                return at;
    }
    return text.size();
}

class Tokenizer {
public:
    Tokenizer(std::string_view text, Language language, bool hasDirectives, std::vector<Token>& tokens)
        : text_(text), language_(language), hasDirectives_(hasDirectives), tokens_(tokens) {}

    /// Gives the place where it stopped: the text's end, or with `isOneStatement`, after the first `;` or
    /// block.
    std::size_t run(bool isOneStatement = false) {
        const std::string_view text = text_;
        int depth = 0;
        for (std::size_t at = 0; at < text.size();) {
            const std::size_t begin = at;
            switch (whatStarts(text[at++])) {
            case Starts::Blank:
                while (at < text.size() && whatStarts(text[at]) == Starts::Blank)
                    ++at;
                break;
            case Starts::Word:
                while (at < text.size() && continuesWord(text[at]))
                    ++at;
                add(Token::Kind::Word, begin, at);
                break;
            case Starts::Digit:
                while (at < text.size() && (continuesWord(text[at]) || text[at] == '.' || text[at] == '\''))
                    ++at;
                add(Token::Kind::Number, begin, at);
                break;
            case Starts::Quote: add(Token::Kind::String, begin, at = endOfLiteral(begin)); break;
            case Starts::Slash:
                if (peek(at) == '/' || peek(at) == '*')
                    at = endOfComment(begin);
                else
                    add(Token::Kind::Sign, begin, at);
                break;
            case Starts::Brace:
                add(Token::Kind::Sign, begin, at);
                depth += !isActive_ ? 0 : text[begin] == '{' ? 1 : -1;
                if (isOneStatement && depth < 0)
                    return at;
                if (text[begin] == '{' && hasDirectives_ && isActive_ && at >= skimsFrom_ && opensCode())
                    at = skimBody(at);
                break;
            case Starts::Hash:
                if (hasDirectives_) {
                    at = readDirective(at);
                    break;
                }
                [[fallthrough]];
            case Starts::Sign: add(Token::Kind::Sign, begin, at += isPair(text[begin], peek(at)) ? 1 : 0);
            }
            // A name may follow the brace in C.
            if (isOneStatement && depth == 0 &&
                (text[begin] == ';' || (text[begin] == '}' && language_ == Language::CSharp)))
                return at;
        }
        return text.size();
    }

private:
    struct Conditional {
        bool isInActive = false;
        /// An arm is known to be taken, so the later ones are not.
        bool isSettled = false;
        bool isUndecided = false;
    };

    static bool isPair(char first, char second) {
        return first == second ? first == ':' || first == '&' || first == '|' || first == '=' ||
                                     first == '<' || first == '#'
                               : second == '>' && (first == '=' || first == '-');
    }

    char peek(std::size_t at) const { return at < text_.size() ? text_[at] : '\0'; }

    void add(Token::Kind kind, std::size_t begin, std::size_t end) {
        if (!isActive_)
            return;
        Token& token = tokens_.emplace_back();
        token.text = {text_.data() + begin, end - begin};
        token.kind = kind;
    }

    std::size_t endOf(std::string_view closer, std::size_t from) const {
        const std::size_t found = text_.find(closer, from);
        return found == std::string_view::npos ? text_.size() : found + closer.size();
    }

    std::size_t endOfComment(std::size_t begin) const {
        return text_[begin + 1] == '*' ? endOf("*/", begin + 2)
                                       : std::min(text_.find('\n', begin), text_.size());
    }

    std::size_t endOfLiteral(std::size_t begin) const {
        constexpr std::size_t longestDelimiter = 16;
        const char quote = text_[begin];
        const char before = begin > 0 && quote == '"' ? text_[begin - 1] : '\0';
        if (language_ == Language::Cpp && before == 'R')
            if (const std::size_t open = text_.substr(begin, longestDelimiter).find('(');
                open != std::string::npos)
                return endOf(')' + std::string(text_.substr(begin + 1, open - 1)) + '"', begin + open);
        const bool isVerbatim = before == '@' || (before == '$' && begin > 1 && text_[begin - 2] == '@');
        if (!isVerbatim && language_ == Language::CSharp && text_.substr(begin, 3) == R"(""")")
            return endOf(R"(""")", begin + 3);
        for (std::size_t at = begin + 1; at < text_.size(); ++at) {
            if (isVerbatim ? text_[at] == '"' && peek(at + 1) == '"' : text_[at] == '\\')
                ++at;
            else if (text_[at] == quote || (text_[at] == '\n' && !isVerbatim))
                return at + 1;
        }
        return text_.size();
    }

    /// Whether the last token is the brace of a function's body, or of a block in one.
    bool opensCode() const {
        constexpr std::size_t mostParameterTokens = 128;
        const Tokens head = Tokens(tokens_).first(tokens_.size() - 1);
        if (head.empty() || !head.back().is(')'))
            return !head.empty() &&
                   (head.back().is("const") || head.back().is("override") || head.back().is("noexcept") ||
                    head.back().is("get") || head.back().is("set"));
        int depth = 0;
        for (std::size_t at = head.size() - 1; at > 0 && head.size() - at < mostParameterTokens; --at) {
            depth += head[at].is(')') ? 1 : head[at].is('(') ? -1 : 0;
            // A macro or an attribute may start a struct.
            if (depth == 0)
                return !looksLikeMacro(head[at - 1].text) && !head[at - 1].is("alignas") &&
                       !head[at - 1].text.starts_with('_');
        }
        return false;
    }

    /// Most of a file is bodies. Gives the place of the closing brace; or
    /// `begin` for one that has a directive or may declare a struct.
    std::size_t skimBody(std::size_t begin) {
        const char* const text = text_.data();
        const std::size_t end = text_.size();
        std::size_t at = begin;
        for (int depth = 1; at < end;) {
            const Starts starts = whatStarts(text[at]);
            if (starts < Starts::Quote) {
                ++at;
            } else if (starts == Starts::Quote) {
                // A quote in a number only parts its digits.
                at = text[at] == '\'' && isDigit(text[at - 1]) ? at + 1 : endOfLiteral(at);
            } else if (starts == Starts::Slash) {
                at = peek(at + 1) == '/' || peek(at + 1) == '*' ? endOfComment(at) : at + 1;
            } else if (starts == Starts::Hash) {
                break;
            } else if (depth += text[at++] == '{' ? 1 : -1; depth == 0) {
                const std::string_view body = text_.substr(begin, at - begin);
                if (findKeyword(body, 0, structWord) == body.size() &&
                    findKeyword(body, 0, structMacro) == body.size())
                    return at - 1;
                break;
            }
        }

        skimsFrom_ = at;
        return begin;
    }

    std::size_t endOfDirective(std::size_t at) const {
        while (at < text_.size() && text_[at] != '\n') {
            if (text_[at] == '\\')
                at += peek(at + 1) == '\r' ? 3 : 2;
            else if (text_[at] == '/' && (peek(at + 1) == '*' || peek(at + 1) == '/'))
                at = endOfComment(at);
            else
                at = text_[at] == '"' ? endOfLiteral(at) - 1 + (peek(endOfLiteral(at) - 1) != '\n' ? 1 : 0)
                                      : at + 1;
        }
        return std::min(at, text_.size());
    }

    std::size_t readDirective(std::size_t at) {
        const std::size_t end = endOfDirective(at);
        const std::string_view line = text_.substr(at, end - at);
        const std::string_view name = firstWord(line);
        const std::string_view rest = after(line, name);
        if (name.starts_with("if")) {
            conditionals_.push_back({.isInActive = isActive_});
            enterArm(name, rest, end);
        } else if (name.starts_with("el") && !conditionals_.empty()) {
            enterArm(name, rest, end);
        } else if (name == "endif" && !conditionals_.empty()) {
            isActive_ = conditionals_.back().isInActive;
            if (conditionals_.back().isUndecided)
                tokens_.push_back({rest, Token::Kind::EndIf});
            conditionals_.pop_back();
        } else if (isActive_ && (name == "define" || name == "include" || name == "pragma")) {
            tokens_.push_back({trim(rest), name == "define"    ? Token::Kind::Define
                                           : name == "include" ? Token::Kind::Include
                                                               : Token::Kind::Pragma});
        }
        return end;
    }

    /// Whether the next line defines the name, as in an include guard or a default.
    bool isDefinedNext(std::string_view name, std::size_t at) const {
        const std::string_view next =
            text_.substr(std::min(text_.find_first_not_of(" \t\r\n", at), text_.size()));
        const std::string_view word = firstWord(next.substr(next.starts_with('#') ? 1 : 0));
        return word == "define" && firstWord(after(next, word)) == name;
    }

    void enterArm(std::string_view name, std::string_view operands, std::size_t end) {
        Conditional& conditional = conditionals_.back();
        isActive_ = false;
        if (!conditional.isInActive || conditional.isSettled)
            return;
        std::optional<bool> holds = name == "else" ? true : decideCondition(tokenizeLine(operands));
        if (name.ends_with("ndef"))
            holds = holds                                     ? std::optional(!*holds)
                    : isDefinedNext(firstWord(operands), end) ? std::optional(true)
                                                              : std::nullopt;
        isActive_ = holds != false;
        conditional.isSettled = holds == true;
        if (!isActive_ || (holds && !conditional.isUndecided))
            return;
        tokens_.push_back({operands, conditional.isUndecided ? Token::Kind::Else : Token::Kind::If});
        conditional.isUndecided = true;
    }

    std::string_view text_;
    Language language_;
    bool hasDirectives_;
    std::vector<Token>& tokens_;
    std::vector<Conditional> conditionals_;
    bool isActive_ = true;

    std::size_t skimsFrom_ = 0;
};

} // namespace

void tokenize(std::string_view text, Language language, std::vector<Token>& tokens) {
    tokens.clear();
    Tokenizer(text, language, true, tokens).run();
}

void tokenizeShared(std::string_view text, Language language, std::vector<Token>& tokens) {
    constexpr std::string_view ofCpp[] = {structWord, structMacro};
    constexpr std::string_view ofCSharp[] = {structWord, "enum", "const"};
    tokens.clear();
    for (const std::string_view keyword :
         language == Language::Cpp ? std::span<const std::string_view>(ofCpp) : ofCSharp) {
        for (std::size_t done = 0, at = 0; (at = findKeyword(text, done, keyword)) < text.size();) {
            const std::size_t line = done + text.substr(done, at - done).rfind('\n') + 1;

            const bool isInComment = text.substr(line, at - line).find("//") != std::string_view::npos;
            const std::size_t begin =
                keyword == structMacro ||
                        text.substr(line, at - line).find_first_of(";{") == std::string_view::npos
                    ? line
                    : at;
            done = std::max(
                at + 1,
                isInComment ? 0 : begin + Tokenizer(text.substr(begin), language, true, tokens).run(true));
            tokens.push_back({";", Token::Kind::Sign});
        }
    }
}

std::vector<Token> tokenizeLine(std::string_view line) {
    std::vector<Token> tokens;
    Tokenizer(line, Language::Cpp, false, tokens).run();
    return tokens;
}

std::size_t lengthOfGroup(Tokens tokens) {
    const char opener = tokens[0].text[0];
    const char closer = opener == '(' ? ')' : opener == '[' ? ']' : opener == '<' ? '>' : '}';
    int depth = 0;
    for (std::size_t at = 0; at < tokens.size(); ++at) {
        depth += tokens[at].is(opener) ? 1 : tokens[at].is(closer) ? -1 : 0;
        if (depth == 0)
            return at + 1;
    }
    return tokens.size();
}

std::vector<Tokens> splitAtCommas(Tokens tokens, bool anglesAreBrackets) {
    std::vector<Tokens> parts;
    std::size_t first = 0;
    for (std::size_t at = 0; at < tokens.size(); ++at) {
        const Token& token = tokens[at];
        if (token.is('(') || token.is('[') || token.is('{') || (anglesAreBrackets && token.is('<'))) {
            at += lengthOfGroup(tokens.subspan(at)) - 1;
        } else if (token.is(',')) {
            parts.push_back(tokens.subspan(first, at - first));
            first = at + 1;
        }
    }
    parts.push_back(tokens.subspan(first));
    return parts;
}

bool looksLikeMacro(std::string_view word) {
    return word.size() > 2 && std::ranges::none_of(word, isLower);
}

} // namespace clippy::host
