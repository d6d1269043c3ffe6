#include "project/own_build/formats.hpp"
#include "project/own_build/script_parsers.hpp"
#include "settings/compiler_arguments.hpp"
#include "source/paths.hpp"
#include "support/text.hpp"

#include <set>

namespace clippy::own_build {
namespace {

/// Splits as cmd does for `call` and `for`: each word keeps its quotes.
Words splitBatchList(std::string_view text) {
    Words words(1);
    bool isQuoted = false;
    for (const char c : text) {
        isQuoted = isQuoted != (c == '"');
        if (isQuoted || std::string_view(" \t,;=").find(c) == std::string_view::npos)
            words.back() += c;
        else if (!words.back().empty())
            words.emplace_back();
    }
    if (words.back().empty())
        words.pop_back();
    return words;
}

std::string withoutRedirections(std::string_view line) {
    std::string result;
    bool isQuoted = false;
    for (std::size_t at = 0; at < line.size(); ++at) {
        isQuoted = isQuoted != (line[at] == '"');
        if (isQuoted || (line[at] != '>' && line[at] != '<')) {
            result += line[at];
            continue;
        }
        if (result.ends_with(" 1") || result.ends_with(" 2"))
            result.pop_back();
        const std::size_t target = line.find_first_not_of("<> \t", at);
        if (target == std::string_view::npos)
            break;
        at = std::min(line.find(line[target] == '"' ? '"' : ' ', target + 1), line.size());
    }
    return result;
}

class BatchFollower final : public ScriptFollower {
public:
    BatchFollower(BuildReading& reading, const Steps& script, std::optional<std::size_t> offset,
                  bool takesGotos)
        : ScriptFollower(reading), script_(script), offset_(offset), takesGotos_(takesGotos) {
        for (std::size_t index = 0; index < script.size(); ++index)
            if (script[index].kind == Step::Kind::Label)
                labels_.try_emplace(script[index].words[0], index);
    }

    void followFrom(std::size_t index) {
        for (; index < script_.size() && jump_ != Jump::Return; ++index) {
            follow({&script_[index], 1});
            if (jump_ != Jump::Goto)
                continue;
            jump_ = Jump::None;
            // Unless it shifts its arguments, a loop of gotos waits for something that only a run would
            // bring.
            if (target_ > index || jumpsBack_.emplace(target_, arguments_).second)
                index = target_;
        }
    }

private:
    void command(const Step& step) override {
        const std::string line = withoutRedirections(expand(step.words[0]));
        const std::string_view text = trim(line);
        const std::size_t length = std::min(text.find_first_of(" \t:"), text.size());
        const std::string name = lowerCase(text.substr(0, length));
        const std::string_view rest = trim(text.substr(length));
        const std::string_view folder = lowerCase(rest).starts_with("/d ") ? trim(rest.substr(2)) : rest;
        if (name == "set")
            set(rest);
        else if (name == "goto")
            jumpTo(rest);
        else if (name == "setlocal")
            openScope();
        else if (name == "endlocal")
            closeScope();
        else if (name == "exit")
            leave();
        else if (name == "shift" && !arguments_.empty())
            arguments_.erase(arguments_.begin());
        else if (name == "call" && rest.starts_with(':'))
            callLabel(splitBatchList(rest));
        else if (!changeFolder(name == "chdir" ? "cd" : name, withoutQuotes(std::string(folder))))
            compile(splitCommand(name == "call" ? rest : text), offset_.value_or(step.offset));
    }

    void set(std::string_view text) {
        const bool isComputed = text.starts_with('/');
        text = trim(text.substr(isComputed ? std::min<std::size_t>(2, text.size()) : 0));
        if (text.starts_with('"'))
            text = text.substr(1, text.rfind('"') - 1);
        if (const std::size_t equals = text.find('='); equals != std::string_view::npos) {
            const std::string name = lowerCase(text.substr(0, equals));
            assign(isComputed ? name.substr(0, name.find_first_of(" +-*/")) : name,
                   isComputed ? unknownText : std::string(text.substr(equals + 1)));
        }
    }

    std::optional<std::size_t> findLabel(std::string_view written) const {
        const std::string name = testedValue(lowerCase(written.substr(0, written.find(' ')))).value_or("");
        const auto found = labels_.find(name.substr(name.starts_with(':') ? 1 : 0));
        return found == labels_.end() ? std::nullopt : std::optional(found->second);
    }

    void jumpTo(std::string_view label) {
        if (const std::optional<std::size_t> index = findLabel(label); !index) {
            leave();
        } else if (takesGotos_) {
            target_ = *index;
            jump_ = Jump::Goto;
        }
    }

    void callLabel(const Words& words) {
        if (const std::optional<std::size_t> index = findLabel(words[0]))
            call(Words(words.begin() + 1, words.end()), [&] { followFrom(*index); });
    }

    Truth test(const Step& branch) override {
        const std::string& comparison = branch.words[2];
        const std::string left = expand(branch.words[3]);
        Truth truth;
        if (comparison == "exist")
            truth = reading_.exists(workingFolder(), withoutQuotes(left));
        else if (comparison == "defined")
            truth = negated(isEmptyText(variable(lowerCase(left))));
        else if (comparison == "equ" || comparison == "neq")
            truth = areEqual(left, expand(branch.words[4]), !branch.words[0].empty());
        return branch.words[1].empty() == (comparison == "neq") ? negated(truth) : truth;
    }

