#pragma once

namespace clippy::cli {

/// Runs the language server on the standard streams, and returns the exit status.
int runLanguageServer();

} // namespace clippy::cli
