#pragma once

#include "preprocess/include_memo.hpp"
#include "preprocess/lexer.hpp"
#include "preprocess/stretch_store.hpp"

#include <span>

namespace clippy {

/// A parsed `#define`. Units share it.
struct MacroDefinition {
    static constexpr int notParameter = -1;

    Name name;
    const SourceFile* file = nullptr;
    std::span<const Token> body;
    /// For each token of the body, the parameter that it names.
    std::vector<int> parameterAt;
    std::size_t parameterCount = 0;
    bool functionLike = false;
    bool variadic = false;
    bool pastes = false;
};

struct Directive {
    enum class Kind : std::uint8_t {
        If,
        IfDefined,
        IfNotDefined,
        ElseIf,
        Else,
        EndIf,
        Define,
        Undefine,
        Include,
        Pragma,
        Line,
        Error,
        Ignored,
        Invalid,
    };
    Kind kind = Kind::Ignored;
    /// Each unit carries it out itself. What lies between two such directives may be shared.
    bool endsStretch = false;
    /// Token indices: the `#`, and the first token of the next line.
    std::uint32_t hash = 0;
    std::uint32_t end = 0;
    /// For a branch of a conditional, the directive that ends it.
    std::uint32_t next = 0;
    /// For a `#define`, its entry in `macros`.
    std::uint32_t macro = 0;
    /// For a branch, the `#if` of its conditional.
    std::uint32_t conditional = 0;
    /// Why it is invalid, or that a conditional is never closed.
    const char* error = nullptr;
};

/// A file's tokens with its directives matched up, so that a unit skips an inactive branch in one step.
struct LexedFile : LexedText {
    LexedFile(const SourceFile& file, NameTable& names);

    /// The tokens after the directive's name.
    std::span<const Token> operands(const Directive& directive) const;

    const SourceFile* source;
    std::vector<Directive> directives;
    std::vector<MacroDefinition> macros;
    /// That of `source`.
    Name identity;
    bool hasOpenConditional = false;
    /// For each directive, the stretch that leads up to it; and one more for the end.
    mutable std::vector<StretchSite> sites;
};

/// What the units of one run share: each file is read and lexed once.
class SourceCache {
public:
    FileStore files;
    NameTable names;
    IncludeMemo includes;
    StretchStore stretches;

    const LexedFile& lexed(const SourceFile& file) {
        return lexed_.get(&file, [&] { return LexedFile(file, names); });
    }

private:
    OnceMap<const SourceFile*, LexedFile> lexed_;
};

} // namespace clippy
