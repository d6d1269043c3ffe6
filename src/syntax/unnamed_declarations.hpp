#pragma once

#include "preprocess/token_stream.hpp"

namespace clippy::syntax {

struct UnnamedDeclaration {
    TokenRange range;
    Name name;
    /// Otherwise it is a function.
    bool isVariable = false;
    bool isInMainFile = false;
};

/// What is read whether or not any code names it.
struct Wanted {
    std::vector<Name> names;
    bool mainFile = true;
    /// What an attribute, a semantic or a pragma may mark as an entry point.
    bool anyEntryPoint = true;
    /// Each `Type name;` at the top level of the main file, even without `mainFile`.
    bool plainUniforms = true;
};

/// The functions and variables of a unit that nothing can use, in order: they are not wanted, and no code
/// but their like names them. They are most of a unit. Only those are listed that are too plain to hold an
/// error that reading them would report.
std::vector<UnnamedDeclaration> findUnnamedDeclarations(const TokenStream& stream, NameTable& names,
                                                        const Wanted& wanted);

} // namespace clippy::syntax
