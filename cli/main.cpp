#include "lint/starter_config.hpp"
#include "lint_command.hpp"
#include "lsp_command.hpp"
#include "report/formats.hpp"
#include "source/paths.hpp"
#include "terminal.hpp"

namespace clippy::cli {
namespace {

int dispatch(const Arguments& arguments) {
    if (arguments.command == "rules") {
        print(stdout, arguments.format == "json"       ? report::ruleListJson()
                      : arguments.format == "markdown" ? report::ruleIndexMarkdown()
                                                       : report::ruleList());
        return 0;
    }
    if (arguments.command == "init") {
        print(stdout, "wrote " + lint::writeStarterConfig(paths::currentDirectory()) + "\n");
        return 0;
    }
    if (arguments.command == "explain") {
        const std::optional<std::string> page = report::explain(arguments.rule);
        if (!page)
            throw UsageError(describeUnknownRule(arguments.rule));
        print(stdout, *page);
        return 0;
    }
    if (arguments.command == "lsp")
        return runLanguageServer();
    return runLint(arguments);
}

} // namespace
} // namespace clippy::cli

int main(int argc, char** argv) {
    using namespace clippy::cli;
    try {
        const std::optional<Arguments> arguments = parseArguments(startUp(argc, argv));
        return arguments ? dispatch(*arguments) : 0;
    } catch (const std::exception& error) {
        printError(error.what());
        return 2;
    }
}
