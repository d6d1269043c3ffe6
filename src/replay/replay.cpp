#include "replay/replay.hpp"

#include "ir/builder.hpp"
#include "lint/merge.hpp"
#include "replay/search.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <mutex>

namespace clippy::replay {
namespace {

/// The bounds of one finding's search. docs/replay.md gives them.
constexpr std::uint64_t stepsForFinding = 100'000'000;
constexpr std::size_t mostEntryPoints = 8;

/// The units that found something, by a key that is the same in every run.
using Finders = std::map<std::pair<std::ptrdiff_t, std::string>, Job>;

Finders::key_type keyOfJob(const Job& job, const Options& options) {
    const auto lacks = [&](const std::string& define) {
        return std::ranges::count(job.options.defines, define) == 0;
    };
    std::string key = job.file->path() + '\n' + join(job.options.defines, " ");
    for (const sema::NamedEntry& entry : job.options.entryPoints)
        key += '\n' + entry.name;
    for (const TokenRange& segment : job.options.segments)
        key += '\n' + std::to_string(segment.first);
    return {std::ranges::count_if(options.preferredDefines, lacks), std::move(key)};
}

bool startsAt(const FileRange& range, const Place& place) {
    return range.begin == place.beginOffset && range.file->identity() == place.file;
}

/// The instructions that the finding stands at, or else those inside the call that it stands at.
Goal goalFor(const Subject& subject, const Finding& finding, Fault fault) {
    const TokenStream& stream = subject.unit().stream;
    std::vector<const Place*> places = {&finding.place};
    // The notes have the store, the atomic that announces it, and the read.
    for (const Note& note : finding.notes)
        if (fault == Fault::UnseenStore && !note.isFinding)
            places.push_back(&note.place);
    const auto standsAt = [&](const sema::Expr& expr, bool mayGoOn) {
        const FileRange range = stream.shown(expr.range);
        return std::ranges::any_of(places, [&](const Place* place) {
            return startsAt(range, *place) &&
                   (mayGoOn ? range.end >= place->endOffset : range.end == place->endOffset);
        });
    };
    Goal exact{.fault = fault};
    Goal inside{.fault = fault};
    for (const Body& body : subject.module().bodies) {
        std::vector<bool> isWithin(body.sites.size());
        for (std::size_t site = 1; site < body.sites.size(); ++site)
            isWithin[site] = isWithin[body.sites[site].parent] || standsAt(*body.sites[site].call, false);
        for (Index index = 1; index < body.size(); ++index) {
            const Instruction& instruction = body[index];
            if (!canShow(fault, body, instruction))
                continue;
            const sema::Expr* expr = expressionOf(instruction);
            const bool isAtCount = instruction.is(Builtin::SetMeshOutputCounts) &&
                                   std::ranges::any_of(expr->operands, [&](const sema::Expr* count) {
                                       return standsAt(*count, false);
                                   });
            if (isAtCount ||
                (expr && standsAt(*expr, fault == Fault::PastEnd && instruction.accessesMemory())))
                exact.add(body, index);
            else if (isWithin[instruction.site])
                inside.add(body, index);
        }
    }
    // With no such atomic, the two threads are of one group.
    if (finding.rule == "barrier-wrong-memory" &&
        std::ranges::none_of(exact.instructions,
                             [](const Instruction* site) { return site->is(Op::Atomic); }))
        exact.fault = inside.fault = Fault::Race;
    return exact.sites.empty() ? inside : exact;
}

/// The entry points that reach a place. A function that none reaches is run as one, with its parameters for
/// inputs.
std::vector<sema::EntryPoint> entriesReaching(const sema::Unit& unit, const Place& place, Fault fault) {
    const auto holdsPlace = [&](const sema::Function* function) {
        return place.startsIn(unit.stream.shown(function->range));
    };
    std::vector<sema::EntryPoint> entries;
    for (const sema::EntryPoint& entry : unit.program.entryPoints)
        if (std::ranges::any_of(entry.reached, holdsPlace))
            entries.push_back(entry);
    for (const sema::Function* function : unit.program.functions)
        if (entries.empty() && holdsPlace(function))
            entries.push_back({.function = function,
                               .stage = Stage::Library,
                               .reached = sema::reachedFrom({&function, 1})});
    for (sema::EntryPoint& entry : entries) {
        if (entry.stage != Stage::Library && entry.stage != Stage::Unknown)
            continue;
        const bool needsQuads =
            fault == Fault::PartialQuad || fault == Fault::HelperInWave || fault == Fault::HelperInGradient;
        entry.stage = needsQuads ? Stage::Pixel : Stage::Compute;
        if (!needsQuads && !entry.groupSize)
            entry.groupSize = {64, 1, 1};
    }
    return entries;
}

/// Tries each entry point of each unit that has the finding, on one budget.
class FindingReplayer {
public:
    FindingReplayer(SourceCache& cache, const Finding& finding, Fault fault, const Options& options)
        : cache_(cache), finding_(finding), fault_(fault), options_(options) {}

