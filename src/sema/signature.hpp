#pragma once

#include "sema/program.hpp"

namespace clippy::sema {

/// A parameter or result of an entry point, or a field inside one, that holds no further fields.
struct SignatureElement {
    /// The parameter, or the function's `result`.
    const Variable* root = nullptr;
    const Variable* variable = nullptr;
    /// The one that holds the semantic: the outermost that has any. Null if none does.
    const Variable* semanticHolder = nullptr;
    /// Its own and those around it.
    Modifiers modifiers;
    /// Its first slot within the root.
    std::uint32_t slot = 0;
    bool isInput = false;
    bool isOutput = false;

    /// Compares without letter case or the trailing index.
    bool hasSemantic(std::string_view name) const;
};

/// The function's inputs and outputs, with structs, arrays, patches and streams opened up.
std::vector<SignatureElement> signatureOf(const Function& function);

} // namespace clippy::sema
