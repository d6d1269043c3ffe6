#pragma once

#include "lsp/views.hpp"

namespace clippy::lsp {

struct ListedSymbol {
    std::string name;
    NameKind kind = NameKind::Global;
    std::string detail;
    std::string file;
    /// The whole declaration, and its name.
    Span whole;
    Span at;
    std::vector<ListedSymbol> children = {};
};

/// The declarations in a document's active code, in order. In ShaderLab they stand under their passes.
std::vector<ListedSymbol> documentSymbols(Views& views, Document& document);

using NameFilter = std::function<bool(std::string_view)>;

/// In any file of the workspace and any arm of a conditional. The detail of each is the name of what holds
/// it. Each file is parsed alone, so a name that a macro declares is not found.
std::vector<ListedSymbol> findDeclarations(Workspace& workspace, const NameFilter& accepts);

/// Those whose names match, the best first.
std::vector<ListedSymbol> workspaceSymbols(Workspace& workspace, std::string_view query);

} // namespace clippy::lsp
