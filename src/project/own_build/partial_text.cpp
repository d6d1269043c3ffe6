#include "project/own_build/partial_text.hpp"

#include "source/paths.hpp"
#include "support/text.hpp"

namespace clippy::own_build {

Truth areEqual(const std::string& a, const std::string& b, bool ignoresCase) {
    const std::optional<std::string> left = testedValue(a);
    const std::optional<std::string> right = testedValue(b);
    if (!left || !right)
        return std::nullopt;
    return ignoresCase ? equalsIgnoringCase(*left, *right) : *left == *right;
}

Truth isEmptyText(const std::string& text) {
    return text.find_first_not_of(textMarks) != std::string::npos ? Truth(false) : areEqual(text, "", false);
}

std::string withoutQuotes(std::string text) {
    std::erase(text, '"');
    return text;
}

std::string replacedAll(std::string_view text, std::string_view from, std::string_view to) {
    constexpr std::size_t longestResult = std::size_t{1} << 16U;
    std::string result;
    for (std::size_t at = 0; !from.empty() && (at = text.find(from)) != std::string_view::npos;) {
        result.append(text.substr(0, at)).append(to);
        text.remove_prefix(at + from.size());
        if (result.size() > longestResult)
            return unknownText;
    }
    return result.append(text);
}

std::string stemOf(const std::string& path) {
    const std::string slashed = withForwardSlashes(path);
    const std::string_view name = paths::fileName(slashed);
    return std::string(name.substr(0, name.rfind('.')));
}

std::string extensionOf(const std::string& path) {
    return path.substr(path.size() - paths::extension(withForwardSlashes(path)).size());
}

} // namespace clippy::own_build
