#include "lint/needed_defines.hpp"

#include "lint/branch_solver.hpp"
#include "lint/merge.hpp"
#include "lint/permutations.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

#include <map>
#include <set>

#include <fmt/core.h>

namespace clippy::lint {
namespace {

std::string keyAndLevel(const Finding& finding) {
    return identityOf(finding) + std::string(nameOf(finding.level));
}

/// Drops the choices that a unit's findings don't need, by linting again without them.
class Reducer {
public:
    Reducer(Session& session, const UnitResult& unit) : session_(session), unit_(unit) {}

    Choices reduce(const Finding& finding) {
        const std::string key = keyAndLevel(finding);
        Choices kept = unit_.choices;
        for (std::size_t size = (kept.size() + 1) / 2; size > 0; size = size == 1 ? 0 : (size + 1) / 2) {
            for (std::size_t at = 0; at < kept.size() && kept.size() > 1;) {
                Choices fewer = kept;
                fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(at),
                            fewer.begin() + static_cast<std::ptrdiff_t>(std::min(at + size, fewer.size())));
                if (!fewer.empty() && findingsWith(fewer).contains(key))
                    kept = std::move(fewer);
                else
                    at += size;
            }
        }
        return kept;
    }

private:
    const std::set<std::string>& findingsWith(const Choices& choices) {
        constexpr std::size_t mostRuns = 2000;
        const Job job = withChoices(unit_.plan->job, choices);
        const auto [known, isNew] = runs_.try_emplace(job.options.defines);
        if (isNew && runs_.size() <= mostRuns)
            for (const Finding& finding :
                 lintUnit(session_, job, *sema::analyze(session_.cache, *job.file, job.options)).findings)
                known->second.insert(keyAndLevel(finding));
        return known->second;
    }

    Session& session_;
    const UnitResult& unit_;
    std::map<std::vector<std::string>, std::set<std::string>> runs_;
};

void addNote(Finding& finding, const std::string& label, const Choices& choices, const Choices& inferred) {
    Choices all;
    for (const std::string& define : finding.defines)
        all.push_back({.define = define});
    all.insert(all.end(), choices.begin(), choices.end());
    std::string text =
        (label.empty() ? "" : " in " + label) + (all.empty() ? "" : " with " + describeChoices(all));
    if (!inferred.empty() && !finding.gap)
        text += fmt::format("{} with {}, which the code asks for", text.empty() ? "" : ", and",
                            describeChoices(inferred));
    for (const Choice& choice : joinChoices(inferred, choices))
        if (!choice.define.empty())
            finding.defines.push_back(choice.define);
    if (!text.empty())
        finding.notes.push_back({finding.place, "found" + text});
}

/// The files' variants and kernels, and for each finding those that have it.
struct Labels {
    std::map<const SourceFile*, std::set<std::string>> ofFile;
    std::map<std::pair<const SourceFile*, std::string>, std::set<std::string>> ofFinding;
};

} // namespace

void nameNeededDefines(Session& session, std::span<UnitResult* const> units, unsigned threads) {
    std::set<std::string> seen;
    Labels labels;
    for (const UnitResult* unit : units) {
        if (!unit->plan)
            continue;
        labels.ofFile[unit->plan->job.file].insert(unit->plan->label);
        for (const Finding& finding : unit->findings) {
            labels.ofFinding[{unit->plan->job.file, keyAndLevel(finding)}].insert(unit->plan->label);
            if (unit->choices.empty())
                seen.insert(keyAndLevel(finding));
        }
    }
    std::vector<std::vector<Finding*>> work(units.size());
    for (std::size_t index = 0; index < units.size(); ++index)
        for (Finding& finding : units[index]->findings)
            if (units[index]->plan &&
                (units[index]->choices.empty() || seen.insert(keyAndLevel(finding)).second))
                work[index].push_back(&finding);
    forEachInParallel(units.size(), threads, [&](std::size_t index) {
        const UnitResult& unit = *units[index];
        Reducer reducer(session, unit);
        for (Finding* finding : work[index]) {
            const SourceFile* file = unit.plan->job.file;
            const bool isInAll = labels.ofFinding.at({file, keyAndLevel(*finding)}) == labels.ofFile.at(file);
            if (!isInAll)
                finding->defines = unit.plan->defines;
            addNote(*finding, isInAll ? "" : unit.plan->label,
                    finding->gap ? unit.choices : reducer.reduce(*finding), unit.plan->inferred);
        }
    });
}

} // namespace clippy::lint
