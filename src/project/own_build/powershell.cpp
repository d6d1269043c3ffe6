#include "project/own_build/formats.hpp"
#include "project/own_build/script_parsers.hpp"
#include "project/own_build/word_scanner.hpp"
#include "source/paths.hpp"
#include "support/scoped.hpp"
#include "support/text.hpp"

namespace clippy::own_build {
namespace {

using WordSpan = std::span<const std::string>;

/// Commas, bars and equals signs become words of their own, if they are among `symbols`.
Words powerShellWords(std::string_view text, std::string_view symbols) {
    WordScanner in(text, powerShellEscape);
    Words words;
    try {
        while (!in.isAtEnd()) {
            if (in.take("\n"))
                continue;
            words.push_back(in.word(symbols));
            if (words.back().empty()) {
                words.back() = in.rest().substr(0, 1);
                in.advance(1);
            }
        }
    } catch (const Fault&) {
        return {unknownText};
    }
    return words;
}

Words elementsOf(const std::string& value) {
    const std::vector<std::string_view> elements = split(value, {&elementMark, 1});
    return {elements.begin(), elements.end()};
}

/// Variables go by their names in lower case, with the `$`. `$false` and `$null` are empty.
class PowerShellFollower final : public ScriptFollower {
public:
    using ScriptFollower::ScriptFollower;

private:
    void command(const Step& step) override {
        offset_ = step.offset;
        const std::string name = lowerCase(step.words[0]);
        if (name == "param" && step.words.size() == 2)
            bindParameters(step.words[1]);
        else if (name == "continue" || name == "break")
            jump_ = name == "break" ? Jump::Break : Jump::Continue;
        else if (name == "exit" || name == "return" || name == "throw")
            leave();
        else if (const std::string line = join(step.words, " "); !takeAssignment(line))
            evaluate(line);
    }

    bool takeAssignment(std::string_view line) {
        if (line.starts_with('['))
            line = trim(line.substr(lengthOfGroup(line, powerShellEscape).value_or(0)));
        if (!line.starts_with('$'))
            return false;
        line.remove_prefix(1);
        const std::string name = takeName(line);
        line = trim(line);
        const bool appends = line.starts_with("+=");
        if (!appends && !line.starts_with('='))
            return false;
        const std::string value = evaluate(line.substr(appends ? 2 : 1));
        assign(name, appends ? sum(variable(name), value) : value);
        return true;
    }

    /// An array always holds an element mark, even if it has one element or none.
    static std::string sum(const std::string& left, const std::string& right) {
        return left.find(elementMark) == std::string::npos ? left + right : left + elementMark + right;
    }

    void bindParameters(std::string_view list) {
        const Words words = powerShellWords(list, ",=");
        Words given = arguments_;
        std::vector<std::pair<std::string, std::string>> unnamed;
        for (auto start = words.begin(); start < words.end();) {
            const auto end = std::find(start, words.end(), ",");
            const auto equals = std::find(start, end, "=");
            const bool isSwitch =
                lowerCase(join(WordSpan(start, equals), "")).find("[switch]") != std::string::npos;
            const std::string declared = start == equals ? "$" : lowerCase(*(equals - 1));
            const std::string name = declared.substr(declared.rfind('$') + 1);
            const auto flag = std::ranges::find(given, '-' + name, lowerCase);
            if (flag != given.end() && (isSwitch || flag + 1 != given.end())) {
                assign('$' + name, isSwitch ? "True" : *(flag + 1));
                given.erase(flag, flag + (isSwitch ? 1 : 2));
            } else if (isSwitch) {
                assign('$' + name, "");
            } else {
                unnamed.emplace_back(
                    '$' + name, equals == end ? unsetText : evaluate(join(WordSpan(equals + 1, end), " ")));
            }
            start = end == words.end() ? end : end + 1;
        }
        for (std::size_t index = 0; index < unnamed.size(); ++index)
            assign(unnamed[index].first, index < given.size() ? given[index] : unnamed[index].second);
    }

    Truth test(const Step& branch) override { return truthOf(branch.words[0]); }

