#include "project/own_build/word_scanner.hpp"

#include "support/text.hpp"

#include <fmt/core.h>

namespace clippy::own_build {
namespace {

bool isScriptBlank(char c) {
    return c == ' ' || c == '\t' || c == '\r' || c == '\n';
}

char closerOf(char opener) {
    return opener == '(' ? ')' : opener == '{' ? '}' : opener == '[' ? ']' : opener;
}

} // namespace

std::optional<std::size_t> lengthOfGroup(std::string_view text, char escape) {
    std::string closers(1, closerOf(text[0]));
    for (std::size_t at = 1; at < text.size() && closers.size() < deepestNesting; ++at) {
        const char c = text[at];
        const char closer = closers.back();
        const bool isQuoted = closer == '"' || closer == '`';
        if (c == closer)
            closers.pop_back();
        else if (closer == '\'')
            continue;
        else if (c == escape)
            ++at;
        else if ((c == '(' || c == '{') && (!isQuoted || text[at - 1] == '$'))
            closers += closerOf(c);
        else if (!isQuoted && (c == '"' || c == '\''))
            closers += c;
        else if (!isQuoted && c == '#' && isScriptBlank(text[at - 1]))
            at = std::min(text.find('\n', at), text.size());
        if (closers.empty())
            return at + 1;
    }
    return std::nullopt;
}

std::size_t WordScanner::lengthOfContinuation() const {
    if (!rest().starts_with(escape_))
        return 0;
    return rest().substr(1).starts_with('\n') ? 2 : rest().substr(1).starts_with("\r\n") ? 3 : 0;
}

void WordScanner::skipBlanks() {
    while (at_ < text_.size() && text_[at_] != '\n') {
        if (isScriptBlank(text_[at_]))
            ++at_;
        else if (escape_ == powerShellEscape && rest().starts_with("<#"))
            advance(std::min(rest().find("#>"), rest().size()) + 2);
        else if (text_[at_] == '#')
            advance(rest().find('\n'));
        else if (lengthOfContinuation() != 0)
            advance(lengthOfContinuation());
        else
            return;
    }
}

bool WordScanner::isAtEnd() {
    skipBlanks();
    return rest().empty();
}

bool WordScanner::sees(std::string_view symbol) {
    skipBlanks();
    return rest().starts_with(symbol);
}

bool WordScanner::take(std::string_view symbol) {
    const bool isNext = sees(symbol);
    advance(isNext ? symbol.size() : 0);
    return isNext;
}

bool WordScanner::seesKeyword(std::string_view keyword) {
    skipBlanks();
    return equalsIgnoringCase(rest().substr(0, keyword.size()), keyword) &&
           (rest().size() == keyword.size() ||
            std::string_view(" \t\r\n;&|(){<>").find(rest()[keyword.size()]) != std::string_view::npos);
}

bool WordScanner::takeKeyword(std::string_view keyword) {
    const bool isNext = seesKeyword(keyword);
    advance(isNext ? keyword.size() : 0);
    return isNext;
}

bool WordScanner::opensGroup(std::string_view wordSoFar) const {
    const char c = text_[at_];
    if (c == '"' || c == '\'' || (c == '{' && wordSoFar.ends_with('$')))
        return true;
    if (escape_ == powerShellEscape)
        return c == '(' || (c == '{' && wordSoFar.ends_with('@'));
    return c == '`' || (c == '(' && !wordSoFar.empty() &&
                        std::string_view("$=@*+?!").find(wordSoFar.back()) != std::string_view::npos);
}

std::string WordScanner::word(std::string_view ends) {
    skipBlanks();
    std::string result;
    while (at_ < text_.size() && !isScriptBlank(text_[at_])) {
        if (lengthOfContinuation() != 0) {
            advance(lengthOfContinuation());
            continue;
        }
        std::optional<std::size_t> length = text_[at_] == escape_ ? 2 : 1;
        if (escape_ == powerShellEscape && (rest().starts_with("@\"") || rest().starts_with("@'"))) {
            const std::size_t end = rest().find(std::string{'\n', text_[at_ + 1], '@'});
            if (end == std::string_view::npos)
                throw Fault(at_, "a here-string is not closed");
            advance(end + 3);
            return result + unknownMark;
        }
        if (opensGroup(result))
            length = lengthOfGroup(rest(), escape_);
        else if (ends.find(text_[at_]) != std::string_view::npos)
            break;
        if (!length)
            throw Fault(at_, fmt::format("a `{}` is not closed", text_[at_]));
        result += rest().substr(0, *length);
        advance(*length);
    }
    return result;
}

} // namespace clippy::own_build
