#include "lint/permutations.hpp"

#include "lint/branch_solver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <deque>
#include <set>

namespace clippy::lint {
namespace {

bool conflict(const Choice& a, const Choice& b) {
    return a != b && !a.replaces.empty() && a.replaces == b.replaces;
}

/// The count of a unit's tokens, and two independent hashes of their texts and places.
using Digest = std::array<std::uint64_t, 3>;

Digest digestOf(const TokenStream& stream) {
    std::uint64_t first = 0;
    std::uint64_t second = 0;
    for (const Token& token : stream.tokens) {
        first = (std::rotl(first, 23) ^ token.text.identity()) * 0x9E3779B97F4A7C15ULL + token.offset;
        second = (std::rotl(second, 31) ^ token.offset) * 0xC2B2AE3D27D4EB4FULL + token.text.identity();
    }
    return {stream.tokens.size(), first, second};
}

/// Tries many choices in one run, and splits a run that doesn't compile in two. So the runs grow with the
/// number of keywords and branches, and never with their product.
class Permuter {
public:
    Permuter(Session& session, const Plan& plan, bool explores)
        : session_(session), plan_(plan), explores_(explores) {}

    std::vector<UnitResult> run() {
        Job job = plan_.job;
        job.options.recordsConditions = explores_;
        const std::unique_ptr<sema::Unit> unit = sema::analyze(session_.cache, *job.file, job.options);
        for (const Problem& problem : unit->problems)
            knownProblems_.emplace(problem.at.file, problem.at.begin);
        lacksHeaders_ = unit->stream.lacksHeadersFrom != UINT32_MAX;
        accept(job, *unit, {});
        queueKeywords();
        while (tried_.size() < mostPermutations && !results_.back().isPastLimit &&
               (!batches_.empty() || queueBranches())) {
            const Batch batch = std::move(batches_.front());
            batches_.pop_front();
            attempt(batch);
        }
        if (explores_ && tried_.size() == mostPermutations && (!batches_.empty() || queueBranches()))
            results_.front().findings.push_back(makeDiagnostic(
                diagnostics::unresolved, Place::of({job.file, 0, 0}),
                fmt::format(
                    "some `#if` branches were not linted, since `--explore` stops after {} permutations",
                    mostPermutations)));
        return std::move(results_);
    }

private:
    /// Each member reaches one keyword or branch.
    using Batch = std::vector<Choices>;

    struct Goal {
        BranchId branch;
        Choices choices;
        int attempts = 0;
    };

    void queueKeywords() {
        for (std::size_t round = 0;; ++round) {
            Batch batch;
            for (const Choices& set : plan_.keywordSets)
                if (round < set.size())
                    batch.push_back({set[round]});
            if (batch.empty())
                return;
            batches_.push_back(std::move(batch));
        }
    }

    /// A branch that its batch failed to reach, as another's define turned it off, gets a run of its own.
    bool queueBranches() {
        Batch batch;
        Choices chosen;
        for (Goal& goal : goals_) {
            if (taken_.contains(goal.branch) || goal.attempts != 0 ||
                std::ranges::find_first_of(goal.choices, chosen, conflict) != goal.choices.end())
                continue;
            ++goal.attempts;
            batch.push_back(goal.choices);
            chosen.insert(chosen.end(), goal.choices.begin(), goal.choices.end());
        }
        for (auto goal = goals_.begin(); batch.empty() && goal != goals_.end(); ++goal)
            if (!taken_.contains(goal->branch) && goal->attempts++ == 1)
                batch.push_back(goal->choices);
        if (batch.empty())
            return false;
        batches_.push_back(std::move(batch));
        return true;
    }

    void attempt(const Batch& batch) {
        Choices choices;
        for (const Choices& member : batch)
            for (const Choice& choice : member)
                if (std::ranges::count(choices, choice) == 0)
                    choices.push_back(choice);
        Job job = withChoices(plan_.job, choices);
        if (!tried_.insert(job.options.defines).second)
            return;
        job.options.recordsConditions = explores_;
        const std::unique_ptr<sema::Unit> unit = sema::analyze(session_.cache, *job.file, job.options);
        if (compiles(*unit))
            return accept(job, *unit, choices);
        if (batch.size() == 1)
            return;
        const auto middle = batch.begin() + std::ssize(batch) / 2;
        batches_.emplace_front(middle, batch.end());
        batches_.emplace_front(batch.begin(), middle);
    }

    bool compiles(const sema::Unit& unit) const {
        return std::ranges::all_of(unit.problems, [&](const Problem& problem) {
            const bool isExpected =
                lacksHeaders_ && problem.kind == Problem::Kind::Unresolved && !problem.isErrorDirective;
            return isExpected || knownProblems_.contains({problem.at.file, problem.at.begin});
        });
    }

    void accept(const Job& job, const sema::Unit& unit, const Choices& choices) {
        taken_.insert(unit.stream.taken.begin(), unit.stream.taken.end());
        for (const bool isOwn : {true, false})
            for (const InactiveBranch& branch : unit.stream.inactive)
                if (explores_ && (branch.file->source == job.file) == isOwn)
                    addGoal(branch, choices);
        const bool hasPermutations = explores_ || !plan_.keywordSets.empty();
        if (hasPermutations && !streams_.insert(digestOf(unit.stream)).second)
            return;
        UnitResult& result = results_.emplace_back(lintUnit(session_, job, unit));
        result.plan = &plan_;
        result.choices = choices;
        if (!choices.empty())
            std::erase_if(result.findings,
                          [](const Finding& finding) { return finding.rule == diagnostics::unresolved; });
    }

    void addGoal(const InactiveBranch& branch, Choices choices) {
        const BranchId id{branch.file, branch.directive};
        if (branch.file->source->isBuiltIn() || branch.tokens.empty() || taken_.contains(id) ||
            !considered_.insert(id).second)
            return;
        const std::optional<Choices> more = solveBranch(branch, session_.cache.names);
        if (!more)
            return;
        for (const Choice& choice : *more) {
            std::erase_if(choices, [&](const Choice& earlier) { return conflict(earlier, choice); });
            choices.push_back(choice);
        }
        goals_.push_back({id, std::move(choices)});
    }

    Session& session_;
    const Plan& plan_;
    bool explores_;
    bool lacksHeaders_ = false;
    std::deque<Batch> batches_;
    std::vector<Goal> goals_;
    std::set<BranchId> taken_;
    std::set<BranchId> considered_;
    std::set<std::pair<const SourceFile*, std::uint32_t>> knownProblems_;
    std::set<std::vector<std::string>> tried_;
    std::set<Digest> streams_;
    std::vector<UnitResult> results_;
};

} // namespace

Job withChoices(Job job, const Choices& choices) {
    for (const Choice& choice : choices) {
        std::erase_if(job.options.defines,
                      [&](const std::string& define) { return nameOfDefine(define) == choice.replaces; });
        if (!choice.define.empty())
            job.options.defines.push_back(choice.define);
    }
    return job;
}

std::vector<UnitResult> lintPermutations(Session& session, const Plan& plan, bool explores) {
    return Permuter(session, plan, explores).run();
}

} // namespace clippy::lint
