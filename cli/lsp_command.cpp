#include "lsp_command.hpp"

#include "lsp/server.hpp"
#include "terminal.hpp"

namespace clippy::cli {

int runLanguageServer() {
    if (isTerminal(stdin))
        print(stderr,
              "This is a language server, for an editor to start. To lint files here, press Ctrl+C and "
              "run `shader-clippy lint`.\n");
    return lsp::serve(stdin, stdout);
}

} // namespace clippy::cli