    Truth truthOf(std::string_view condition) {
        const ScopedValue deeper(nesting_, nesting_ + 1);
        requireShallow(nesting_, offset_);
        reading_.spend(condition.size());
        condition = trim(condition);
        const Words words = powerShellWords(condition, "");
        if (words.size() == 1 && condition.starts_with('!'))
            return negated(truthOf(condition.substr(1)));
        if (words.size() == 1 && condition.starts_with('(') && condition.ends_with(')'))
            return truthOf(condition.substr(1, condition.size() - 2));
        if (words.size() == 1)
            return negated(isEmptyText(evaluate(condition)));
        if (words.size() == 2 && equalsIgnoringCase(words[0], "-not"))
            return negated(truthOf(words[1]));
        if (words.size() == 3 &&
            (equalsIgnoringCase(words[1], "-eq") || equalsIgnoringCase(words[1], "-ne"))) {
            const Truth truth = areEqual(valueOf(words[0]), valueOf(words[2]), true);
            return equalsIgnoringCase(words[1], "-eq") ? truth : negated(truth);
        }
        return std::nullopt;
    }

    Words valuesOf(const Step& loop) override { return elementsOf(evaluate(loop.words[1])); }

    /// The value of an expression or a command.
    std::string evaluate(std::string_view text) {
        const ScopedValue deeper(nesting_, nesting_ + 1);
        requireShallow(nesting_, offset_);
        reading_.spend(text.size());
        Words words = powerShellWords(text, ",|");
        const auto bar = std::ranges::find(words, "|");
        const bool isPiped = bar != words.end();
        words.erase(bar, words.end());
        if (words.empty())
            return {};
        const bool isExpression = words[0].find_first_of("$@\"'([0123456789") == 0;
        const std::string value = isExpression ? expression(words) : invoke(words);
        return isPiped ? unknownText : value;
    }

    std::string expression(WordSpan words) {
        std::string value = valueOf(words[0]);
        for (std::size_t at = 1; at < words.size(); ++at) {
            if (words[at].starts_with('-') || words[at] == "*" || words[at] == "/")
                return unknownText;
            if (words[at] == "+" && at + 1 < words.size())
                value = parseWholeNumber(value) ? unknownText : sum(value, valueOf(words[++at]));
            else if (words[at] != ",")
                value += elementMark + valueOf(words[at]);
        }
        return value;
    }

    std::string invoke(WordSpan written) {
        Words values;
        for (std::size_t at = 0; at < written.size(); ++at) {
            if (written[at] == "," && !values.empty() && at + 1 < written.size())
                values.back() += elementMark + valueOf(written[++at]);
            else if (written[at] != "&")
                values.push_back(
                    valueOf(std::string_view(written[at]).substr(written[at].starts_with('&') ? 1 : 0)));
        }
        if (values.empty())
            return unknownText;
        if (const Step* function = findFunction(values[0])) {
            const std::size_t offset = offset_;
            call(Words(values.begin() + 1, values.end()), [&] {
                openScope();
                follow(function->body);
            });
            offset_ = offset;
            return unknownText;
        }
        compile(elementsOf(join(values, {&elementMark, 1})), offset_);
        return cmdlet(lowerCase(values[0]), WordSpan(values).subspan(1));
    }

    /// Those by which scripts find their files.
    std::string cmdlet(const std::string& name, WordSpan arguments) {
        constexpr std::string_view knownFlags[] = {"-path",   "-literalpath", "-childpath", "-filter",
                                                   "-parent", "-recurse",     "-file"};
        Words operands;
        bool recurses = false;
        for (const std::string& argument : arguments) {
            recurses = recurses || equalsIgnoringCase(argument, "-recurse");
            if (!argument.starts_with('-'))
                operands.push_back(withForwardSlashes(argument));
            else if (!isAmong(lowerCase(argument), knownFlags))
                return unknownText;
        }
        std::string path = join(operands, "/");
        if (name == "join-path")
            return path;
        if (name == "split-path")
            return std::string(paths::parent(fullPath(path)));
        if (name == "resolve-path")
            return fullPath(path);
        if (name == "get-childitem" || name == "gci" || name == "dir" || name == "ls")
            return childrenOf(path, recurses);
        changeFolder(name == "set-location"    ? "cd"
                     : name == "push-location" ? "pushd"
                     : name == "pop-location"  ? "popd"
                                               : name,
                     path);
        return unknownText;
    }

