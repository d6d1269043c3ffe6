#pragma once

#include <optional>
#include <string>
#include <string_view>

/// The text of a build's variables, parts of which only a run would tell. A mark stands for each such part.
namespace clippy::own_build {

/// What a program prints, or what differs between branches.
inline constexpr char unknownMark = '\1';
/// An argument or a variable of the environment. Conditions take it as empty, and so choose the default
/// build.
inline constexpr char unsetMark = '\2';
inline constexpr std::string_view textMarks = "\1\2";
inline const std::string unknownText(1, unknownMark);
inline const std::string unsetText(1, unsetMark);

inline bool isKnown(std::string_view text) {
    return text.find_first_of(textMarks) == std::string_view::npos;
}

/// What a condition sees; nothing if a part is unknown.
inline std::optional<std::string> testedValue(std::string text) {
    std::erase(text, unsetMark);
    return isKnown(text) ? std::optional(std::move(text)) : std::nullopt;
}

/// The result of a condition, if it can be told.
using Truth = std::optional<bool>;

inline Truth negated(Truth truth) {
    return truth ? Truth(!*truth) : std::nullopt;
}
inline Truth both(Truth a, Truth b) {
    return a == false || b == false ? Truth(false) : a && b ? Truth(true) : std::nullopt;
}
inline Truth either(Truth a, Truth b) {
    return negated(both(negated(a), negated(b)));
}

Truth areEqual(const std::string& a, const std::string& b, bool ignoresCase);
Truth isEmptyText(const std::string& text);

std::string withoutQuotes(std::string text);
std::string replacedAll(std::string_view text, std::string_view from, std::string_view to);
/// A file's name with no folder and no extension.
std::string stemOf(const std::string& path);
/// With its dot, in the case in which it is written.
std::string extensionOf(const std::string& path);

} // namespace clippy::own_build
