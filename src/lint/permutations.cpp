#include "lint/permutations.hpp"

#include "lint/branch_solver.hpp"
#include "lint/checked_code.hpp"
#include "lint/hidden_entries.hpp"
#include "lint/inference.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <deque>
#include <set>

namespace clippy::lint {
namespace {

bool conflict(const Choice& a, const Choice& b) {
    return a != b && !a.replaces.empty() && a.replaces == b.replaces;
}

bool readsUnusedCode(const rules::Rule& rule) {
    return rule.readsUnusedCode || rule.conclude != nullptr;
}

/// Tries many choices in one run, and splits a run that doesn't compile in two. So the runs grow with the
/// number of keywords and branches, and never with their product.
class Permuter {
public:
    Permuter(Session& session, const Plan& plan)
        : session_(session), plan_(plan), explores_(session.exploration == Exploration::All) {}

    std::vector<UnitResult> run(std::unique_ptr<sema::Unit> unit) {
        for (const Problem& problem : unit->problems)
            knownProblems_.emplace(problem.at.file, problem.at.begin);
        lacksHeaders_ = unit->stream.standsInFrom != UINT32_MAX ||
                        std::ranges::count(unit->problems, Problem::Kind::Include, &Problem::kind) != 0;
        for (const LexedFile* file :
             plan_.keywordSets.empty() ? std::span<const LexedFile* const>() : unit->stream.files)
            if (!file->source->isBuiltIn() || file->source->isStandIn())
                facts_.push_back(&session_.factsOf(*file));
        noteBranches(unit->stream, {});
        queueKeywords();
        const bool hasOthers = !unit->abandoned && (!batches_.empty() || !goals_.empty());
        if (hasOthers) {
            const sema::UnitOptions options = jobWith({}).options;
            std::vector<syntax::UnnamedDeclaration> unnamed =
                sema::findUnnamed(session_.cache, options, unit->stream);
            linted_.addText(linted_.describeText(session_.cache, options, *unit, unnamed));
            linted_.add(*unit);
        }
        results_.push_back(lintPermutation(session_, plan_, {}, *unit, hasOthers ? newCode() : Selection()));
        unit.reset();
        while (tried_.size() < mostPermutations && !results_.back().isPastLimit &&
               (!batches_.empty() || queueBranches())) {
            const Batch batch = std::move(batches_.front());
            batches_.pop_front();
            attempt(batch);
        }
        if (explores_ && tried_.size() == mostPermutations && (!batches_.empty() || queueBranches()))
            results_.front().findings.push_back(makeDiagnostic(
                diagnostics::unresolved, Place::of({plan_.job.file, 0, 0}),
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
            if (std::ranges::any_of(batch, [&](const Choices& member) { return matters(member); }))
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

    /// Many a keyword brings in only the settings of a feature whose code is off.
    Job jobWith(const Choices& choices) const {
        Job job = withChoices(plan_.job, choices);
        job.options.skipsOwnUnnamed = !explores_;
        return job;
    }

    void attempt(const Batch& batch) {
        Choices choices;
        for (const Choices& member : batch)
            for (const Choice& choice : member)
                if (std::ranges::count(choices, choice) == 0)
                    choices.push_back(choice);
        const Job job = jobWith(choices);
        if (!tried_.insert(job.options.defines).second)
            return;
        const std::unique_ptr<sema::Unit> unit = sema::preprocessUnit(session_.cache, *job.file, job.options);
        CheckedCode::Text text;
        if (!unit->abandoned && !findObstacle(*unit, choices)) {
            text = linted_.describeText(session_.cache, job.options, *unit, unit->unnamed);
            if (linted_.hasText(text))
                return noteBranches(unit->stream, choices);
            sema::checkUnit(session_.cache, job.options, *unit);
        }
        const Problem* obstacle = findObstacle(*unit, choices);
        if (!obstacle) {
            noteBranches(unit->stream, choices);
            linted_.addText(std::move(text));
            return accept(*unit, choices);
        }
        if (batch.size() == 1)
            return explain(*obstacle, choices);
        const auto middle = batch.begin() + std::ssize(batch) / 2;
        batches_.emplace_front(middle, batch.end());
        batches_.emplace_front(batch.begin(), middle);
    }

    Selection newCode() {
        return {
            .uncalled = [this](const sema::EntryPoint& root) { return linted_.addUncalled(root.reached); }};
    }

    /// A problem that the plain job lacks, and that no missing header or guessed value explains; or null.
    const Problem* findObstacle(const sema::Unit& unit, const Choices& choices) const {
        const auto found = std::ranges::find_if(unit.problems, [&](const Problem& problem) {
            const bool isExpected = problem.kind == Problem::Kind::Unresolved && !problem.isErrorDirective &&
                                    (lacksHeaders_ || isOpenName(problem, choices));
            return !isExpected && !problem.at.file->isStandIn() &&
                   !knownProblems_.contains({problem.at.file, problem.at.begin});
        });
        return found == unit.problems.end() ? nullptr : &*found;
    }

    /// Other obstacles only show that no build has these defines.
    void explain(const Problem& obstacle, const Choices& choices) {
        if (obstacle.kind == Problem::Kind::Parse && !obstacle.involvesUnknownName)
            addUnreadBranch(session_, plan_.job, obstacle.at, "this branch", choices, obstacle.message,
                            results_.front());
    }

    void accept(const sema::Unit& unit, const Choices& choices) {
        const bool isRepeat = !linted_.add(unit);
        UnitResult& result = results_.emplace_back(lintPermutation(
            session_, plan_, choices, unit, isRepeat ? Selection{.rules = readsUnusedCode} : newCode()));
        // It has no say on fixes, since the unit that it repeats speaks for its functions.
        if (isRepeat) {
            result.checked = std::vector<FileRange>();
            result.inactive = std::vector<FileRange>();
        }
        std::erase_if(result.findings,
                      [](const Finding& finding) { return finding.rule == diagnostics::unresolved; });
    }

    void noteBranches(const TokenStream& stream, const Choices& choices) {
        if (!explores_)
            return;
        for (const Branch& branch : stream.taken)
            taken_.insert(branch.id());
        const BranchSolver solver(stream, session_.cache, {});
        for (const bool isOwn : {true, false}) {
            for (const Branch& branch : stream.inactive) {
                if ((branch.file->source == plan_.job.file) != isOwn || branch.file->source->isBuiltIn() ||
                    branch.tokens().empty() || taken_.contains(branch.id()) ||
                    !considered_.insert(branch.id()).second || isForeignCode(branch))
                    continue;
                if (const std::optional<Choices> more = solver.toTake(branch))
                    goals_.push_back({.branch = branch.id(), .choices = joinChoices(choices, *more)});
            }
        }
    }

    /// A keyword that no file of the unit mentions changes nothing on its own.
    bool matters(const Choices& member) const {
        return std::ranges::any_of(member, [&](const Choice& choice) {
            return std::ranges::any_of(
                std::array{nameOfDefine(choice.define), std::string_view(choice.replaces)},
                [&](std::string_view text) {
                    const Name name = session_.cache.names.intern(text);
                    return !text.empty() && std::ranges::any_of(facts_, [&](const FileFacts* facts) {
                        return facts->mentions.contains(name);
                    });
                });
        });
    }

    Session& session_;
    const Plan& plan_;
    bool explores_;
    bool lacksHeaders_ = false;
    std::vector<const FileFacts*> facts_;
    std::deque<Batch> batches_;
    std::vector<Goal> goals_;
    std::set<BranchId> taken_;
    std::set<BranchId> considered_;
    std::set<std::pair<const SourceFile*, std::uint32_t>> knownProblems_;
    std::set<std::vector<std::string>> tried_;
    CheckedCode linted_;
    std::vector<UnitResult> results_;
};

/// Reads the plan, and makes the defines that it asks for its own.
std::unique_ptr<sema::Unit> settle(Session& session, Plan& plan) {
    if (session.exploration == Exploration::None)
        return sema::analyze(session.cache, *plan.job.file, plan.job.options);
    Reading reading = readInferring(session, plan, {});
    plan.job = withChoices(std::move(plan.job), reading.choices);
    for (Choice& choice : reading.choices)
        choice.isUsedInCode = std::ranges::any_of(
            reading.unit->problems, [&](const Problem& problem) { return isOpenName(problem, {choice}); });
    plan.inferred = joinChoices(std::move(plan.inferred), reading.choices);
    plan.meetsErrorDirective = std::ranges::any_of(reading.unit->problems, &Problem::isErrorDirective);
    return std::move(reading.unit);
}

/// The stages for which the unit is worth reading again: none unless its code tests for the stage.
std::vector<StageMacro> stagesToSplit(Session& session, const Plan& plan, const sema::Unit& unit) {
    bool tests = false;
    bool hidesEntries = false;
    for (const LexedFile* file :
         plan.stageMacros.empty() ? std::span<const LexedFile* const>() : unit.stream.files) {
        const FileFacts& facts = session.factsOf(*file);
        for (const StageMacro& macro : plan.stageMacros) {
            const std::string_view name = nameOfDefine(macro.define);
            if (std::ranges::count(plan.job.givenDefines, name) != 0)
                return {};
            tests = tests ||
                    (!file->source->isBuiltIn() && facts.mentions.contains(session.cache.names.intern(name)));
        }
    }
    for (const Branch& branch : tests ? std::span(unit.stream.inactive) : std::span<const Branch>())
        hidesEntries = hidesEntries || !session.factsOf(*branch.file).entriesIn(branch).empty();
    std::vector<StageMacro> stages;
    for (const StageMacro& macro : plan.stageMacros)
        if (tests &&
            ((hidesEntries && session.exploration != Exploration::None) ||
             std::ranges::count(unit.program.entryPoints, macro.stage, &sema::EntryPoint::stage) != 0))
            stages.push_back(macro);
    return stages;
}

Plan planStage(Plan plan, const StageMacro& macro) {
    plan.job.options.defines.emplace_back(macro.define);
    for (int stage = 0; stage <= static_cast<int>(Stage::Unknown); ++stage)
        if (static_cast<Stage>(stage) != macro.stage)
            plan.job.options.skippedStages.add(static_cast<Stage>(stage));
    plan.job.givenDefines.emplace_back(nameOfDefine(macro.define));
    return plan;
}

} // namespace

UnitResult lintPermutation(Session& session, const Plan& plan, const Choices& choices, const sema::Unit& unit,
                           const Selection& selection) {
    const Job job = withChoices(plan.job, choices);
    UnitResult result = lintUnit(session, job, unit, selection);
    result.plan = &plan;
    result.choices = choices;
    noteHiddenEntries(session, job, unit, result);
    return result;
}

void addUnreadBranch(Session& session, const Job& job, FileRange at, const std::string& what,
                     const Choices& choices, const std::string& why, UnitResult& result) {
    Finding finding = makeDiagnostic(
        diagnostics::unresolved, Place::of(at),
        fmt::format("{} was not linted, since the file does not compile with {}: {}", what,
                    describeChoices(choices), why),
        "give the defines that your build uses for it, as one of `[[variants]]` in the config");
    finding.level = session.levelOf(finding.rule, finding.level, *job.config, at.file->path());
    finding.gap = {
        .kind = Gap::Kind::UnreadBranch, .files = {at.file->path()}, .isInNamedFile = !job.mayBeHeader};
    if (finding.level != Level::Off && !at.file->isBuiltIn() && !job.config->isExcluded(at.file->path()))
        result.findings.push_back(std::move(finding));
}

std::vector<UnitResult> lintPlan(Session& session, Plan plan, std::deque<Plan>& kept) {
    std::unique_ptr<sema::Unit> unit = settle(session, plan);
    std::vector<UnitResult> results;
    const auto lint = [&](Plan settled, std::unique_ptr<sema::Unit> read) {
        std::ranges::move(Permuter(session, kept.emplace_back(std::move(settled))).run(std::move(read)),
                          std::back_inserter(results));
    };
    Stages done;
    for (const StageMacro& macro : stagesToSplit(session, plan, *unit)) {
        Plan staged = planStage(plan, macro);
        std::unique_ptr<sema::Unit> read = settle(session, staged);
        if (read->program.entryPoints.empty())
            continue;
        done.add(macro.stage);
        lint(std::move(staged), std::move(read));
    }
    plan.job.options.skippedStages = done;
    std::erase_if(unit->program.entryPoints,
                  [&](const sema::EntryPoint& entry) { return done.has(entry.stage); });
    if (done.empty() || !unit->program.entryPoints.empty())
        lint(std::move(plan), std::move(unit));
    return results;
}

} // namespace clippy::lint
