#include "lint_command.hpp"

#include "analysis/uniformity/listing.hpp"
#include "lint/baseline.hpp"
#include "lint/fixer.hpp"
#include "report/formats.hpp"
#include "report/lanes.hpp"
#include "settings/compiler_arguments.hpp"
#include "source/paths.hpp"
#include "support/text.hpp"
#include "terminal.hpp"
#include "wildcards.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::cli {
namespace {

void setLevels(LevelLayer& layer, const std::vector<std::string>& lists, Level level) {
    for (const std::string& list : lists)
        for (const std::string_view name : split(list, ","))
            if (!layer.set(name, level))
                throw UsageError(describeUnknownRule(name));
}

ShaderSettings shaderSettings(const Arguments& arguments, ShaderSettings pasted, const std::string& folder) {
    ShaderSettings own;
    for (const std::string& directory : arguments.includeDirectories)
        own.includeDirectories.push_back(resolveUserPath(folder, directory));
    for (const std::string& define : arguments.defines)
        own.defines.push_back(requireDefine(define));
    for (const std::string& prelude : arguments.preludes)
        own.forcedIncludes.push_back(resolveUserPath(folder, prelude));
    if (!arguments.entry.empty())
        own.entry = arguments.entry;
    if (!arguments.profile.empty())
        own.profile = requireProfile(arguments.profile);
    if (!arguments.hlslVersion.empty())
        own.hlslVersion = requireHlslVersion(arguments.hlslVersion);
    pasted.apply(own);
    return pasted;
}

/// With no path given, a pasted compiler line names the file.
std::vector<std::string> pathsToLint(const Arguments& arguments, const CompilerLine& line,
                                     const std::string& folder) {
    if (!arguments.paths.empty())
        return expandWildcards(arguments.paths, folder);
    std::vector<std::string> files;
    for (const std::string& input : line.inputs)
        if (disk::kindOf(resolveUserPath(folder, input)) == disk::Kind::File ||
            kindOfFile(input) != FileKind::Other)
            files.push_back(withForwardSlashes(input));
    return files.empty() ? std::vector<std::string>{"."} : files;
}

/// A program gets the exact text, and a terminal one that can't drive it.
void printCode(std::string_view text) {
    if (!isTerminal(stdout))
        return print(stdout, text);
    std::string safe;
    while (!text.empty()) {
        const std::string_view line = text.substr(0, text.find('\n'));
        safe += report::printable(line.substr(0, line.find_last_not_of('\r') + 1)) + '\n';
        text.remove_prefix(std::min(line.size() + 1, text.size()));
    }
    print(stdout, safe);
}

class LintCommand {
public:
    explicit LintCommand(const Arguments& arguments) : arguments_(arguments) {
        options_.workingDirectory = paths::currentDirectory();
        const CompilerLine pasted = parseCompilerLine(arguments.compilerArguments, options_.workingDirectory);
        options_.paths = pathsToLint(arguments, pasted, options_.workingDirectory);
        options_.configFile = arguments.configFile;
        options_.threads = arguments.threads;
        options_.compileCommands = arguments.compileCommands;
        options_.exploration = arguments.explore     ? lint::Exploration::All
                               : arguments.noExplore ? lint::Exploration::None
                                                     : lint::Exploration::EntryPoints;
        options_.foldsCauses = arguments.newBaseline.empty();
        if (arguments.newBaseline.empty())
            options_.baseline = arguments.baseline;
        options_.shader = shaderSettings(arguments, pasted.settings, options_.workingDirectory);
        if (!arguments.select.empty())
            setLevels(options_.levels.selected.emplace(), arguments.select, Level::Warning);
        setLevels(options_.levels.levels, arguments.allow, Level::Off);
        setLevels(options_.levels.levels, arguments.warn, Level::Warning);
        setLevels(options_.levels.levels, arguments.deny, Level::Error);
        if (const auto dash = std::find(options_.paths.begin(), options_.paths.end(), "-");
            dash != options_.paths.end()) {
            *dash = arguments.stdinFilename;
            stdinPath_ = paths::resolve(options_.workingDirectory, *dash);
            options_.overlays[stdinPath_] = decode(readStandardInput());
        }
    }

    int run() {
        if (arguments_.command == "coverage")
            return printCoverage();
        if (arguments_.command == "replay")
            return arguments_.checkup.empty() ? printReplays() : printCheckups();
        if (arguments_.printIr)
            return printIr();
        if (arguments_.diff)
            return printDiff();
        if (arguments_.fix || arguments_.command == "fix")
            return stdinPath_.empty() ? fixFiles() : fixStandardInput();
        return finish(withProgress([&] { return lint::run(options_); }), stdout);
    }

private:
    template <class Work>
    auto withProgress(Work work) -> decltype(work()) {
        ProgressLine progress;
        if (isTerminal(stderr) && environment("TERM") != "dumb")
            options_.onProgress = [&](std::size_t done, std::size_t total) { progress.update(done, total); };
        auto result = work();
        options_.onProgress = nullptr;
        return result;
    }

    /// It judges no code, so only a run that failed has a status.
    int printCoverage() {
        if (!arguments_.format.empty() && arguments_.format != "human" && arguments_.format != "json")
            throw UsageError("`coverage` has the formats `human` and `json`");
        const lint::RunResult result = withProgress([&] { return lint::run(options_); });
        print(stdout, arguments_.format == "json" ? report::coverageJson(result) : report::coverage(result));
        for (const std::string& error : result.errors)
            printError(error);
        return isComplete(result) ? 0 : 2;
    }

