#include "project/own_build/msbuild_condition.hpp"

#include "project/own_build/build_reading.hpp"
#include "support/text.hpp"

namespace clippy::own_build {
namespace {

class ConditionEvaluator {
public:
    ConditionEvaluator(std::string_view text, const ConditionScope& scope)
        : rest_(trim(text)), scope_(scope) {}

    Truth whole() {
        const Truth truth = disjunction(0);
        return rest_.empty() ? truth : std::nullopt;
    }

private:
    bool take(std::string_view word) {
        if (!equalsIgnoringCase(rest_.substr(0, word.size()), word))
            return false;
        rest_ = trim(rest_.substr(word.size()));
        return true;
    }

    Truth disjunction(int depth) {
        Truth truth = conjunction(depth);
        while (take("or"))
            truth = either(truth, conjunction(depth));
        return truth;
    }

    Truth conjunction(int depth) {
        Truth truth = comparison(depth);
        while (take("and"))
            truth = both(truth, comparison(depth));
        return truth;
    }

    Truth comparison(int depth) {
        if (depth > deepestNesting)
            return std::nullopt;
        if (take("!"))
            return negated(comparison(depth + 1));
        if (take("(")) {
            const Truth truth = disjunction(depth + 1);
            return take(")") ? truth : std::nullopt;
        }
        const std::string left = operand();
        if (take("("))
            return call(left);
        if (take("=="))
            return areEqual(left, operand(), true);
        if (take("!="))
            return negated(areEqual(left, operand(), true));
        if (take("<=") || take(">=") || take("<") || take(">")) {
            operand();
            return std::nullopt;
        }
        return areEqual(left, "true", true);
    }

    Truth call(const std::string& function) {
        const std::string argument = operand();
        if (!take(")"))
            return std::nullopt;
        if (equalsIgnoringCase(function, "Exists"))
            return scope_.exists(argument);
        if (equalsIgnoringCase(function, "HasTrailingSlash") && isKnown(argument))
            return argument.ends_with('/') || argument.ends_with('\\');
        return std::nullopt;
    }

    std::string operand() {
        const bool isQuoted = rest_.starts_with('\'');
        const std::size_t start = isQuoted ? 1 : 0;
        std::size_t end = start;
        while (end < rest_.size()) {
            const std::size_t reference = lengthOfReference(rest_.substr(end));
            const char c = rest_[end];
            if (reference == 0 && (isQuoted ? c == '\'' : !isNameCharacter(c) && c != '.'))
                break;
            end += std::max<std::size_t>(reference, 1);
        }
        std::string value = scope_.expand(rest_.substr(start, end - start));
        rest_ = trim(rest_.substr(std::min(end + start, rest_.size())));
        return value;
    }

    std::string_view rest_;
    const ConditionScope& scope_;
};

} // namespace

Truth evaluateCondition(std::string_view condition, const ConditionScope& scope) {
    return trim(condition).empty() ? Truth(true) : ConditionEvaluator(condition, scope).whole();
}

std::size_t lengthOfReference(std::string_view text) {
    if (text.size() < 2 || text[1] != '(' || (text[0] != '$' && text[0] != '%' && text[0] != '@'))
        return 0;
    std::size_t at = 2;
    for (int open = 1; open > 0 && at < text.size(); ++at)
        open += text[at] == '(' ? 1 : text[at] == ')' ? -1 : 0;
    return at;
}

} // namespace clippy::own_build