    Words valuesOf(const Step& loop) override {
        const bool recurses = loop.words.size() > 2 && equalsIgnoringCase(loop.words[2], "/r");
        if (loop.words.size() > 2 && !recurses)
            return {unknownText};
        const std::string root =
            recurses && loop.words.size() > 3 ? withoutQuotes(expand(loop.words[3])) : ".";
        Words values;
        for (const std::string& word : splitBatchList(expand(loop.words[1]))) {
            if (word.find_first_of("*?") == std::string::npos)
                values.push_back(word);
            else
                std::ranges::move(reading_.filesMatching(workingFolder(), (recurses ? root + "/**/" : "") +
                                                                              withoutQuotes(word)),
                                  std::back_inserter(values));
        }
        return values;
    }

    std::string expand(std::string_view text) {
        std::string result;
        while (!text.empty()) {
            const char c = text[0];
            text.remove_prefix(1);
            const std::size_t end = c == '%' || c == '!' ? text.find(c) : std::string_view::npos;
            if (c == '%' && (text.starts_with('%') || text.starts_with('~') || text.starts_with('*') ||
                             (!text.empty() && isDigit(text[0])))) {
                result += takeParameter(text);
            } else if (end != std::string_view::npos && end > 0) {
                // `!NAME!` is expanded last, so its name may hold a parameter.
                result += valueOf(c == '!' ? expand(text.substr(0, end)) : std::string(text.substr(0, end)));
                text.remove_prefix(end + 1);
            } else {
                result += c;
            }
        }
        return result;
    }

    /// Takes `1`, `~dp0`, `*` or a loop's `%~nf` off `text`.
    std::string takeParameter(std::string_view& text) {
        const bool isOfLoop = text.starts_with('%');
        text.remove_prefix(isOfLoop ? 1 : 0);
        if (!isOfLoop && text.starts_with('*')) {
            text.remove_prefix(1);
            reading_.spend(join(arguments_, " ").size());
            return arguments_.empty() ? unsetText : join(arguments_, " ");
        }
        // A loop's variable may itself be one of the modifiers' letters.
        std::size_t at =
            text.starts_with('~') ? std::min(text.find_first_not_of("fdpnxsFDPNXS", 1), text.size()) : 0;
        const auto namesParameter = [&] {
            return at < text.size() && (isOfLoop ? hasVariable({'%', text[at]}) : isDigit(text[at]));
        };
        while (at > 1 && !namesParameter())
            --at;
        if (!namesParameter())
            return "%";
        const std::string value =
            isOfLoop ? variable({'%', text[at]}) : argument(static_cast<std::size_t>(text[at] - '0'));
        const std::string modifiers = lowerCase(text.substr(0, at));
        text.remove_prefix(at + 1);
        return modifiers.empty() ? value : modified(withoutQuotes(value), modifiers);
    }

    std::string modified(const std::string& path, std::string_view modifiers) const {
        const auto has = [&](char letter) { return modifiers.find(letter) != std::string_view::npos; };
        if (!isKnown(path) || path.empty() || modifiers.find_first_of("fdpnx") == std::string_view::npos)
            return path;
        if (has('f'))
            return fullPath(path);
        return (has('p') ? std::string(paths::parent(fullPath(path))) + '/' : "") +
               (has('n') ? stemOf(path) : "") + (has('x') ? extensionOf(path) : "");
    }

    /// Reads `NAME` and `NAME:old=new`.
    std::string valueOf(const std::string& reference) const {
        const std::size_t colon = reference.find(':');
        const std::string name = lowerCase(reference.substr(0, colon));
        if (name == "errorlevel")
            return unknownText;
        std::string value = name == "cd" ? workingFolder() : variable(name);
        if (colon == std::string::npos)
            return value;
        const std::string_view edit = std::string_view(reference).substr(colon + 1);
        const std::size_t equals = edit.find('=');
        if (equals == std::string_view::npos)
            return substringOf(value, edit);
        return replacedAll(value, edit.substr(0, equals), edit.substr(equals + 1));
    }

    /// Reads `~START,LENGTH`. A negative number counts from the end.
    static std::string substringOf(const std::string& value, std::string_view edit) {
        const std::vector<std::string_view> numbers = split(edit, "~,");
        if (!isKnown(value) || !edit.starts_with('~') || numbers.empty())
            return unknownText;
        const auto position = [&](std::string_view number, std::size_t from) {
            const bool isFromEnd = number.starts_with('-');
            const auto count =
                static_cast<std::size_t>(parseWholeNumber(number.substr(isFromEnd ? 1 : 0)).value_or(0));
            return isFromEnd ? value.size() - std::min(count, value.size())
                             : std::min(from + count, value.size());
        };
        const std::size_t start = position(numbers[0], 0);
        const std::size_t end = numbers.size() > 1 ? position(numbers[1], start) : value.size();
        return value.substr(start, std::max(start, end) - start);
    }

    const Steps& script_;
    std::optional<std::size_t> offset_;
    bool takesGotos_;
    std::map<std::string, std::size_t> labels_;
    std::size_t target_ = 0;
    std::set<std::pair<std::size_t, Words>> jumpsBack_;
};

} // namespace

void readBatchScript(BuildReading& reading) {
    const Steps script = parseBatch(reading.file.text());
    BatchFollower(reading, script, std::nullopt, true).followFrom(0);
    // With no arguments and no SDK, a script may jump straight to its usage text.
    if (reading.compilations.empty())
        BatchFollower(reading, script, std::nullopt, false).followFrom(0);
}

void readBatchCommands(BuildReading& reading, std::string_view commands, std::size_t offset) {
    try {
        const Steps script = parseBatch(commands);
        BatchFollower(reading, script, offset, true).followFrom(0);
    } catch (const Fault& fault) {
        reading.report({offset, fault.what()});
    }
}

} // namespace clippy::own_build
