#pragma once

#include "project/own_build/script.hpp"

namespace clippy::own_build {

inline constexpr char shellEscape = '\\';
inline constexpr char powerShellEscape = '`';

/// The length of the quoted or bracketed text that `text` starts with. Nothing if it is not closed.
std::optional<std::size_t> lengthOfGroup(std::string_view text, char escape);

/// Steps through a shell or PowerShell script, whose words keep their quotes.
class WordScanner {
public:
    WordScanner(std::string_view text, char escape) : text_(text), escape_(escape) {}

    std::size_t offset() const { return at_; }
    std::string_view rest() const { return text_.substr(at_); }
    void advance(std::size_t count) { at_ += std::min(count, rest().size()); }

    /// These skip blanks, comments and continued lines first.
    bool isAtEnd();
    bool sees(std::string_view symbol);
    bool take(std::string_view symbol);
    /// A whole word, in any case.
    bool seesKeyword(std::string_view keyword);
    bool takeKeyword(std::string_view keyword);
    /// Up to a blank or one of `ends`, outside quotes and brackets. Throws `Fault`.
    std::string word(std::string_view ends);

private:
    void skipBlanks();
    std::size_t lengthOfContinuation() const;
    bool opensGroup(std::string_view wordSoFar) const;

    std::string_view text_;
    char escape_;
    std::size_t at_ = 0;
};

} // namespace clippy::own_build
