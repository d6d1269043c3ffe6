#include "project/own_build/script_parsers.hpp"
#include "project/own_build/word_scanner.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

namespace clippy::own_build {
namespace {

class ShellParser {
public:
    explicit ShellParser(std::string_view text) : in_(text, shellEscape) {}

    Steps script() {
        Steps steps;
        // A closing word with no opening one is passed over.
        for (list(steps, 0); !in_.isAtEnd(); list(steps, 0))
            if (word().empty())
                in_.advance(1);
        return steps;
    }

private:
    std::string word() { return in_.word(";&|()<>"); }

    void skipLineEnds() {
        while (in_.take("\n"))
            skipHereDocuments();
    }

    void skipHereDocuments() {
        for (const std::string& delimiter : std::exchange(hereDocuments_, {}))
            for (bool isLast = false; !isLast && !in_.rest().empty();) {
                const std::string_view line = in_.rest().substr(0, in_.rest().find('\n'));
                isLast = trim(line) == delimiter;
                in_.advance(line.size() + 1);
            }
    }

    bool seesEndOfList() {
        constexpr std::string_view closers[] = {"then", "elif", "else", "fi", "do", "done", "esac", "}"};
        return in_.isAtEnd() || in_.sees(")") || in_.sees(";;") ||
               std::ranges::any_of(closers, [&](std::string_view closer) { return in_.seesKeyword(closer); });
    }

    void expect(std::string_view closer, std::size_t opened) {
        if (!(closer == ")" ? in_.take(closer) : in_.takeKeyword(closer)))
            throw Fault(opened, fmt::format("a `{}` is missing", closer));
    }

    void list(Steps& steps, int depth) {
        requireShallow(depth, in_.offset());
        for (skipLineEnds(); !seesEndOfList(); skipLineEnds())
            if (!in_.take(";") && !in_.take("&") && !in_.take("|"))
                chain(steps, depth);
    }

    bool seesTest() { return in_.seesKeyword("[") || in_.seesKeyword("[[") || in_.seesKeyword("test"); }

    /// Tests that lead a chain become a branch. Other commands are taken to succeed.
    void chain(Steps& steps, int depth) {
        Step branch{Step::Kind::Branch, in_.offset()};
        Steps onFailure;
        for (std::string_view link; true; skipLineEnds()) {
            if (seesTest() && branch.body.empty() && branch.otherwise.empty()) {
                if (!branch.words.empty())
                    branch.words.emplace_back(link);
                std::ranges::move(commandWords(), std::back_inserter(branch.words));
            } else if (branch.words.empty()) {
                statement(link == "||" ? onFailure : steps, depth);
            } else {
                statement(link == "||" ? branch.otherwise : branch.body, depth);
            }
            link = in_.take("&&") ? "&&" : in_.take("||") ? "||" : "";
            if (link.empty())
                break;
        }
        if (!branch.words.empty())
            steps.push_back(std::move(branch));
    }

    void statement(Steps& steps, int depth) {
        requireShallow(depth, in_.offset());
        in_.takeKeyword("!");
        const std::size_t offset = in_.offset();
        if (in_.takeKeyword("if")) {
            conditional(steps, depth + 1);
            expect("fi", offset);
        } else if (in_.takeKeyword("for") || in_.takeKeyword("select")) {
            steps.push_back(loop(loopHeader(), offset, depth));
        } else if (in_.takeKeyword("while") || in_.takeKeyword("until")) {
            list(steps, depth + 1);
            steps.push_back(loop({"", unknownText}, offset, depth));
        } else if (in_.takeKeyword("case")) {
            const std::string subject = word();
            skipLineEnds();
            expect("in", offset);
            arms(steps, subject, depth + 1);
            expect("esac", offset);
        } else if (in_.takeKeyword("{")) {
            list(steps, depth + 1);
            expect("}", offset);
        } else if (in_.sees("((")) {
            in_.advance(lengthOfGroup(in_.rest(), shellEscape).value_or(2));
        } else if (in_.take("(")) {
            steps.push_back({Step::Kind::Command, offset, {"("}});
            list(steps, depth + 1);
            expect(")", offset);
            steps.push_back({Step::Kind::Command, offset, {")"}});
        } else {
            commandOrFunction(steps, depth);
        }
    }

