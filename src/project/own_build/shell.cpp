#include "project/own_build/formats.hpp"
#include "project/own_build/script_parsers.hpp"
#include "project/own_build/word_scanner.hpp"
#include "settings/glob.hpp"
#include "source/paths.hpp"
#include "support/scoped.hpp"
#include "support/text.hpp"

namespace clippy::own_build {
namespace {

/// The shell's `*` also matches a slash.
bool shellPatternMatches(const std::string& pattern, std::string_view text) {
    return globMatches(replacedAll(pattern, "/", "\\"), replacedAll(text, "/", "\\"));
}

class ShellFollower final : public ScriptFollower {
public:
    using ScriptFollower::ScriptFollower;

private:
    void command(const Step& step) override {
        constexpr std::string_view declarers[] = {"export", "local", "readonly", "declare", "typeset"};
        std::span<const std::string> written = step.words;
        const bool declares = isAmong(written[0], declarers);
        if (declares && written[0] != "export" && written[0] != "readonly")
            for (const std::string& word : written.subspan(1)) {
                const std::string name = word.substr(0, word.find('='));
                hiddenByLocals_.try_emplace(name, variable(name));
            }
        while (!written.empty() && (takeAssignment(written[0]) || declares))
            written = written.subspan(1);
        const Words words = fieldsOf(written);
        if (words.empty())
            return;
        const std::string& name = words[0];
        if (name == "continue" || name == "break") {
            jump_ = name == "break" ? Jump::Break : Jump::Continue;
        } else if (name == "exit" || name == "return") {
            leave();
        } else if (name == "shift") {
            const auto count = static_cast<std::size_t>(parseWholeNumber(words.back()).value_or(1));
            arguments_.erase(arguments_.begin(), arguments_.begin() + static_cast<std::ptrdiff_t>(std::min(
                                                                          count, arguments_.size())));
        } else if (name == "unset" || name == "read") {
            for (const std::string& target : std::span(words).subspan(1))
                assign(target, name == "read" ? unknownText : "");
        } else if (name == "(") {
            openScope();
            changeFolder("pushd", ".");
        } else if (name == ")") {
            closeScope();
            changeFolder("popd", {});
        } else if (const Step* function = findFunction(name)) {
            const ScopedValue ownLocals(hiddenByLocals_, {});
            call(Words(words.begin() + 1, words.end()), [&] { follow(function->body); });
            for (const auto& [local, value] : hiddenByLocals_)
                assign(local, value);
        } else if (!changeFolder(name, words.back())) {
            compile(words, step.offset);
        }
    }

    bool takeAssignment(std::string_view word) {
        const std::string name(word.begin(), std::ranges::find_if_not(word, isNameCharacter));
        word.remove_prefix(name.size());
        const bool appends = word.starts_with("+=");
        if (name.empty() || !(appends || word.starts_with('=')))
            return false;
        word.remove_prefix(appends ? 2 : 1);
        const bool isArray = word.starts_with('(');
        const std::string value =
            isArray ? join(fieldsOf(wordsIn(word.substr(1))), {&elementMark, 1}) : textOf(word);
        assign(name, !appends ? value : variable(name) + std::string(isArray ? 1 : 0, elementMark) + value);
        return true;
    }

    /// Up to the first operator.
    static Words wordsIn(std::string_view text) {
        WordScanner in(text, shellEscape);
        Words words;
        try {
            while (!in.isAtEnd()) {
                if (in.take("\n"))
                    continue;
                if (words.push_back(in.word(";&|()<>")); words.back().empty()) {
                    words.pop_back();
                    break;
                }
            }
        } catch (const Fault&) {
            return {unknownText};
        }
        return words;
    }

    Truth test(const Step& branch) override {
        Words words;
        for (const std::string& word : branch.words)
            if (word != "[" && word != "[[" && word != "]" && word != "]]" && word != "test")
                words.push_back(textOf(word));
        if (branch.words[0] == "case" && words.size() > 1) {
            Truth truth = false;
            for (const std::string& pattern : std::span(words).subspan(2))
                truth = either(truth, matches(words[1], pattern));
            return truth;
        }
        Truth truth = true;
        bool isAlternative = false;
        for (auto start = words.begin(); true;) {
            const auto end = std::find_if(start, words.end(), [](const std::string& word) {
                return word == "&&" || word == "-a" || word == "||" || word == "-o";
            });
            const Truth next = simpleTest({start, end});
            truth = isAlternative ? either(truth, next) : both(truth, next);
            if (end == words.end())
                return truth;
            isAlternative = *end == "||" || *end == "-o";
            start = end + 1;
        }
    }

