#pragma once

#include "lsp/views.hpp"

namespace clippy::lsp {

inline constexpr std::string_view semanticTypes[] = {
    "namespace", "struct",     "interface", "enum",          "type",      "function", "method",
    "property",  "enumMember", "macro",     "typeParameter", "parameter", "variable", "comment"};
inline constexpr std::string_view semanticModifiers[] = {"declaration", "readonly", "static",
                                                         "defaultLibrary", "modification"};

/// It lies within one line.
struct SemanticToken {
    Span span;
    /// An index in `semanticTypes`, and a bit for each of `semanticModifiers`.
    std::size_t type = 0;
    std::size_t modifiers = 0;
};

/// In order. With `greysInactive`, each line of inactive code is a comment.
std::vector<SemanticToken> findSemanticTokens(Views& views, Document& document, bool greysInactive);

} // namespace clippy::lsp