    int printReplays() {
        const replay::ReplayedRun run = withProgress([&] {
            return replay::run(options_, {.seed = arguments_.seed, .waveSize = arguments_.waveSize});
        });
        print(stdout, arguments_.format == "json"   ? report::jsonWithLanes(run)
                      : arguments_.format == "html" ? report::lanesPage(run)
                                                    : report::humanWithLanes(run, usesColor(stdout)));
        for (const std::string& error : run.lint.errors)
            printError(error);
        return run.lint.exitStatus();
    }

    int printCheckups() {
        std::vector<replay::Checkup> checkups;
        options_.threads = 1;
        options_.levels.selected.emplace();
        options_.onUnit = [&](const sema::Unit& unit) {
            std::ranges::move(replay::checkUp(unit, arguments_.seed, arguments_.checkup == "check"),
                              std::back_inserter(checkups));
        };
        const lint::RunResult result = lint::run(options_);
        print(stdout, report::checkupsJson(checkups));
        for (const std::string& error : result.errors)
            printError(error);
        return isComplete(result) ? 0 : 2;
    }

    /// The listing takes standard output, so the findings go to standard error.
    int printIr() {
        options_.threads = 1;
        options_.onUnit = [](const sema::Unit& unit) { printCode(analysis::listWithScopes(unit)); };
        return finish(lint::run(options_), stderr);
    }

    lint::FixPlan planFixes() {
        return withProgress([&] { return lint::planFixes(options_, arguments_.unsafeFixes); });
    }

    int fixFiles() {
        lint::FixPlan plan = planFixes();
        std::vector<std::string> failures;
        std::size_t fixes = 0;
        for (const lint::FixedFile& fixed : plan.files) {
            try {
                lint::save(fixed);
                fixes += fixed.fixes;
            } catch (const disk::Error& error) {
                failures.push_back(
                    fmt::format("cannot fix `{}`, so it is left as it was: {}", fixed.path, error.what()));
            }
        }
        if (fixes != 0)
            print(stderr, fmt::format("fixed {} in {}\n", counted(fixes, "finding"),
                                      counted(plan.files.size() - failures.size(), "file")));
        // The findings in a file that was not saved are still there.
        if (!failures.empty())
            plan.remaining = lint::run(options_);
        plan.remaining.errors.insert(plan.remaining.errors.end(), failures.begin(), failures.end());
        return finish(plan.remaining, stdout);
    }

    /// The fixed text takes standard output, so the findings go to standard error.
    int fixStandardInput() {
        const lint::FixPlan plan = planFixes();
        DecodedText text = options_.overlays.at(stdinPath_);
        for (const lint::FixedFile& fixed : plan.files)
            if (fixed.file == paths::canonical(stdinPath_))
                text.text = fixed.after;
        printCode(isTerminal(stdout) ? text.text : encode(text.text, text.encoding));
        return finish(plan.remaining, stderr);
    }

    /// Nothing is changed, so the status is that of the files as they are.
    int printDiff() {
        const lint::FixPlan plan = planFixes();
        for (const lint::FixedFile& fixed : plan.files)
            printCode(report::unifiedDiff(fixed.path, fixed.before.text, fixed.after));
        return std::max(finish(plan.remaining, stderr), plan.statusBefore);
    }

    int finish(const lint::RunResult& result, std::FILE* stream) const {
        if (!arguments_.newBaseline.empty() && isComplete(result))
            return writeBaseline(result, stream);
        print(stream, render(result, stream));
        // Other formats leave no room for it.
        if (arguments_.statistics)
            print(arguments_.format.empty() || arguments_.format == "human" ? stream : stderr,
                  report::statistics(result));
        for (const std::string& error : result.errors)
            printError(error);
        return result.exitStatus();
    }

    static bool isComplete(const lint::RunResult& result) {
        return result.errors.empty() && std::ranges::none_of(result.findings, [](const Finding& finding) {
                   return finding.rule == diagnostics::config && finding.level == Level::Error;
               });
    }

    /// The findings are accepted from now on, so the run passes.
    int writeBaseline(const lint::RunResult& result, std::FILE* stream) const {
        lint::Baseline baseline(paths::resolve(options_.workingDirectory, arguments_.newBaseline));
        for (const Finding& finding : result.findings)
            baseline.add(finding);
        baseline.write();
        lint::RunResult accepted;
        accepted.files = result.files;
        accepted.entryPoints = result.entryPoints;
        accepted.baselined = result.findings.size();
        print(stream, render(accepted, stream));
        print(stderr, fmt::format("wrote {} to `{}`\n", counted(result.findings.size(), "finding"),
                                  arguments_.newBaseline));
        return 0;
    }

    std::string render(const lint::RunResult& result, std::FILE* stream) const {
        const std::string& format = arguments_.format;
        if (format == "sarif")
            return report::sarif(result);
        if (format == "msvc")
            return report::msvc(result);
        if (format == "json")
            return report::json(result);
        if (format == "github-annotations" || (format.empty() && environment("GITHUB_ACTIONS") == "true"))
            return report::githubAnnotations(result);
        return report::human(result, usesColor(stream));
    }

    bool usesColor(std::FILE* stream) const {
        const bool terminalWantsColor =
            isTerminal(stream) && environment("NO_COLOR").empty() && environment("TERM") != "dumb";
        return arguments_.color == "always" || (arguments_.color == "auto" && terminalWantsColor);
    }

    const Arguments& arguments_;
    lint::RunOptions options_;
    std::string stdinPath_;
};

} // namespace

int runLint(const Arguments& arguments) {
    return LintCommand(arguments).run();
}

} // namespace clippy::cli
