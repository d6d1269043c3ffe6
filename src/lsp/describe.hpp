#pragma once

#include "lsp/built_ins.hpp"
#include "lsp/unit_index.hpp"

/// Declarations as text, for hovers and lists.
namespace clippy::lsp {

/// On one line, with its macros expanded, and without a body or a long initializer.
std::string declarationText(UnitIndex& index, const Declaration& declared);
/// Of a function or a macro.
Signature signatureOf(const UnitIndex& index, const Declaration& declared);
/// The comment just above it, or else the one after it on its line; or empty.
std::string commentOf(const UnitIndex& index, const Declaration& declared);
/// A sentence for each buffer layout that a member has, or for a resource's register.
std::vector<std::string> placementOf(UnitIndex& index, const Declaration& declared);
/// What this use of a macro gives in code; nothing if it is not in code, or gives nothing.
std::optional<std::string> expansionAt(const UnitIndex& index, FileRange use);

} // namespace clippy::lsp