    Truth simpleTest(std::span<const std::string> words) {
        const bool isNegated = !words.empty() && words[0] == "!";
        words = words.subspan(isNegated ? 1 : 0);
        Truth truth;
        if (words.size() == 1 || (words.size() == 2 && words[0] == "-n"))
            truth = negated(isEmptyText(words.back()));
        else if (words.size() == 2 && words[0] == "-z")
            truth = isEmptyText(words[1]);
        else if (words.size() == 2 && (words[0] == "-e" || words[0] == "-f"))
            truth = reading_.exists(workingFolder(), words[1]);
        else if (words.size() == 3 && (words[1] == "=" || words[1] == "=="))
            truth = matches(words[0], words[2]);
        else if (words.size() == 3 && words[1] == "!=")
            truth = negated(matches(words[0], words[2]));
        return isNegated ? negated(truth) : truth;
    }

    Truth matches(const std::string& text, const std::string& pattern) {
        const std::optional<std::string> knownText = testedValue(text);
        const std::optional<std::string> knownPattern = testedValue(pattern);
        reading_.spend(text.size() * pattern.size());
        return knownText && knownPattern ? Truth(shellPatternMatches(*knownPattern, *knownText))
                                         : std::nullopt;
    }

    Words valuesOf(const Step& loop) override { return fieldsOf(std::span(loop.words).subspan(1)); }

    Words fieldsOf(std::span<const std::string> words) {
        Words fields;
        for (const std::string& word : words) {
            const std::string text = expand(word, true);
            if (text.empty() && word.find_first_of("\"'") != std::string::npos &&
                word.find('@') == std::string::npos)
                fields.emplace_back();
            for (const std::string_view field : split(text, {&elementMark, 1})) {
                Words files;
                if (field.find_first_of("*?") != std::string_view::npos)
                    files = reading_.filesMatching(workingFolder(), std::string(field));
                if (files.empty())
                    files.emplace_back(field);
                std::ranges::move(files, std::back_inserter(fields));
            }
        }
        return fields;
    }

    std::string textOf(std::string_view word) { return expand(word, false); }

    /// With `splits`, the blanks of a value outside quotes become element marks.
    std::string expand(std::string_view word, bool splits) {
        const ScopedValue deeper(nesting_, nesting_ + 1);
        requireShallow(nesting_, 0);
        reading_.spend(word.size());
        std::string result;
        for (bool isQuoted = false; !word.empty();) {
            const char c = word[0];
            const std::size_t group =
                c == '`' || (c == '\'' && !isQuoted) ? lengthOfGroup(word, shellEscape).value_or(0) : 0;
            std::optional<std::string> value;
            if (group != 0 && c == '\'')
                result += word.substr(1, group - 2);
            else if (group != 0)
                value = outputOf(word.substr(1, group - 2));
            word.remove_prefix(std::max<std::size_t>(group, 1));
            if (c == '"')
                isQuoted = !isQuoted;
            else if (c == '$')
                value = takeReference(word);
            else if (c == shellEscape)
                result += takeEscaped(word, isQuoted);
            else if (group == 0)
                result += c;
            for (const char letter : value.value_or(""))
                result += splits && !isQuoted && (letter == ' ' || letter == '\t' || letter == '\n')
                              ? elementMark
                              : letter;
        }
        return result;
    }

    /// Takes what follows a backslash off `word`.
    static std::string_view takeEscaped(std::string_view& word, bool isQuoted) {
        if (isQuoted && word.substr(0, 1).find_first_of("$`\"\\\r\n") == std::string_view::npos)
            return "\\";
        const std::string_view escaped = word.substr(0, word.starts_with("\r\n") ? 2 : 1);
        word.remove_prefix(escaped.size());
        return escaped.ends_with('\n') ? "" : escaped;
    }

