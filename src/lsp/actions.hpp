#pragma once

#include "lsp/workspace.hpp"

namespace clippy::lsp {

struct TextEdit {
    std::string file;
    Span span;
    std::string text;
};

struct Action {
    std::string title;
    std::vector<TextEdit> edits;
    bool isPreferred = false;
};

/// The finding's fix or suggestion, and the comments that allow it. `text` is that of its file.
std::vector<Action> actionsFor(const Finding& finding, const Text& text);

/// What `shader-clippy fix` would do to the document; nothing if it would leave it as it is.
std::optional<Action> fixAll(Workspace& workspace, Document& document);

} // namespace clippy::lsp
