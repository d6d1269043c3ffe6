#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

/// Reads the plain structs of a project's C, C++ and C#, without its compiler or its settings.
namespace clippy::host {

enum class Language : std::uint8_t { Cpp, CSharp };

/// A piece of the text, which must outlive it. Nothing is interned, since most files are read only once.
struct Token {
    enum class Kind : std::uint8_t {
        End,
        Word,
        Number,
        String,
        Sign,
        /// These three hold the rest of their line.
        Define,
        Include,
        Pragma,
        /// The directives of a conditional that the build decides. All its arms are kept.
        If,
        Else,
        EndIf,
    };

    std::string_view text;
    Kind kind = Kind::End;

    bool is(Kind other) const { return kind == other; }
    bool is(char sign) const { return kind == Kind::Sign && text.size() == 1 && text[0] == sign; }
    bool is(std::string_view spelling) const { return text == spelling && kind <= Kind::Sign; }
    bool isWord() const { return kind == Kind::Word; }
    bool isDirective() const { return kind >= Kind::Define; }
};

using Tokens = std::span<const Token>;

/// The tokens of a file as a compiler for 64-bit Windows sees them, with no macro expanded. Of a
/// function's body that declares no struct, only the braces are left.
void tokenize(std::string_view text, Language language, std::vector<Token>& tokens);
/// Likewise for a source file, but only the declarations that a search looks for: its structs, and the enums
/// and constants of C#.
void tokenizeShared(std::string_view text, Language language, std::vector<Token>& tokens);
/// All of them, with no directive carried out.
std::vector<Token> tokenizeLine(std::string_view line);

/// How many tokens lead through the bracket that closes the first; all of them if none does.
std::size_t lengthOfGroup(Tokens tokens);
/// The parts between the commas that no bracket holds.
std::vector<Tokens> splitAtCommas(Tokens tokens, bool anglesAreBrackets);
/// Whether a word is written as macros are: it has no lower-case letter.
bool looksLikeMacro(std::string_view word);

} // namespace clippy::host
