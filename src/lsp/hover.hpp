#pragma once

#include "lsp/page_links.hpp"
#include "lsp/workspace.hpp"

namespace clippy::lsp {

struct Hover {
    Span span;
    std::string markdown;
};

class Views;

/// The declaration of the name at `offset`, or the type of the expression, and its uniformity. Then a few
/// lines on each rule that reports there, with a link if there are `pages`.
std::optional<Hover> hoverAt(Views& views, Document& document, std::size_t offset, PageLinks* pages);
/// For a caller that keeps no views, and has no disk.
std::optional<Hover> hoverAt(Workspace& workspace, Document& document, std::size_t offset);

} // namespace clippy::lsp
