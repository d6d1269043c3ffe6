#pragma once

#include "lsp/built_ins.hpp"
#include "lsp/views.hpp"

namespace clippy::lsp {

struct SignatureHelp {
    std::vector<Signature> signatures;
    std::size_t active = 0;
    std::size_t argument = 0;
};

/// For the innermost call whose arguments hold `offset`.
std::optional<SignatureHelp> signatureHelpAt(Views& views, Document& document, std::size_t offset);

} // namespace clippy::lsp
