#pragma once

#include <cstdio>

namespace clippy::lsp {

/// Speaks the Language Server Protocol until the client leaves, and returns the exit status. Both streams
/// must be in binary mode.
int serve(std::FILE* input, std::FILE* output);

} // namespace clippy::lsp
