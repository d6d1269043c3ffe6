#include "project/own_build/script_parsers.hpp"
#include "project/own_build/word_scanner.hpp"
#include "support/text.hpp"

namespace clippy::own_build {
namespace {

class PowerShellParser {
public:
    explicit PowerShellParser(std::string_view text) : in_(text, powerShellEscape) {}

    Steps script() {
        Steps steps;
        while (statements(steps, 0), in_.take("}")) {
        }
        return steps;
    }

private:
    std::string word() { return in_.word(";|{}"); }

    void skipLineEnds() {
        while (in_.take("\n")) {
        }
    }

    /// What stands in the round brackets that come next, if any do.
    std::string bracketed() {
        if (!in_.sees("("))
            return {};
        const std::optional<std::size_t> length = lengthOfGroup(in_.rest(), powerShellEscape);
        if (!length)
            throw Fault(in_.offset(), "a `(` is not closed");
        std::string inner(in_.rest().substr(1, *length - 2));
        in_.advance(*length);
        return inner;
    }

    void statements(Steps& steps, int depth) {
        requireShallow(depth, in_.offset());
        for (skipLineEnds(); !in_.isAtEnd() && !in_.sees("}"); skipLineEnds())
            if (!in_.take(";"))
                statement(steps, depth);
    }

    void block(Steps& steps, int depth) {
        skipLineEnds();
        const std::size_t opened = in_.offset();
        if (!in_.take("{"))
            return;
        statements(steps, depth + 1);
        if (!in_.take("}"))
            throw Fault(opened, "a `{` is not closed");
    }

    void statement(Steps& steps, int depth) {
        const std::size_t offset = in_.offset();
        if (in_.takeKeyword("if")) {
            conditional(steps, depth);
        } else if (in_.takeKeyword("foreach")) {
            const std::string header = bracketed();
            WordScanner parts(header, powerShellEscape);
            const std::string name = lowerCase(parts.word(""));
            parts.takeKeyword("in");
            steps.push_back({Step::Kind::Loop, offset, {name, std::string(parts.rest())}});
            block(steps.back().body, depth);
        } else if (in_.takeKeyword("function")) {
            in_.isAtEnd();
            const std::string name(in_.rest().substr(0, in_.rest().find_first_of(" \t\r\n({")));
            in_.advance(name.size());
            Step function{Step::Kind::Function, offset, {name}};
            if (in_.sees("("))
                function.body.push_back({Step::Kind::Command, offset, {"param", bracketed()}});
            block(function.body, depth);
            steps.push_back(std::move(function));
        } else if (in_.takeKeyword("param")) {
            skipLineEnds();
            steps.push_back({Step::Kind::Command, offset, {"param", bracketed()}});
        } else if (in_.takeKeyword("try") || in_.takeKeyword("finally")) {
            block(steps, depth);
        } else if (in_.takeKeyword("catch")) {
            Steps onFailure;
            pipeline(onFailure, depth);
        } else {
            pipeline(steps, depth);
        }
    }

    void conditional(Steps& steps, int depth) {
        requireShallow(depth, in_.offset());
        Step branch{Step::Kind::Branch, in_.offset(), {bracketed()}};
        block(branch.body, depth);
        skipLineEnds();
        if (in_.takeKeyword("elseif"))
            conditional(branch.otherwise, depth + 1);
        else if (in_.takeKeyword("else"))
            block(branch.otherwise, depth);
        steps.push_back(std::move(branch));
    }

    /// A block may or may not run, unless it is that of `ForEach-Object`.
    void pipeline(Steps& steps, int depth) {
        Step command{Step::Kind::Command, in_.offset()};
        Steps blocks;
        while (!in_.isAtEnd() && !in_.sees("\n") && !in_.sees(";") && !in_.sees("}")) {
            if (in_.take("|")) {
                skipLineEnds();
                if (in_.takeKeyword("ForEach-Object") || in_.takeKeyword("foreach") || in_.takeKeyword("%")) {
                    blocks.push_back({Step::Kind::Loop, command.offset, {"$_", join(command.words, " ")}});
                    block(blocks.back().body, depth);
                    std::ranges::move(blocks, std::back_inserter(steps));
                    return;
                }
                command.words.emplace_back("|");
            } else if (in_.sees("{")) {
                blocks.push_back({Step::Kind::Branch, in_.offset()});
                block(blocks.back().body, depth);
                command.words.push_back(unknownText);
            } else {
                command.words.push_back(word());
                if (command.words.back().ends_with(','))
                    skipLineEnds();
            }
        }
        if (!command.words.empty())
            steps.push_back(std::move(command));
        std::ranges::move(blocks, std::back_inserter(steps));
    }

    WordScanner in_;
};

} // namespace

Steps parsePowerShell(std::string_view text) {
    return PowerShellParser(text).script();
}

} // namespace clippy::own_build
