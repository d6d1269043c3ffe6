#include "lint/problem_findings.hpp"

#include "dialects/dialects.hpp"
#include "lint/non_shaders.hpp"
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

class ProblemDescriber {
public:
    ProblemDescriber(SourceCache& cache, const sema::Unit& unit, const Job& job)
        : cache_(cache), unit_(unit), job_(job),
          isLone_(job.mayBeHeader && unit.program.entryPoints.empty()) {}

    std::vector<ProblemFinding> run() {
        if (describeNonShader())
            return std::move(described_);
        const std::uint32_t explainedFrom = firstExplained();
        std::vector<const Problem*> consequences;
        for (const Problem& problem : unit_.problems) {
            if (isConsequence(problem, explainedFrom))
                consequences.push_back(&problem);
            else
                describe(problem);
        }
        if (!consequences.empty())
            summarize(consequences);
        else if (unit_.problems.size() > limits::problemsPerFile)
            add(diagnostics::unresolved, {job_.file, 0, 0},
                fmt::format("only the first {} problems in this file are shown", limits::problemsPerFile),
                {});
        return std::move(described_);
    }

private:
    Finding& add(std::string_view id, FileRange at, std::string message, std::string help) {
        if (at.file->isBuiltIn())
            at = {job_.file, 0, 0};
        return described_
            .emplace_back(
                ProblemFinding{at, makeDiagnostic(id, Place::of(at), std::move(message), std::move(help))})
            .finding;
    }

    Gap gapOf(Gap::Kind kind, std::vector<std::string> subjects = {}) const {
        return {.kind = kind,
                .subjects = std::move(subjects),
                .files = {job_.file->path()},
                .isInNamedFile = !job_.mayBeHeader};
    }

    bool describeNonShader() {
        if (const std::optional<FileRange> slot = findTemplateSlot(cache_, unit_)) {
            add(diagnostics::unresolved, *slot,
                "this file was read only in part, since it is a template that a tool fills in",
                "lint what the tool writes, and list this file under `excludes` in the config")
                .gap = gapOf(Gap::Kind::Template);
        } else if (const std::optional<FileRange> statement = findLooseStatement(unit_)) {
            add(diagnostics::unresolved, *statement,
                "these statements were not linted, since they are the body of a function that is written "
                "elsewhere",
                "include this file inside a function of some shader, or list it under `excludes` in the "
                "config")
                .gap = gapOf(Gap::Kind::Fragment);
        }
        return !described_.empty();
    }

    const Problem* firstMissingHeader() const {
        const auto missing = std::ranges::find(unit_.problems, Problem::Kind::Include, &Problem::kind);
        return missing == unit_.problems.end() ? nullptr : &*missing;
    }

    /// From where on an unknown name has one likely cause, which is worth more than a list of such names.
    std::uint32_t firstExplained() const {
        constexpr std::ptrdiff_t mostListed = 5;
        const auto unresolved = std::ranges::count(unit_.problems, Problem::Kind::Unresolved, &Problem::kind);
        if ((job_.mayBeHeader && unresolved > mostListed) ||
            (isLone_ && (unit_.problems.size() > 1 || unit_.problems[0].involvesUnknownName)))
            return 0;
        const Problem* missing = firstMissingHeader();
        return std::min(unit_.stream.standsInFrom, missing ? missing->position : UINT32_MAX);
    }

    bool isConsequence(const Problem& problem, std::uint32_t explainedFrom) const {
        if (problem.kind == Problem::Kind::Parse) {
            // A compiler would not get past an `#error`, and what it asks for is often needed to parse the
            // rest.
            const auto error = std::ranges::find(unit_.problems, true, &Problem::isErrorDirective);
            // The macros of a missing header may be what another macro is made of, or hands its arguments to.
            const Problem* missing = firstMissingHeader();
            if (missing && problem.position >= missing->position &&
                problem.position < unit_.stream.tokens.size() &&
                unit_.stream.map.origin(unit_.stream.tokens[problem.position].location().origin).kind !=
                    Origin::Kind::File)
                return true;
            if (problem.followsGuess ||
                (job_.mayBeHeader && error != unit_.problems.end() && problem.position >= error->position))
                return true;
        }
        return (problem.kind == Problem::Kind::Unresolved || problem.involvesUnknownName) &&
               explainedFrom != UINT32_MAX && problem.position >= explainedFrom;
    }

    void describe(const Problem& problem) {
        Finding& finding = add(idOf(problem.kind), problem.at, problem.message, problem.help);
        if (problem.kind == Problem::Kind::Include)
            finding.gap = gapOf(Gap::Kind::MissingHeader, {problem.subject});
        else if (problem.kind == Problem::Kind::Unresolved)
            finding.gap = gapOf(isLone_ ? Gap::Kind::LoneHeader : Gap::Kind::UnknownNames,
                                {problem.isErrorDirective ? "" : problem.subject});
    }

    void summarize(std::vector<const Problem*>& problems) {
        constexpr std::size_t mostQuoted = 3;
        std::ranges::stable_sort(problems, {}, [&](const Problem* problem) {
            return std::pair(problem->at.file != job_.file, problem->position);
        });
        std::vector<std::string> messages;
        std::vector<std::string> subjects;
        for (const Problem* problem : problems) {
            if (std::ranges::count(messages, problem->message) == 0)
                messages.push_back(problem->message);
            if (!problem->subject.empty() && !problem->isErrorDirective &&
                std::ranges::count(subjects, problem->subject) == 0)
                subjects.push_back(problem->subject);
        }
        if (const std::size_t count = messages.size(); count > mostQuoted) {
            messages.resize(mostQuoted);
            messages.push_back(fmt::format("and {} more", count - mostQuoted));
        }
        Gap::Kind kind = isLone_ ? Gap::Kind::LoneHeader : Gap::Kind::UnknownNames;
        std::string cause = "it needs a define or an includer";
        std::string help(helpWithUnknownNames);
        if (const Problem* missing = firstMissingHeader()) {
            kind = Gap::Kind::AfterMissingHeader;
            cause = missing->subject.empty() ? "an include is missing"
                                             : fmt::format("`{}` is missing", missing->subject);
            help.clear();
        } else if (const Dialect* engine =
                       isLone_ ? nullptr : dialectThatShips(cache_.files, unit_.stream.firstStoodIn)) {
            kind = Gap::Kind::EngineNames;
            cause = fmt::format("{}'s own headers were not found", engine->name());
            help = engine->helpWithHeaders();
        }
        add(diagnostics::unresolved, problems[0]->at,
            fmt::format("some code was not analysed, probably because {}: {}", cause, join(messages, "; ")),
            help)
            .gap = gapOf(kind, std::move(subjects));
        described_.back().finding.gap->isSummary = true;
    }

    SourceCache& cache_;
    const sema::Unit& unit_;
    const Job& job_;
    /// Found in a folder, with no entry point: it may well lack what its includers would declare.
    bool isLone_;
    std::vector<ProblemFinding> described_;
};

} // namespace

std::vector<ProblemFinding> describeProblems(SourceCache& cache, const sema::Unit& unit, const Job& job) {
    return unit.problems.empty() ? std::vector<ProblemFinding>() : ProblemDescriber(cache, unit, job).run();
}

std::string listSubjects(std::span<const std::string> subjects) {
    constexpr std::size_t mostListed = 3;
    const std::size_t listed = std::min(subjects.size(), mostListed);
    return "`" + join(subjects.first(listed), "`, `") + "`" +
           (listed == subjects.size() ? "" : fmt::format(" and {} more", subjects.size() - listed));
}

} // namespace clippy::lint