    /// Takes what follows a `$` off `word`.
    std::string takeReference(std::string_view& word) {
        if (word.starts_with('(') || word.starts_with('{')) {
            const std::size_t length = lengthOfGroup(word, shellEscape).value_or(word.size());
            const std::string_view group = word.substr(0, length);
            word.remove_prefix(length);
            const std::string_view inner = group.substr(1, length - 2);
            return group[0] == '(' ? outputOf(inner) : parameterExpansion(inner);
        }
        const std::string name = takeName(word);
        return name.empty() ? "$" : parameter(name);
    }

    static std::string takeName(std::string_view& text) {
        const bool isSpecial = text.substr(0, 1).find_first_of("@*#?!$0123456789") == 0;
        std::string name(text.begin(),
                         isSpecial ? text.begin() + 1 : std::ranges::find_if_not(text, isNameCharacter));
        text.remove_prefix(name.size());
        return name;
    }

    std::string parameter(const std::string& name) {
        if (const std::optional<int> number = parseWholeNumber(name))
            return argument(static_cast<std::size_t>(*number));
        if (name == "@" || name == "*") {
            std::string all = join(arguments_, name == "@" ? std::string(1, elementMark) : " ");
            reading_.spend(all.size());
            return all;
        }
        if (name == "BASH_SOURCE" || name == "PWD")
            return name == "PWD" ? workingFolder() : argument(0);
        return !name.empty() && isNameCharacter(name[0]) ? variable(name) : unknownText;
    }

    /// Reads what stands in `${...}`.
    std::string parameterExpansion(std::string_view text) {
        const std::string name = takeName(text);
        std::string value = parameter(name);
        if (text.starts_with("[@]") || text.starts_with("[*]") ||
            (name == "BASH_SOURCE" && text.starts_with("[0]")))
            text.remove_prefix(3);
        if (text.empty())
            return value;
        if (text[0] == '%' || text[0] == '#')
            return trimmed(value, text);
        text.remove_prefix(text[0] == ':' ? 1 : 0);
        const Truth isEmpty = isEmptyText(value);
        if (text.starts_with('?'))
            return value;
        if (!isEmpty || text.substr(0, 1).find_first_of("-=+") != 0)
            return unknownText;
        if (text[0] == '+')
            return *isEmpty ? "" : textOf(text.substr(1));
        if (*isEmpty)
            value = textOf(text.substr(1));
        if (text[0] == '=')
            assign(name, value);
        return value;
    }

    /// Reads `%SUFFIX` and `#PREFIX`, which take the longest match when doubled.
    std::string trimmed(const std::string& value, std::string_view edit) {
        const bool isSuffix = edit[0] == '%';
        const bool isLongest = edit.size() > 1 && edit[1] == edit[0];
        const std::string pattern = textOf(edit.substr(isLongest ? 2 : 1));
        if (!isKnown(value) || !isKnown(pattern))
            return unknownText;
        for (std::size_t tried = 0; tried <= value.size(); ++tried) {
            const std::size_t length = isLongest ? value.size() - tried : tried;
            if (matches(value.substr(isSuffix ? value.size() - length : 0, length), pattern) == true)
                return value.substr(isSuffix ? 0 : length, value.size() - length);
        }
        return value;
    }

    /// What the few commands print by which scripts find their files.
    std::string outputOf(std::string_view line) {
        Words words = fieldsOf(wordsIn(line));
        std::erase(words, "--");
        if (words.size() == 1 && words[0] == "pwd")
            return workingFolder();
        if (words.size() < 2)
            return unknownText;
        const std::string& name = words[0];
        if (name == "cd" && line.find("pwd") != std::string_view::npos)
            return fullPath(words[1]);
        if (line.find('|') != std::string_view::npos || !isKnown(words[1]))
            return unknownText;
        if (name == "dirname")
            return words[1].find('/') == std::string::npos ? "." : std::string(paths::parent(words[1]));
        if (name == "realpath" || name == "readlink")
            return fullPath(words.back());
        if (name != "basename" || words[1].starts_with('-'))
            return unknownText;
        const std::string_view file = paths::fileName(words[1]);
        return std::string(file.substr(
            0, file.size() - (words.size() > 2 && file.ends_with(words[2]) ? words[2].size() : 0)));
    }

    /// The values to restore when the function returns.
    std::map<std::string, std::string> hiddenByLocals_;
    int nesting_ = 0;
};

} // namespace

void readShellScript(BuildReading& reading) {
    const Steps script = parseShell(reading.file.text());
    ShellFollower(reading).follow(script);
}

} // namespace clippy::own_build
