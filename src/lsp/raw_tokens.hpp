#pragma once

#include "lsp/text.hpp"
#include "preprocess/token_stream.hpp"

/// Questions about a file's tokens as they are written, before any preprocessing.
namespace clippy::lsp {

inline Span spanOf(const Token& token) {
    return {token.offset, token.offset + token.text.text().size()};
}

inline Span spanOf(FileRange range) {
    return {range.begin, range.end};
}

/// The first token that starts at or after `offset`, which may be the `End` token.
std::uint32_t tokenFrom(const LexedFile& file, std::size_t offset);
/// Null if the token is in none.
const Directive* directiveOf(const LexedFile& file, std::uint32_t token);
/// The bracket that the one at `close` closes; nothing if there is none nearby.
std::optional<std::uint32_t> openerOf(std::span<const Token> tokens, std::uint32_t close);
bool isInComment(const LexedFile& file, std::size_t offset);

/// The arms of conditionals around a token, the outermost first.
std::vector<BranchId> armsAround(const LexedFile& file, std::uint32_t token);
/// The lines between an arm's directive and the next one.
Span bodyOf(const Branch& branch);
/// The bodies of the file's arms that the unit never takes, in order.
std::vector<Span> inactiveSpans(const TokenStream& stream, const LexedFile& file);

/// From each keyword that starts a block of HLSL in ShaderLab to the one that ends it.
std::vector<TokenRange> hlslBlocks(const LexedFile& file);

/// The tokens of the `#define` after that word: the name, any parameters and the body.
std::span<const Token> tokensOf(const MacroDefinition& macro);
std::vector<const Token*> parametersOf(const MacroDefinition& macro);

/// The name in an `#include` that has no macro.
std::optional<std::string> includeSpelling(const LexedFile& file, const Directive& directive);
/// The last part of a path or a module's name, such that all spellings of one file have the same.
std::string includeKey(std::string_view spelling);

/// An `#include`, or Slang's `import`.
struct Inclusion {
    std::string spelling;
    std::string key;
    TokenRange tokens;
};
std::vector<Inclusion> inclusionsOf(const LexedFile& file);

/// Whether `name` has the letters of `typed` in that order, in either case.
bool matchesLoosely(std::string_view name, std::string_view typed);

} // namespace clippy::lsp
