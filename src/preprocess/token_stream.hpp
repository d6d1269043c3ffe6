#pragma once

#include "preprocess/lexed_file.hpp"
#include "source/problem.hpp"

#include <optional>

namespace clippy {

struct Pragma {
    /// Unexpanded, without `#pragma`.
    std::span<const Token> words;
    /// How many of the unit's tokens come before it.
    std::uint32_t position = 0;
};

/// A name that a condition depends on, as it stood there.
struct TestedMacro {
    Name name;
    /// Nothing if it is not defined.
    std::optional<std::string> value;
    /// A define on the command line would decide it.
    bool isSettable = false;
};

/// A file, and the directive that starts a branch in it.
using BranchId = std::pair<const LexedFile*, std::uint32_t>;

/// A branch of a conditional that the unit left out.
struct InactiveBranch {
    const LexedFile* file = nullptr;
    std::span<const Token> tokens;
    /// The offsets of the directives round it.
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    /// The directives that start its conditional, and the branch itself.
    std::uint32_t conditional = 0;
    std::uint32_t directive = 0;
    std::vector<TestedMacro> tested;
};

/// A preprocessed unit: its tokens, and where each came from.
struct TokenStream {
    /// Closed by an `End` token.
    std::vector<Token> tokens;
    SourceMap map;
    const SourceFile* mainFile = nullptr;
    /// Each file that was read, once.
    std::vector<const LexedFile*> files;
    std::vector<Pragma> pragmas;
    std::vector<InactiveBranch> inactive;
    std::vector<BranchId> taken;
    /// How many tokens come before the first header that is missing or stood in for.
    std::uint32_t lacksHeadersFrom = UINT32_MAX;

    /// The place to show for these tokens. It is the first token's alone if they span files.
    FileRange shown(TokenRange range) const;
    FileRange shown(std::uint32_t token) const { return map.used(tokens[token].location()); }

    /// The file text that gives exactly these tokens, if there is any outside macro bodies. Fixes edit only
    /// this.
    std::optional<FileRange> editable(TokenRange range) const;

    /// The tokens as they read after expansion.
    std::string spelling(TokenRange range) const;

    bool isInMainFile(std::uint32_t token) const {
        return map.outermost(tokens[token].location()).file == mainFile;
    }
    bool isFromMacroBody(std::uint32_t token) const {
        return !map.expansions(tokens[token].location()).empty();
    }
    bool inactiveCodeMentions(Name name) const;
    bool hasCommentIn(FileRange range) const;
};

/// Joins tokens with a space wherever the source had one.
std::string spell(std::span<const Token> tokens);

} // namespace clippy
