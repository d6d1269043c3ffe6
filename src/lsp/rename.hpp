#pragma once

#include "lsp/actions.hpp"
#include "lsp/references.hpp"

namespace clippy::lsp {

/// Says why a name stays as it is.
struct RenameRefused : std::runtime_error {
    using std::runtime_error::runtime_error;
};

struct Renaming {
    std::vector<TextEdit> edits;
    /// What the user has to look at; or empty.
    std::string warning;
};

/// The name at `offset`. Throws `RenameRefused` for what a look at this one place rules out.
Span prepareRename(Views& views, Document& document, std::size_t offset);

/// Throws `RenameRefused`.
Renaming planRename(Views& views, Document& document, std::size_t offset, const std::string& name,
                    const std::function<void()>& onProgress);

} // namespace clippy::lsp
