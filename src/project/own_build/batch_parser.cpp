#include "project/own_build/script_parsers.hpp"
#include "support/text.hpp"

namespace clippy::own_build {
namespace {

class BatchParser {
public:
    explicit BatchParser(std::string_view text) : text_(text) {}

    Steps block(int depth, bool isBracketed) {
        const std::size_t opened = at_;
        Steps steps;
        while (true) {
            skip(" \t\r\n@&|");
            if (at_ == text_.size() && isBracketed)
                throw Fault(opened - 1, "a `(` is not closed");
            if (at_ == text_.size() || (take(")") && isBracketed))
                return steps;
            chain(steps, depth, isBracketed);
        }
    }

private:
    char peek() const { return at_ < text_.size() && text_[at_] != '\r' ? text_[at_] : '\n'; }
    void skip(std::string_view characters) {
        at_ = std::min(text_.find_first_not_of(characters, at_), text_.size());
    }
    void skipLine() { at_ = std::min(text_.find('\n', at_), text_.size()); }

    bool take(std::string_view word) {
        skip(" \t");
        const std::size_t end = at_ + word.size();
        if (!equalsIgnoringCase(text_.substr(at_, word.size()), word) ||
            (isNameCharacter(word.back()) && end < text_.size() &&
             (isNameCharacter(text_[end]) || text_[end] == '.')))
            return false;
        at_ = end;
        return true;
    }

    /// Up to the end of the line, or to one of `ends` outside quotes.
    std::string textUpTo(std::string_view ends) {
        std::string result;
        for (bool isQuoted = false; peek() != '\n'; ++at_) {
            const char c = peek();
            const bool joinsStreams = c == '&' && result.ends_with('>');
            if (!isQuoted && !joinsStreams && ends.find(c) != std::string_view::npos)
                break;
            isQuoted = isQuoted != (c == '"');
            if (c == '^' && !isQuoted && at_ + 1 < text_.size())
                at_ += text_.substr(at_ + 1).starts_with("\r\n") ? 2U : 1U;
            if (peek() != '\n')
                result += peek();
        }
        return result;
    }

    std::string word() {
        skip(" \t");
        return textUpTo(" \t=");
    }

    /// The commands of one line. What follows `||` runs only on a failure.
    void chain(Steps& steps, int depth, bool isBracketed) {
        requireShallow(depth, at_);
        Steps onFailure;
        statement(steps, depth, isBracketed);
        for (bool fails = false; (fails = take("||")) || take("&&") || take("&") || take("|");)
            statement(fails ? onFailure : steps, depth, isBracketed);
    }

    void statement(Steps& steps, int depth, bool isBracketed) {
        skip(" \t@");
        const std::size_t offset = at_;
        if (take("::") || take("rem")) {
            skipLine();
        } else if (take(":")) {
            steps.push_back({Step::Kind::Label, offset, {lowerCase(word())}});
            skipLine();
        } else if (take("(")) {
            std::ranges::move(block(depth + 1, true), std::back_inserter(steps));
        } else if (take("if")) {
            Step branch{Step::Kind::Branch, offset, condition()};
            chain(branch.body, depth + 1, isBracketed);
            if (take("else"))
                chain(branch.otherwise, depth + 1, isBracketed);
            steps.push_back(std::move(branch));
        } else if (take("for")) {
            Step loop{Step::Kind::Loop, offset, loopHeader()};
            chain(loop.body, depth + 1, isBracketed);
            steps.push_back(std::move(loop));
        } else {
            std::string line(trim(textUpTo(isBracketed ? "&|)" : "&|")));
            if (!line.empty())
                steps.push_back({Step::Kind::Command, offset, {std::move(line)}});
        }
    }

    /// `/i` or nothing, `not` or nothing, an operator, and its two operands.
    Words condition() {
        Words words = {take("/i") ? "/i" : "", take("not") ? "not" : ""};
        for (const char* unary : {"exist", "defined", "errorlevel"})
            if (take(unary)) {
                words.insert(words.end(), {unary, word(), ""});
                return words;
            }
        const std::string left = word();
        const std::string comparison = take("==") ? "equ" : lowerCase(word());
        words.insert(words.end(), {comparison, left, word()});
        return words;
    }

    /// The variable, the set, and the options.
    Words loopHeader() {
        Words options;
        for (std::string next = word(); !next.empty() && !equalsIgnoringCase(next, "in"); next = word())
            options.push_back(std::move(next));
        const std::size_t opened = at_;
        if (options.empty() || !take("("))
            return {"", unknownText};
        Words words = {"%" + options.back().substr(options.back().size() - 1), textUpTo(")")};
        while (!take(")")) {
            if (at_ == text_.size())
                throw Fault(opened, "a `(` is not closed");
            ++at_;
            words[1] += ' ' + textUpTo(")");
        }
        take("do");
        words.insert(words.end(), options.begin(), options.end() - 1);
        return words;
    }

    std::string_view text_;
    std::size_t at_ = 0;
};

} // namespace

Steps parseBatch(std::string_view text) {
    return BatchParser(text).block(0, false);
}

} // namespace clippy::own_build
