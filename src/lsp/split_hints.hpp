#pragma once

#include "lsp/workspace.hpp"

namespace clippy::lsp {

struct SplitHint {
    /// Just after the statement's condition.
    std::size_t offset = 0;
    /// "splits quads", "splits waves" or "splits groups": the smallest set of threads that it divides.
    std::string label;
    std::string cause;
};

/// The branches and loops of a document at which threads can part, in order.
std::vector<SplitHint> findSplitHints(Workspace& workspace, Document& document);

} // namespace clippy::lsp
