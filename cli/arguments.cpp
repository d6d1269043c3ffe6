#include "arguments.hpp"

#include "settings/shader_settings.hpp"
#include "support/text.hpp"
#include "terminal.hpp"

#include <CLI/CLI.hpp>

#include <algorithm>

namespace clippy::cli {
namespace {

CLI::Option* addList(CLI::App& command, const std::string& names, std::vector<std::string>& values,
                     const std::string& type, const std::string& help) {
    return command.add_option(names, values, help)
        ->type_name(type)
        ->allow_extra_args(false)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

void addLintOptions(CLI::App& command, Arguments& arguments) {
    const bool replays = command.get_name() == "replay";
    command.option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
    command
        .add_option("paths", arguments.paths,
                    "Files, folders and wildcards (default: .); - is standard input")
        ->type_name("PATH")
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    command
        .add_option("--format", arguments.format,
                    replays ? "Output format (default: human)"
                            : "Output format (default: human, or github-annotations in GitHub Actions)")
        ->check(replays ? CLI::IsMember({"human", "json", "html"})
                        : CLI::IsMember({"human", "json", "github-annotations", "sarif", "msvc"}));
    addList(command, "-I,--include-dir", arguments.includeDirectories, "DIR",
            "Search this folder for includes");
    addList(command, "-D,--define", arguments.defines, "NAME[=VALUE]", "Define a macro");
    command.add_option("-E,--entry", arguments.entry, "Lint only this entry point")->type_name("NAME");
    command
        .add_option("-T,--target-profile", arguments.profile, "A profile such as ps_6_7, lib_6_8 or sm_6_8")
        ->type_name("PROFILE");
    command.add_option("--hlsl-version", arguments.hlslVersion, "The language version (default: 2021)")
        ->type_name("YEAR");
    addList(command, "--select", arguments.select, "A,B",
            "Run only these rules, groups or categories, or all");
    addList(command, "--allow", arguments.allow, "A,B", "Turn these off");
    addList(command, "--warn", arguments.warn, "A,B", "Report these as warnings");
    addList(command, "--deny", arguments.deny, "A,B", "Report these as errors");
    command
        .add_option("-p,--compile-commands", arguments.compileCommands,
                    "Take each file's flags from a compile_commands.json")
        ->type_name("FILE");
    CLI::Option* explore = command.add_flag("--explore", arguments.explore,
                                            "Also lint the #if branches that the settings leave inactive");
    command
        .add_flag("--no-explore", arguments.noExplore,
                  "Set no define of its own, not even to reach an entry point")
        ->excludes(explore);
    addList(command, "--prelude", arguments.preludes, "FILE", "Read this file before each shader");
    command
        .add_option("--baseline", arguments.baseline, "Report only the findings that this file doesn't hold")
        ->type_name("FILE");
    if (!replays) {
        command.add_option("--write-baseline", arguments.newBaseline, "Record the findings in this file")
            ->type_name("FILE");
        command.add_flag("--statistics", arguments.statistics, "Also count the findings by rule");
        command.add_flag("--diff", arguments.diff, "Print the fixes instead of applying them");
        command.add_flag("--unsafe-fixes", arguments.unsafeFixes,
                         "Also apply suggestions, which may change behaviour");
    }
    command
        .add_option("--config", arguments.configFile,
                    "Use this file instead of the nearest .shader-clippy.toml")
        ->type_name("FILE");
    command
        .add_option("--stdin-filename", arguments.stdinFilename, "The path that standard input stands for")
        ->type_name("PATH");
    command.add_option("--source-language", "The language of the files")
        ->type_name("TEXT")
        ->check(CLI::IsMember({"auto", "hlsl"}));
    command.add_option("-j,--jobs", arguments.threads, "Files to lint at once (default: one a core)")
        ->check(CLI::Range(0, 1024));
    command.add_option("--color", arguments.color, "When to use colour")
        ->check(CLI::IsMember({"auto", "always", "never"}));
    command.footer(
        "After `--`, a DXC or FXC command line gives the profile, entry point, defines and include folders.\n"
        "Exit status: 0 for no findings or only notes, 1 for warnings, 2 for errors or a failed run.");
}

void addCommands(CLI::App& app, Arguments& arguments) {
    CLI::App& lint = *app.add_subcommand("lint", "Lint files and folders");
    addLintOptions(lint, arguments);
    // An empty group keeps a flag for the linter's own developers out of the help.
    lint.add_flag("--print-ir", arguments.printIr)->group("");
    lint.add_flag("--fix", arguments.fix, "Apply safe fixes, then report what remains");
    addLintOptions(*app.add_subcommand("fix", "Apply safe fixes, then report what remains"), arguments);
    addLintOptions(*app.add_subcommand("coverage", "List the entry points, and what could not be read"),
                   arguments);
    CLI::App& replay = *app.add_subcommand("replay", "Lint, then run each lane finding to show it happening");
    addLintOptions(replay, arguments);
    replay.add_option("--seed", arguments.seed, "Search other inputs (default: 0)")->type_name("N");
    replay.add_option("--wave-size", arguments.waveSize, "Start from waves of this many lanes")
        ->check(CLI::IsMember({4U, 8U, 16U, 32U, 64U, 128U}));
    replay.add_option("--checkup", arguments.checkup)->check(CLI::IsMember({"finish", "check"}))->group("");
    app.add_subcommand("init", "Write a starting .shader-clippy.toml in this folder");
    app.add_subcommand("rules", "List the rules")
        ->add_option("--format", arguments.format, "Output format")
        ->check(CLI::IsMember({"human", "json", "markdown"}));
    app.add_subcommand("explain", "Print a rule's page")
        ->add_option("rule", arguments.rule, "The rule's id")
        ->required();
    CLI::App* server = app.add_subcommand("lsp", "Run the language server, for an editor");
    server->add_flag("--stdio")->description("Use standard input and output, as it always does");
    server->add_option("--clientProcessId")->description("Ignored, as the server ends with its input");
}

void rejectUnknownCommand(CLI::App& app, const std::string& word) {
    std::vector<std::string_view> names;
    for (const CLI::App* command : app.get_subcommands({}))
        names.emplace_back(command->get_name());
    if (word.starts_with('-') || std::find(names.begin(), names.end(), word) != names.end())
        return;
    const std::string_view nearest = nearestSpelling(word, names);
    throw UsageError("unknown command `" + word + "`; did you mean `" +
                     (nearest.empty() ? "lint " + word : std::string(nearest)) + "`?");
}

} // namespace

std::optional<Arguments> parseArguments(std::vector<std::string> words) {
    Arguments arguments;
    if (const auto dashes = std::find(words.begin(), words.end(), "--"); dashes != words.end()) {
        arguments.compilerArguments.assign(dashes + 1, words.end());
        words.erase(dashes, words.end());
    }
    // CLI11 would keep the `=` of `-I=dir` in the value.
    for (std::string& word : words)
        if (word.size() > 3 && word[0] == '-' && word[1] != '-' && word[2] == '=')
            word.erase(2, 1);

    CLI::App app("A linter for HLSL: it finds the bugs that shader compilers pass in silence.",
                 "shader-clippy");
    app.allow_windows_style_options(false);
    app.set_version_flag("-v,--version", "shader-clippy " SHADER_CLIPPY_VERSION);
    app.require_subcommand(1);
    addCommands(app, arguments);
    if (words.empty()) {
        print(stderr, app.help());
        throw UsageError("no command given");
    }
    rejectUnknownCommand(app, words.front());
    try {
        std::reverse(words.begin(), words.end());
        app.parse(words);
    } catch (const CLI::CallForVersion& version) {
        print(stdout, std::string(version.what()) + "\n");
        return std::nullopt;
    } catch (const CLI::Success&) {
        print(stdout, app.help());
        return std::nullopt;
    } catch (const CLI::ParseError& error) {
        throw UsageError(std::string(error.what()) + "; see `shader-clippy --help`");
    }
    arguments.command = app.get_subcommands().front()->get_name();
    return arguments;
}

} // namespace clippy::cli