    void commandOrFunction(Steps& steps, int depth) {
        const bool saysFunction = in_.takeKeyword("function");
        Step step{Step::Kind::Command, in_.offset(), saysFunction ? Words{word()} : commandWords()};
        if (step.words.empty())
            return;
        if ((in_.take("(") && in_.take(")")) || saysFunction) {
            step.kind = Step::Kind::Function;
            skipLineEnds();
            statement(step.body, depth + 1);
        }
        steps.push_back(std::move(step));
    }

    Words commandWords() {
        Words words;
        if (in_.seesKeyword("[[")) {
            for (; !in_.isAtEnd() && (words.empty() || words.back() != "]]"); skipLineEnds())
                if (words.push_back(in_.word(";")); words.back().empty() || words.back() == "]]")
                    break;
            return words;
        }
        while (true) {
            if (skipRedirection())
                continue;
            std::string next = word();
            if (next.empty())
                return words;
            if (next.size() != 1 || !isDigit(next[0]) || !in_.rest().starts_with('>'))
                words.push_back(std::move(next));
        }
    }

    bool skipRedirection() {
        if (in_.sees("<(") || in_.sees(">(")) {
            in_.advance(1 + lengthOfGroup(in_.rest().substr(1), shellEscape).value_or(1));
            return true;
        }
        for (const std::string_view symbol : {"<<<", "<<-", "<<", "<&", "<", "&>", ">>", ">&", ">|", ">"})
            if (in_.take(symbol)) {
                std::string target = word();
                std::erase_if(target, [](char c) { return c == '"' || c == '\'' || c == shellEscape; });
                if (symbol == "<<" || symbol == "<<-")
                    hereDocuments_.push_back(std::move(target));
                return true;
            }
        return false;
    }

    void conditional(Steps& steps, int depth) {
        const std::size_t offset = in_.offset();
        const std::size_t before = steps.size();
        list(steps, depth);
        const bool endsInTest = steps.size() > before && steps.back().kind == Step::Kind::Branch &&
                                steps.back().body.empty() && steps.back().otherwise.empty();
        if (!endsInTest)
            steps.push_back({Step::Kind::Branch, offset});
        expect("then", offset);
        list(steps.back().body, depth + 1);
        if (in_.takeKeyword("elif"))
            conditional(steps.back().otherwise, depth + 1);
        else if (in_.takeKeyword("else"))
            list(steps.back().otherwise, depth + 1);
    }

    void arms(Steps& steps, const std::string& subject, int depth) {
        skipLineEnds();
        if (in_.isAtEnd() || in_.seesKeyword("esac"))
            return;
        Step arm{Step::Kind::Branch, in_.offset(), {"case", subject}};
        in_.take("(");
        do
            arm.words.push_back(word());
        while (in_.take("|"));
        expect(")", arm.offset);
        list(arm.body, depth);
        if (in_.take(";;&") || in_.take(";;"))
            arms(arm.otherwise, subject, depth + 1);
        steps.push_back(std::move(arm));
    }

    Words loopHeader() {
        Words words = {word()};
        if (in_.sees("(("))
            in_.advance(lengthOfGroup(in_.rest(), shellEscape).value_or(2));
        if (in_.takeKeyword("in"))
            std::ranges::move(commandWords(), std::back_inserter(words));
        else
            words.push_back(words[0].empty() ? unknownText : "\"$@\"");
        in_.take(";");
        skipLineEnds();
        return words;
    }

    Step loop(Words header, std::size_t offset, int depth) {
        Step step{Step::Kind::Loop, offset, std::move(header)};
        expect("do", offset);
        list(step.body, depth + 1);
        expect("done", offset);
        return step;
    }

    WordScanner in_;
    /// The delimiters of those that start after this line.
    Words hereDocuments_;
};

} // namespace

Steps parseShell(std::string_view text) {
    return ShellParser(text).script();
}

} // namespace clippy::own_build
