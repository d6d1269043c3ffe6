#include "lint/hidden_entries.hpp"

#include "lint/branch_solver.hpp"
#include "lint/inference.hpp"
#include "lint/permutations.hpp"
#include "support/parallel.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::lint {
namespace {

FileRange rangeOf(const EntryId& entry) {
    const Location name = entry.first->tokens[entry.second].location();
    return {entry.first->source, name.offset, name.offset + name.length};
}

/// Where the settings pick the entry point or its stage, the others are not this unit's business.
bool isWanted(const Job& job, const sema::Unit& unit, Name name) {
    if (!job.options.entryPoints.empty())
        return std::ranges::count(unit.missingEntries, name.text(), &sema::NamedEntry::name) != 0;
    return !job.statesStage || unit.program.entryPoints.empty();
}

/// What shows that no real build has these defines; null if nothing does.
const Problem* findRefusal(const sema::Unit& unit, const Branch& branch) {
    const auto refusal = std::ranges::find_if(unit.problems, [&](const Problem& problem) {
        const bool isError = problem.isErrorDirective ||
                             (problem.kind == Problem::Kind::Parse && !problem.involvesUnknownName);
        return problem.kind == Problem::Kind::Limit || (isError && branch.range().contains(problem.at));
    });
    return refusal == unit.problems.end() ? nullptr : &*refusal;
}

} // namespace

void noteHiddenEntries(Session& session, const Job& job, const sema::Unit& unit, UnitResult& result) {
    std::map<const LexedFile*, const FileFacts*> withEntries;
    for (const LexedFile* file : unit.stream.files)
        if (const FileFacts& facts = session.factsOf(*file);
            !facts.entries.empty() && !file->source->isBuiltIn())
            withEntries.emplace(file, &facts);
    std::set<EntryId> inactive;
    std::optional<BranchSolver> solver;
    for (const Branch& branch : unit.stream.inactive) {
        const auto facts = withEntries.find(branch.file);
        if (facts == withEntries.end())
            continue;
        HiddenEntries hidden{.branch = branch.id()};
        for (const std::uint32_t name : facts->second->entriesIn(branch))
            if (inactive.emplace(branch.file, name).second &&
                isWanted(job, unit, branch.file->tokens[name].text))
                hidden.entries.emplace_back(branch.file, name);
        if (hidden.entries.empty() || isForeignCode(branch))
            continue;
        if (!solver)
            solver.emplace(unit.stream, session.cache, job.givenDefines);
        hidden.choices = solver->toTake(branch);
        if (solver->hasNames(branch))
            result.hidden.push_back(std::move(hidden));
    }
    std::set<std::pair<const SourceFile*, std::uint32_t>> checked;
    for (const sema::Function* function :
         inactive.empty() ? std::vector<const sema::Function*>() : unit.program.functions)
        if (const FileRange name = unit.stream.shown(function->token); name.file)
            checked.emplace(name.file, name.begin);
    // A file may be read twice, with other defines.
    for (const auto& [file, facts] : withEntries)
        for (const std::uint32_t name : facts->entries)
            if (!inactive.contains({file, name}) ||
                checked.contains({file->source, file->tokens[name].offset}))
                result.seenEntries.emplace_back(file, name);
}