    Replay run(const Finders& finders) {
        for (const auto& [key, job] : finders) {
            const std::unique_ptr<sema::Unit> unit = sema::analyze(cache_, *job.file, job.options);
            ir::Summaries summaries(unit->program);
            const std::vector<sema::EntryPoint> entries = entriesReaching(*unit, finding_.place, fault_);
            for (const sema::EntryPoint& entry : entries) {
                const bool isAlone = finders.size() == 1 && entries.size() == 1;
                Replay replay = runEntry(*unit, entry, summaries, isAlone ? steps_ : steps_ / 3);
                replay.entryPoint = entry.function->name.text();
                if (replay.status < best_.status || best_.entryPoint.empty())
                    best_ = std::move(replay);
                if (best_.status == Status::Reproduced || ++entriesTried_ == mostEntryPoints)
                    return std::move(best_);
            }
        }
        return std::move(best_);
    }

private:
    Replay runEntry(const sema::Unit& unit, const sema::EntryPoint& entry, ir::Summaries& summaries,
                    std::uint64_t share) {
        if (const std::optional<std::string> reason = whyNotRunnable(entry))
            return {.message = *reason};
        try {
            const Subject subject(unit, entry, summaries);
            const Goal goal = goalFor(subject, finding_, fault_);
            if (goal.sites.empty())
                return {.message = "nothing that the entry point runs stands at this place"};
            steps_ -= share;
            Replay replay = search(subject, goal, options_, finding_.place.file, share);
            steps_ += share;
            return replay;
        } catch (const ir::TooComplex& limit) {
            return {.message = fmt::format("the entry point is too large to run: {}", limit.what())};
        }
    }

    SourceCache& cache_;
    const Finding& finding_;
    Fault fault_;
    const Options& options_;
    std::uint64_t steps_ = stepsForFinding;
    std::size_t entriesTried_ = 0;
    Replay best_{.message = "no function holds this place"};
};

} // namespace

std::string_view nameOf(Status status) {
    return status == Status::Reproduced      ? "reproduced"
           : status == Status::NotReproduced ? "not-reproduced"
                                             : "unsupported";
}

bool isLaneFinding(const Finding& finding) {
    return faultOfRule(finding.rule).has_value();
}

ReplayedRun run(lint::RunOptions lintOptions, const Options& options) {
    std::mutex mutex;
    std::unordered_map<std::string, Finders> finders;
    lintOptions.onLinted = [&](const Job& job, std::span<const Finding> findings) {
        const std::lock_guard lock(mutex);
        for (const Finding& finding : findings) {
            if (!isLaneFinding(finding))
                continue;
            Finders& known = finders[lint::identityOf(finding)];
            known.try_emplace(keyOfJob(job, options), job);
            if (known.size() > mostEntryPoints)
                known.erase(std::prev(known.end()));
        }
    };
    ReplayedRun result;
    lintOptions.onFinished = [&](SourceCache& cache, const lint::RunResult& linted) {
        result.replays.resize(linted.findings.size());
        forEachInParallel(linted.findings.size(), lintOptions.threads, [&](std::size_t index) {
            const Finding& finding = linted.findings[index];
            const std::optional<Fault> fault = faultOfRule(finding.rule);
            if (!fault || (options.wants && !options.wants(index, finding)))
                return;
            const auto units = finders.find(lint::identityOf(finding));
            result.replays[index] = FindingReplayer(cache, finding, *fault, options)
                                        .run(units == finders.end() ? Finders() : units->second);
        });
    };
    result.lint = lint::run(lintOptions);
    return result;
}

} // namespace clippy::replay
