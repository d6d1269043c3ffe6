#include "host/tokens.hpp"

#include "host/conditions.hpp"
#include "support/text.hpp"

#include <array>

namespace clippy::host {
namespace {

enum class Starts : std::uint8_t { Sign, Blank, Word, Digit, Quote, Slash, Hash };

constexpr std::array<Starts, 256> characterTable = [] {
    std::array<Starts, 256> table{};
    for (std::size_t c = 0; c < table.size(); ++c)
        table[c] = c <= ' ' || c == '\\'                                                      ? Starts::Blank
                   : c >= '0' && c <= '9'                                                     ? Starts::Digit
                   : (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c > 0x7F ? Starts::Word
                   : c == '"' || c == '\''                                                    ? Starts::Quote
                   : c == '/'                                                                 ? Starts::Slash
                   : c == '#'                                                                 ? Starts::Hash
                                                                                              : Starts::Sign;
    return table;
}();

Starts whatStarts(char c) {
    return characterTable[static_cast<unsigned char>(c)];
}

bool continuesWord(char c) {
    return whatStarts(c) == Starts::Word || whatStarts(c) == Starts::Digit;
}

std::string_view firstWord(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
    return text.substr(
        0, static_cast<std::size_t>(std::ranges::find_if_not(text, continuesWord) - text.begin()));
}

std::string_view after(std::string_view text, std::string_view part) {
    return text.substr(static_cast<std::size_t>(part.data() - text.data()) + part.size());
}

class Tokenizer {
public:
    Tokenizer(std::string_view text, Language language, bool hasDirectives, std::vector<Token>& tokens)
        : text_(text), language_(language), hasDirectives_(hasDirectives), tokens_(tokens) {}

    void run() {
        const std::string_view text = text_;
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
            case Starts::Hash:
                if (hasDirectives_) {
                    at = readDirective(at);
                    break;
                }
                [[fallthrough]];
            case Starts::Sign: add(Token::Kind::Sign, begin, at += isPair(text[begin], peek(at)) ? 1 : 0);
            }
        }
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
        if (isActive_)
            tokens_.push_back({{text_.data() + begin, end - begin}, kind});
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
};

} // namespace

void tokenize(std::string_view text, Language language, std::vector<Token>& tokens) {
    tokens.clear();
    tokens.reserve(text.size() / 6);
    Tokenizer(text, language, true, tokens).run();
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