std::vector<EntrySearch::Attempt> EntrySearch::planRound(std::span<std::vector<UnitResult>* const> files) {
    constexpr std::size_t mostIncluders = 3;
    for (const std::vector<UnitResult>* file : files)
        for (const UnitResult& unit : *file)
            seen_.insert(unit.seenEntries.begin(), unit.seenEntries.end());
    std::vector<Attempt> attempts;
    std::map<BranchId, std::size_t> chosen;
    for (std::vector<UnitResult>* file : files) {
        for (const UnitResult& unit : *file) {
            for (const HiddenEntries& goal : unit.hidden) {
                hidden_.insert(goal.entries.begin(), goal.entries.end());
                const std::set<const Plan*>& tried = tried_[goal.branch];
                if (!goal.choices || session_.exploration == Exploration::None ||
                    tried.size() == mostIncluders || tried.contains(unit.plan) ||
                    attempts_[unit.plan] >= mostPermutations ||
                    std::ranges::all_of(goal.entries, [&](const EntryId& entry) { return isSeen(entry); }))
                    continue;
                const Job& job = unit.plan->job;
                const bool isInHeader = job.file != goal.branch.first->source;
                const int rank = (unit.hasProblems ? 2 : 0) + (isInHeader ? 1 : 0);
                const auto [known, isNew] = chosen.try_emplace(goal.branch, attempts.size());
                if (isNew)
                    attempts.emplace_back();
                if (isNew || rank < attempts[known->second].rank)
                    attempts[known->second] = {.plan = unit.plan,
                                               .file = file,
                                               .choices = joinChoices(unit.choices, *goal.choices),
                                               .goal = goal,
                                               .rank = rank,
                                               .mayBelongToOthers = isInHeader && !job.mayBeHeader &&
                                                                    job.options.entryPoints.empty() &&
                                                                    !unit.entryPoints.empty()};
            }
        }
    }
    std::set<std::pair<const Plan*, std::string>> distinct;
    std::erase_if(attempts, [&](const Attempt& attempt) {
        tried_[attempt.goal.branch].insert(attempt.plan);
        return !distinct.emplace(attempt.plan, describeChoices(attempt.choices)).second ||
               ++attempts_[attempt.plan] > mostPermutations;
    });
    return attempts;
}

void EntrySearch::make(Attempt& attempt) const {
    const Reading reading = readInferring(session_, *attempt.plan, attempt.choices);
    const Problem* refusal = findRefusal(
        *reading.unit, {.file = attempt.goal.branch.first, .directive = attempt.goal.branch.second});
    const auto isNewError = [&](const Problem& problem) {
        return problem.isErrorDirective && !attempt.plan->meetsErrorDirective;
    };
    if (const auto error = std::ranges::find_if(reading.unit->problems, isNewError);
        error != reading.unit->problems.end())
        refusal = &*error;
    // What does not compile here is for the header's other includers, and no fault of this one.
    const auto addsProblems = [&] {
        return !reading.unit->problems.empty() &&
               reading.unit->problems.size() >
                   readInferring(session_, *attempt.plan, {}).unit->problems.size();
    };
    if (attempt.mayBelongToOthers && (refusal || addsProblems()))
        return;
    if (refusal) {
        attempt.failure = refusal->message;
        return;
    }
    // The defines are ours, so the errors that they bring about elsewhere are not the user's.
    for (Problem& problem : reading.unit->problems)
        problem.followsGuess = true;
    attempt.result = lintPermutation(session_, *attempt.plan, reading.choices, *reading.unit);
}

void EntrySearch::run(std::span<std::vector<UnitResult>* const> files, unsigned threads) {
    for (std::vector<Attempt> attempts; !(attempts = planRound(files)).empty();) {
        forEachInParallel(attempts.size(), threads, [&](std::size_t index) { make(attempts[index]); });
        for (Attempt& attempt : attempts) {
            if (attempt.result)
                attempt.file->push_back(std::move(*attempt.result));
            else if (!attempt.failure.empty())
                failures_.push_back(std::move(attempt));
        }
    }
}

std::vector<EntryCoverage> EntrySearch::skipped() const {
    std::vector<EntryCoverage> entries;
    for (const EntryId& entry : hidden_)
        if (!isSeen(entry))
            entries.push_back(
                {.place = Place::of(rangeOf(entry)), .name = std::string(rangeOf(entry).text())});
    return entries;
}

std::vector<UnitResult> EntrySearch::explainFailures() const {
    std::vector<UnitResult> results;
    std::set<EntryId> explained;
    for (const Attempt& attempt : failures_) {
        for (const EntryId& entry : attempt.goal.entries) {
            if (isSeen(entry) || !explained.insert(entry).second)
                continue;
            addUnreadBranch(session_, attempt.plan->job, rangeOf(entry),
                            fmt::format("`{}`", rangeOf(entry).text()), attempt.choices, attempt.failure,
                            results.emplace_back());
        }
    }
    return results;
}

} // namespace clippy::lint
