#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace clippy {

inline bool isDigit(char c) {
    return c >= '0' && c <= '9';
}
inline bool isLower(char c) {
    return c >= 'a' && c <= 'z';
}
inline bool isUpper(char c) {
    return c >= 'A' && c <= 'Z';
}
inline bool isNameCharacter(char c) {
    return isLower(c) || isUpper(c) || isDigit(c) || c == '_';
}
inline char toLower(char c) {
    return isUpper(c) ? static_cast<char>(c - 'A' + 'a') : c;
}

inline bool isAmong(std::string_view word, std::span<const std::string_view> words) {
    return std::ranges::find(words, word) != words.end();
}

std::string withForwardSlashes(std::string path);
/// Decimal digits alone.
std::optional<int> parseWholeNumber(std::string_view text);
std::string lowerCase(std::string_view text);
bool equalsIgnoringCase(std::string_view a, std::string_view b);
std::string_view trim(std::string_view text);

/// The trimmed, non-empty pieces of `text` between any of `separators`.
std::vector<std::string_view> split(std::string_view text, std::string_view separators);

std::string join(std::span<const std::string> pieces, std::string_view separator);

/// The candidate that `text` is most likely a misspelling of, or empty if none is close.
std::string_view nearestSpelling(std::string_view text, std::span<const std::string_view> candidates);

/// "1 file", "2 files".
std::string counted(std::size_t count, std::string_view noun);

} // namespace clippy
