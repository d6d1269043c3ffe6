#pragma once

#include "preprocess/lexed_file.hpp"
#include "source/problem.hpp"
#include "support/once_slot.hpp"

#include <optional>

namespace clippy {

struct Pragma {
    /// Unexpanded, without `#pragma`.
    std::span<const Token> words;
    /// How many of the unit's tokens come before it.
    std::uint32_t position = 0;
};

/// A `#define` that took effect, or an `#undef`, whose definition is null.
struct MacroEvent {
    Name name;
    const MacroDefinition* definition = nullptr;
};

/// A file, and the directive that starts a branch in it.
using BranchId = std::pair<const LexedFile*, std::uint32_t>;

/// One arm of a conditional, as the unit met it.
struct Branch {
    const LexedFile* file = nullptr;
    std::uint32_t directive = 0;
    /// How many macro events came before its conditional.
    std::uint32_t macroEvents = 0;

    BranchId id() const { return {file, directive}; }
    const Directive& start() const { return file->directives[directive]; }
    std::span<const Token> tokens() const;
    /// From its directive up to the one that ends it.
    FileRange range() const;
};

/// Tokens that are the same in other units, bar their origins.
struct SharedTokens {
    std::uint32_t first = 0;
    std::uint32_t end = 0;
    /// For what the next stage finds in them.
    const OnceSlot* outline = nullptr;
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
    std::vector<Branch> inactive;
    std::vector<Branch> taken;
    std::vector<MacroEvent> macroEvents;
    /// In order. None of them is the main file's.
    std::vector<SharedTokens> shared;
    /// The first header that a stand-in took the place of, and how many tokens come before it.
    std::string firstStoodIn;
    std::uint32_t standsInFrom = UINT32_MAX;
    bool isSlang = false;
    /// The first token of each Slang module that the file imports. They follow the file's own tokens.
    std::vector<std::uint32_t> moduleStarts;

    /// The place to show for these tokens. It is the first token's alone if they span files.
    FileRange shown(TokenRange range) const;
    FileRange shown(std::uint32_t token) const { return map.used(tokens[token].location()); }

    /// The file text that gives exactly these tokens, if there is any outside macro bodies. Fixes edit only
    /// this.
    std::optional<FileRange> editable(TokenRange range) const;

    /// The tokens as they read after expansion.
    std::string spelling(TokenRange range) const;

    bool isInMainFile(std::uint32_t token) const {
        return map.outermostFile(tokens[token].origin) == mainFile;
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
