#include "lsp_command.hpp"
#include "terminal.hpp"

#include <stdexcept>
#include <utility>

namespace {

constexpr std::string_view help = "The language server of shader-clippy, on standard input and output.\n"
                                  "Usage: shader-clippy-lsp [--stdio] [--version] [--help]\n";

} // namespace

int main(int argc, char** argv) {
    using namespace clippy::cli;
    try {
        bool isValue = false;
        for (const std::string& word : startUp(argc, argv)) {
            // The end of the input already tells that the client has gone.
            if (std::exchange(isValue, word == "--clientProcessId") || word == "--stdio" ||
                word.starts_with("--clientProcessId"))
                continue;
            const bool asksVersion = word == "--version" || word == "-v";
            if (!asksVersion && word != "--help" && word != "-h")
                throw std::invalid_argument("unknown argument `" + word +
                                            "`; see `shader-clippy-lsp --help`");
            print(stdout, asksVersion ? "shader-clippy " SHADER_CLIPPY_VERSION "\n" : help);
            return 0;
        }
        return runLanguageServer();
    } catch (const std::exception& error) {
        printError(error.what());
        return 2;
    }
}