    std::string childrenOf(std::string pattern, bool recurses) {
        if (pattern.find('*') == std::string::npos)
            pattern += pattern.empty() ? "*" : "/*";
        if (recurses)
            pattern.insert(pattern.rfind('/') + 1, "**/");
        std::string files;
        for (const std::string& file : reading_.filesMatching(workingFolder(), pattern))
            files += fullPath(file) + elementMark;
        return files;
    }

    std::string valueOf(std::string_view word) {
        if (word.starts_with("@(") || word.starts_with('(')) {
            const bool isArray = word[0] == '@';
            word.remove_prefix(isArray ? 1 : 0);
            const std::string value = takeGroup(word) + std::string(isArray ? 1 : 0, elementMark);
            return word.empty()            ? value
                   : word.starts_with('.') ? propertyOf(value, word.substr(1))
                                           : unknownText;
        }
        if (word.starts_with('[') || word.starts_with("@{"))
            return unknownText;
        if (word.starts_with('@') || (word.starts_with('$') && !word.starts_with("$("))) {
            std::string_view rest = word.substr(1);
            const std::string name = takeName(rest);
            if (name == "$myinvocation")
                return argument(0);
            if (rest.empty() || rest[0] == '.' || rest[0] == '[')
                return rest.empty() ? valueOfVariable(name)
                                    : propertyOf(valueOfVariable(name), rest.substr(1));
        }
        return interpolated(word);
    }

    /// A file is known by its path.
    static std::string propertyOf(const std::string& path, std::string_view property) {
        const std::string name = lowerCase(property);
        if (!isKnown(path))
            return unknownText;
        if (name == "fullname" || name == "path")
            return path;
        if (name == "name" || name == "basename")
            return stemOf(path) + (name == "name" ? extensionOf(path) : "");
        return name == "directoryname" ? std::string(paths::parent(path)) : unknownText;
    }

    std::string interpolated(std::string_view word) {
        std::string result;
        for (char quote = 0; !word.empty();) {
            const char c = word[0];
            word.remove_prefix(1);
            if (quote != 0 ? c == quote : c == '"' || c == '\'') {
                quote = quote != 0 ? '\0' : c;
            } else if (quote != '\'' && c == powerShellEscape && !word.empty()) {
                result += word[0];
                word.remove_prefix(1);
            } else if (quote != '\'' && c == '$') {
                result += word.starts_with('(') ? takeGroup(word) : valueOfVariable(takeName(word));
            } else {
                result += c;
            }
        }
        return result;
    }

    std::string takeGroup(std::string_view& text) {
        const std::size_t length = lengthOfGroup(text, powerShellEscape).value_or(text.size());
        const std::string_view inner = text.substr(1, length - 2);
        text.remove_prefix(length);
        return evaluate(inner);
    }

    /// Takes what follows a `$` off `text`.
    static std::string takeName(std::string_view& text) {
        const bool isBraced = text.starts_with('{');
        text.remove_prefix(isBraced ? 1 : 0);
        const std::string name = lowerCase({text.begin(), std::ranges::find_if_not(text, [&](char c) {
                                                return isBraced ? c != '}' : isNameCharacter(c) || c == ':';
                                            })});
        text.remove_prefix(std::min(text.size(), name.size() + (isBraced ? 1 : 0)));
        return '$' + (name.starts_with("env:") ? name : name.substr(name.find(':') + 1));
    }

    std::string valueOfVariable(const std::string& name) const {
        if (name == "$true" || name == "$false" || name == "$null")
            return name == "$true" ? "True" : "";
        if (name == "$psscriptroot" || name == "$pwd")
            return name == "$pwd" ? workingFolder() : reading_.folder;
        if (name == "$lastexitcode" || name == "$")
            return unknownText;
        return name == "$pscommandpath" ? argument(0) : variable(name);
    }

    std::size_t offset_ = 0;
    int nesting_ = 0;
};

} // namespace

void readPowerShellScript(BuildReading& reading) {
    const Steps script = parsePowerShell(reading.file.text());
    PowerShellFollower(reading).follow(script);
}

} // namespace clippy::own_build
