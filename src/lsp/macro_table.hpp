#pragma once

#include "lsp/outline.hpp"

#include <unordered_map>

namespace clippy::lsp {

/// The declarations of a unit's macros, each made when it is first asked for.
class MacroTable {
public:
    explicit MacroTable(const TokenStream& stream);

    const Declaration& of(const MacroDefinition& macro);
    const Declaration& ofParameter(const MacroDefinition& macro, const Token& parameter);
    /// Null unless a `multi_compile` or its kin lists the name.
    const Declaration* keyword(Name name);
    /// The definition that a use most likely meets: the last before it in its own file, or else the last of
    /// all. With `home`, only those in that file count. Null if the unit never defines it.
    const Declaration* activeAt(Name name, FileRange use, const SourceFile* home = nullptr);
    /// As `activeAt`, or else a keyword, or else a definition in inactive code.
    const Declaration* testedAt(Name name, FileRange use);

private:
    const Declaration& make(const Token& name, NameKind kind, const SourceFile* file,
                            const MacroDefinition* macro);

    const TokenStream& stream_;
    /// The last event that defines each name, and for each event the one before it. Both count from 1.
    NameMap<std::size_t> last_;
    std::vector<std::size_t> earlier_;
    std::unordered_map<const Token*, Declaration> made_;
};

/// Whether the words after `#pragma` declare keywords.
bool declaresKeywords(std::span<const Token> words);

} // namespace clippy::lsp
