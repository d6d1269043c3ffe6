#pragma once

#include "preprocess/token_stream.hpp"

namespace clippy::syntax {

/// The functions of a unit's headers that nothing can call, in order: neither `wanted` nor any other code
/// has their name, but for code of the same kind. Most of a unit is such functions. Only those are listed
/// whose signature is too plain to hold a syntax error or to mark an entry point.
std::vector<TokenRange> findUnnamedFunctions(const TokenStream& stream, NameTable& names,
                                             std::span<const Name> wanted);

} // namespace clippy::syntax
