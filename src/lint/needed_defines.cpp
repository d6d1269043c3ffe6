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

bool isInactive(const TokenStream& stream, const Place& place) {
    return std::ranges::any_of(stream.inactive, [&](const Branch& branch) {
        // A file may be read twice, with other defines.
        return place.startsIn(branch.range()) &&
               std::ranges::count(stream.taken, branch.id(), &Branch::id) == 0;
    });
}

/// Drops the choices that a unit's findings don't need, by linting again without them.
class Reducer {
public:
    Reducer(Session& session, const UnitResult& unit, std::span<Finding* const> findings)
        : session_(session), unit_(unit), findings_(findings) {
        for (const Finding* finding : findings)
            rules_.insert(finding->rule);
    }

    Choices reduce(const Finding& finding) {
        Choices kept = unit_.choices;
        if (kept.size() <= 1)
            return kept;
        if (Choices likely = findLikelyChoices(finding); isFoundWith(likely, finding))
            kept = std::move(likely);
        for (std::size_t size = (kept.size() + 1) / 2; size > 0; size = size == 1 ? 0 : (size + 1) / 2) {
            for (std::size_t at = 0; at < kept.size() && kept.size() > 1;) {
                Choices fewer = kept;
                fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(at),
                            fewer.begin() + static_cast<std::ptrdiff_t>(std::min(at + size, fewer.size())));
                if (isFoundWith(fewer, finding))
                    kept = std::move(fewer);
                else
                    at += size;
            }
        }
        return kept;
    }

private:
    /// Those that the conditionals round the finding and its notes test.
    Choices findLikelyChoices(const Finding& finding) {
        if (!whole_) {
            const Job job = withChoices(unit_.plan->job, unit_.choices);
            whole_ = sema::preprocessUnit(session_.cache, *job.file, job.options);
            history_.emplace(whole_->stream, session_.cache);
        }
        std::set<std::string_view> tested;
        for (const Branch& branch : whole_->stream.taken)
            if (finding.place.startsIn(branch.range()) ||
                std::ranges::any_of(finding.notes,
                                    [&](const auto& note) { return note.place.startsIn(branch.range()); }))
                for (const TestedMacro& macro : history_->testedBy(branch))
                    tested.insert(macro.name.text());
        Choices likely = unit_.choices;
        std::erase_if(likely, [&](const Choice& choice) {
            return !tested.contains(nameOfDefine(choice.define)) && !tested.contains(choice.replaces);
        });
        return likely;
    }

    /// Whether one of the findings, or a note of theirs, lies there.
    bool showsIn(FileRange text) const {
        return std::ranges::any_of(findings_, [&](const Finding* finding) {
            return finding->place.startsIn(text) ||
                   std::ranges::any_of(finding->notes,
                                       [&](const Note& note) { return note.place.startsIn(text); });
        });
    }

    void restoreNeededCode(const Job& job, sema::Unit& unit) const {
        std::vector<Name> needed;
        for (const syntax::UnnamedDeclaration& skipped : unit.unnamed)
            if (skipped.isInMainFile && showsIn(unit.stream.shown(skipped.range)))
                needed.push_back(skipped.name);
        if (!needed.empty())
            unit.unnamed = sema::findUnnamed(session_.cache, job.options, unit.stream, std::move(needed));
    }

    bool isFoundWith(const Choices& choices, const Finding& finding) {
        constexpr std::size_t mostRuns = 2000;
        if (choices.empty())
            return false;
        Job job = withChoices(unit_.plan->job, choices);
        auto known = runs_.find(job.options.defines);
        if (known == runs_.end()) {
            if (++attempts_ > mostRuns)
                return false;
            job.options.skipsOwnUnnamed = true;
            const std::unique_ptr<sema::Unit> unit =
                sema::preprocessUnit(session_.cache, *job.file, job.options);
            if (isInactive(unit->stream, finding.place))
                return false;
            restoreNeededCode(job, *unit);
            sema::checkUnit(session_.cache, job.options, *unit);
            known = runs_.try_emplace(job.options.defines).first;
            const auto isWanted = [&](const rules::Rule& rule) { return rules_.contains(rule.id); };
            const auto holdsOne = [&](const sema::EntryPoint& root) {
                return std::ranges::any_of(root.reached, [&](const sema::Function* function) {
                    return showsIn(unit->stream.shown(function->range));
                });
            };
            for (const Finding& found :
                 lintUnit(session_, job, *unit, {.rules = isWanted, .uncalled = holdsOne}).findings)
                known->second.insert(keyAndLevel(found));
        }
        return known->second.contains(keyAndLevel(finding));
    }

    Session& session_;
    const UnitResult& unit_;
    std::span<Finding* const> findings_;
    std::set<std::string_view> rules_;
    /// Preprocessed with all the choices.
    std::unique_ptr<sema::Unit> whole_;
    std::optional<MacroHistory> history_;
    std::map<std::vector<std::string>, std::set<std::string>> runs_;
    std::size_t attempts_ = 0;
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
        Reducer reducer(session, unit, work[index]);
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
