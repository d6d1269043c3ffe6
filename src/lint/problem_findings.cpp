#include "lint/problem_findings.hpp"

#include "support/limits.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::lint {
namespace {

std::string_view idOf(Problem::Kind kind) {
    switch (kind) {
    case Problem::Kind::Parse: return diagnostics::parse;
    case Problem::Kind::Include: return diagnostics::include;
    case Problem::Kind::Unresolved: return diagnostics::unresolved;
    default: return diagnostics::limit;
    }
}

std::string summarize(const std::vector<const Problem*>& problems, std::string_view cause) {
    constexpr std::size_t mostQuoted = 3;
    std::vector<std::string> quoted;
    for (std::size_t index = 0; index < std::min(problems.size(), mostQuoted); ++index)
        quoted.push_back(problems[index]->message);
    if (problems.size() > mostQuoted)
        quoted.push_back(fmt::format("and {} more", problems.size() - mostQuoted));
    return fmt::format("{}, probably because {}: {}", partlyAnalysed, cause, join(quoted, "; "));
}

} // namespace

std::vector<ProblemFinding> describeProblems(const sema::Unit& unit, const SourceFile& mainFile,
                                             bool mayBeHeader) {
    const FileRange top{&mainFile, 0, 0};
    std::vector<ProblemFinding> described;
    const auto add = [&](std::string_view id, FileRange at, std::string message, std::string help) {
        if (at.file->isBuiltIn())
            at = top;
        described.push_back({at, makeDiagnostic(id, Place::of(at), std::move(message), std::move(help))});
    };

    // In a walk over a project, a file that is read out of context gets one note and not a flood.
    constexpr std::ptrdiff_t mostListed = 5;
    const auto unresolved = std::ranges::count(unit.problems, Problem::Kind::Unresolved, &Problem::kind);
    const bool isOrphan = mayBeHeader && (unresolved > mostListed ||
                                          (unit.program.entryPoints.empty() && unit.problems.size() > 1));
    std::uint32_t firstMissing = unit.stream.lacksHeadersFrom;
    for (const Problem& problem : unit.problems)
        if (problem.kind == Problem::Kind::Include)
            firstMissing = std::min(firstMissing, problem.position);
    const auto errorDirective = std::ranges::find(unit.problems, true, &Problem::isErrorDirective);
    std::vector<const Problem*> consequences;
    for (const Problem& problem : unit.problems) {
        // The compiler would not get past an `#error`, and what it guards is often needed to parse the rest.
        if (mayBeHeader && problem.kind == Problem::Kind::Parse && errorDirective != unit.problems.end() &&
            problem.position >= errorDirective->position)
            continue;
        const bool couldFollow = problem.kind == Problem::Kind::Unresolved || problem.involvesUnknownName;
        if (couldFollow && (isOrphan || (firstMissing != UINT32_MAX && problem.position >= firstMissing)))
            consequences.push_back(&problem);
        else
            add(idOf(problem.kind), problem.at, problem.message, problem.help);
    }
    if (!consequences.empty()) {
        std::stable_sort(consequences.begin(), consequences.end(), [&](const Problem* a, const Problem* b) {
            return std::pair(a->at.file != &mainFile, a->position) <
                   std::pair(b->at.file != &mainFile, b->position);
        });
        add(diagnostics::unresolved, consequences[0]->at.file == &mainFile ? consequences[0]->at : top,
            summarize(consequences, firstMissing != UINT32_MAX ? "of a missing include"
                                                               : "it needs a define or an includer"),
            {});
    } else if (unit.problems.size() > limits::problemsPerFile) {
        add(diagnostics::unresolved, top,
            fmt::format("only the first {} problems in this file are shown", limits::problemsPerFile), {});
    }
    return described;
}

} // namespace clippy::lint
