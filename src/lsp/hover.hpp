#pragma once

#include "lsp/workspace.hpp"

namespace clippy::lsp {

struct Hover {
    Span span;
    std::string markdown;
};

/// The type and uniformity of the expression at `offset`, then the page of each rule that reports there.
std::optional<Hover> hoverAt(Workspace& workspace, Document& document, std::size_t offset);

} // namespace clippy::lsp
