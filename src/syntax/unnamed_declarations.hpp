#pragma once

#include "preprocess/token_stream.hpp"

namespace clippy::syntax {

struct UnnamedDeclaration {
    TokenRange range;
    Name name;
    /// Otherwise it is a function.
    bool isConstant = false;
};

/// The functions and constants of a unit's headers that nothing can use, in order: their names are not among
/// `wanted`, nor in any code but their like. They are most of a unit. Only those are listed that are too
/// plain to mark an entry point, or to hold an error that reading them would report.
std::vector<UnnamedDeclaration> findUnnamedDeclarations(const TokenStream& stream, NameTable& names,
                                                        std::span<const Name> wanted);

} // namespace clippy::syntax
