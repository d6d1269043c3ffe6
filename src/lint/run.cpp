#include "lint/run.hpp"

#include "lint/baseline.hpp"
#include "lint/conclusions.hpp"
#include "lint/hidden_entries.hpp"
#include "lint/inputs.hpp"
#include "lint/merge.hpp"
#include "lint/needed_defines.hpp"
#include "lint/permutations.hpp"
#include "lint/spare_functions.hpp"
#include "lint/unread_code.hpp"
#include "source/paths.hpp"

#include "project/third_party.hpp"
#include "source/repository.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <unordered_set>

namespace clippy::lint {
namespace {

struct FileWork : Input {
    std::vector<UnitResult> units;
    /// What `units` point to.
    std::deque<std::deque<Plan>> plans;

    bool includes(std::string_view identity) const {
        return std::ranges::any_of(units, [&](const UnitResult& unit) {
            return std::ranges::find(unit.included, identity, &SourceFile::identity) != unit.included.end();
        });
    }
};

class Runner {
public:
    explicit Runner(const RunOptions& options)
        : options_(options), kept_(options.session ? options.session : openSession(options)) {
        session_.levelFlags = options.levels;
        session_.onUnit = options.onUnit;
        session_.onLinted = options.onLinted;
        session_.exploration = options.exploration;
    }

    RunResult run() {
        if (!options_.compileCommands.empty())
            commands_ = CompileCommands(session_.cache.files, absolute(options_.compileCommands));
        for (Input& input : collectInputs(session_, options_, commands_, planner_, builds_, result_)) {
            result_.files += input.file.isIncluder ? 0 : 1;
            work_.push_back({std::move(input)});
        }
        const std::optional<Baseline> baseline =
            options_.baseline.empty() ? std::nullopt
                                      : std::optional(Baseline::read(absolute(options_.baseline)));
        // A header is judged through the shaders that include it, so those go first.
        lintAll([](const FileWork& work) { return !work.isHeader; });
        const std::unordered_set<std::string_view> included = includedFiles();
        lintAll([&](const FileWork& work) {
            return work.isHeader && !included.contains(work.source->identity());
        });
        dropIncludedUnits();
        trimIncluders();
        settleMissingEntries();
        gatherCoverage();
        // An editor asks for a header's uncalled functions itself.
        if (!options_.onUnit)
            lintUncalled();
        gatherFindings();
        if (baseline)
            result_.baselined = baseline->filter(result_.findings);
        if (options_.foldsCauses)
            foldCauses();
        countThirdParty();
        result_.repository = findRepository(paths::canonical(options_.workingDirectory));
        if (options_.onFinished)
            options_.onFinished(session_.cache, result_);
        return std::move(result_);
    }

private:
    std::string absolute(std::string_view path) const {
        return paths::resolve(options_.workingDirectory, path);
    }

    template <class Filter>
    void lintAll(Filter accepts) {
        std::vector<FileWork*> chosen;
        for (FileWork& work : work_)
            if (accepts(work))
                chosen.push_back(&work);
        forEachInParallel(chosen.size(), options_.threads, [&](std::size_t index) {
            prepareHeap(work_.size());
            lintFile(*chosen[index]);
            const std::lock_guard lock(progressMutex_);
            if (options_.onProgress)
                options_.onProgress(++done_, work_.size());
        });
        trimIncluders();
        std::vector<std::vector<UnitResult>*> lists;
        for (FileWork& work : work_)
            lists.push_back(&work.units);
        entrySearch_.run(lists, options_.threads);
        for (const FileWork* work : chosen) {
            const FileStore::Loaded& loaded = session_.cache.files.load(work->file.path);
            if (loaded.pastLimit)
                result_.findings.push_back(makeDiagnostic(diagnostics::limit, Place::ofFile(work->file.path),
                                                          "the file was not linted: " + loaded.error));
            else if (!loaded.file)
                result_.errors.push_back(
                    fmt::format("cannot read `{}`: {}", shown(work->file.path), loaded.error));
        }
    }

    void lintFile(FileWork& work) {
        if (!work.source)
            return;
        try {
            lintPlans(work);
        } catch (const LimitExceeded& limit) {
            giveUp(work, limit.at, limit.what());
        } catch (const std::bad_alloc&) {
            giveUp(work, {work.source, 0, 0}, "it needs more memory than there is");
        }
    }

    void lintPlans(FileWork& work) {
        FilePlans planned = planner_.plan(work.file, *work.source, *work.config);
        const std::size_t count = planned.plans.size();
        std::vector<std::vector<UnitResult>> results(count);
        std::vector<std::exception_ptr> failures(count);
        work.plans.resize(count);
        // After one that is past a limit, the other passes and variants would most likely take as long to
        // fail.
        std::atomic<std::size_t> failed = count;
        forEachInParallel(count, options_.threads, [&](std::size_t index) {
            if (index > failed)
                return;
            try {
                results[index] = lintPlan(session_, std::move(planned.plans[index]), work.plans[index]);
            } catch (const LimitExceeded&) {
                failures[index] = std::current_exception();
            }
            if (failures[index] || results[index].back().isPastLimit)
                failed = index;
        });
        for (std::size_t index = 0; index < count; ++index) {
            if (failures[index])
                std::rethrow_exception(failures[index]);
            std::ranges::move(results[index], std::back_inserter(work.units));
            if (work.units.back().isPastLimit)
                break;
        }
        for (Finding& finding : planned.findings)
            addDiagnostic(work, work.units.emplace_back(), std::move(finding));
    }

    void giveUp(FileWork& work, FileRange at, std::string why) const {
        work.units.clear();
        if (at.file->isBuiltIn())
            at = {work.source, 0, 0};
        addDiagnostic(
            work, work.units.emplace_back(),
            makeDiagnostic(diagnostics::limit, Place::of(at), std::move(why), std::string(notLinted)));
    }

    void addDiagnostic(const FileWork& work, UnitResult& unit, Finding finding) const {
        finding.level = session_.levelOf(finding.rule, finding.level, *work.config, work.file.path);
        if (finding.level != Level::Off)
            unit.findings.push_back(std::move(finding));
    }

    /// Headers that include each other in a ring count as included only from outside it.
    std::unordered_set<std::string_view> includedFiles() const {
        std::unordered_map<std::string_view, const FileWork*> linted;
        for (const FileWork& work : work_)
            if (!work.units.empty())
                linted[work.source->identity()] = &work;
        const auto closesRing = [&](std::string_view from, std::string_view to) {
            const auto other = linted.find(to);
            return from >= to && other != linted.end() && other->second->includes(from);
        };
        std::unordered_set<const SourceFile*> seen;
        std::unordered_set<std::string_view> included;
        for (const FileWork& work : work_) {
            for (const UnitResult& unit : work.units) {
                for (const SourceFile* file : unit.included) {
                    if (seen.contains(file) || closesRing(work.source->identity(), file->identity()))
                        continue;
                    seen.insert(file);
                    included.insert(file->identity());
                }
            }
        }
        return included;
    }

    /// What another file includes is judged there. On its own, it counts only for what no includer shows.
    void dropIncludedUnits() {
        const std::unordered_set<std::string_view> included = includedFiles();
        const auto isIncluded = [&](const FileWork& work) {
            return work.source && included.contains(work.source->identity());
        };
        std::set<std::pair<std::string, std::uint32_t>> analysedElsewhere;
        for (const FileWork& work : work_)
            for (const UnitResult& unit : work.units)
                for (const EntryCoverage& entry : unit.entryPoints)
                    if (!isIncluded(work) || !unit.hasProblems)
                        analysedElsewhere.emplace(entry.place.file, entry.place.beginOffset);
        const auto isOwn = [&](const EntryCoverage& entry) {
            return !analysedElsewhere.contains({entry.place.file, entry.place.beginOffset});
        };
        for (FileWork& work : work_) {
            if (!isIncluded(work))
                continue;
            for (UnitResult& unit : work.units) {
                if (unit.hasProblems ? std::ranges::any_of(unit.entryPoints, isOwn)
                                     : !unit.entryPoints.empty())
                    continue;
                // The functions that nothing calls yet are seen only here.
                if (work.file.isNamed)
                    std::erase_if(unit.findings,
                                  [](const Finding& finding) { return finding.gap.has_value(); });
                else
                    unit = {};
            }
        }
    }

    /// A unit checks only the functions of a header that it calls, which leaves out those that none calls
    /// yet.
    void lintUncalled() {
        std::unordered_map<std::string_view, std::vector<FileRange>> called;
        for (const FileWork& work : work_)
            for (const UnitResult& unit : work.units)
                for (const FileRange& function : unit.checked)
                    called[function.file->identity()].push_back(function);
        const std::unordered_set<std::string_view> included = includedFiles();
        std::vector<std::pair<FileWork*, const std::vector<FileRange>*>> headers;
        for (FileWork& work : work_)
            if (work.source && !work.file.isIncluder && included.contains(work.source->identity()) &&
                thirdPartyFolderOf(paths::relative(work.file.path, work.file.root)).empty())
                headers.emplace_back(&work, &called[work.source->identity()]);
        forEachInParallel(headers.size(), options_.threads, [&](std::size_t index) {
            FileWork& work = *headers[index].first;
            const FilePlans planned = planner_.plan(work.file, *work.source, *work.config);
            if (!planned.plans.empty())
                work.units.push_back(
                    lintSpareFunctions(session_, planned.plans[0].job, *headers[index].second));
        });
    }

    std::unordered_set<std::string_view> wantedFiles() const {
        std::unordered_set<std::string_view> wanted;
        for (const FileWork& work : work_)
            if (work.source && !work.file.isIncluder)
                wanted.insert(work.source->identity());
        return wanted;
    }

    /// Of an includer, only what lies in the other files of the run is wanted.
    void trimIncluders() {
        const std::unordered_set<std::string_view> wanted = wantedFiles();
        for (FileWork& work : work_) {
            for (UnitResult& unit : work.file.isIncluder ? std::span(work.units) : std::span<UnitResult>()) {
                std::erase_if(unit.findings,
                              [&](const Finding& finding) { return !wanted.contains(finding.place.file); });
                std::erase_if(unit.entryPoints,
                              [&](const EntryCoverage& entry) { return !wanted.contains(entry.place.file); });
                std::erase_if(unit.hidden, [&](const HiddenEntries& hidden) {
                    return !wanted.contains(hidden.branch.first->source->identity());
                });
                unit.markers.clear();
            }
        }
    }

    /// An entry point that the user named must be in each named file, and in some file of a folder.
    void settleMissingEntries() {
        std::set<std::string> found;
        std::map<std::string, std::string> missingInFolder;
        for (FileWork& work : work_) {
            std::set<std::string> missing;
            std::set<std::string> own;
            for (const UnitResult& unit : work.units) {
                missing.insert(unit.missingEntries.begin(), unit.missingEntries.end());
                for (const EntryCoverage& entry : unit.entryPoints)
                    if (std::ranges::count(unit.missingEntries, entry.name) == 0)
                        own.insert(entry.name);
            }
            found.insert(own.begin(), own.end());
            for (const std::string& name : missing) {
                const bool isRequired = std::ranges::any_of(work.plans, [](const std::deque<Plan>& plans) {
                    return std::ranges::any_of(plans,
                                               [](const Plan& plan) { return plan.job.requiresEntry; });
                });
                if (own.contains(name) || (isRequired && !work.file.isNamed))
                    forgetMissing(work, name);
                if (own.contains(name) || !isRequired)
                    continue;
                if (work.file.isNamed)
                    result_.errors.push_back(
                        fmt::format("cannot find entry point `{}` in `{}`", name, shown(work.file.path)));
                else
                    missingInFolder.emplace(name, work.file.path);
            }
        }
        for (const auto& [name, path] : missingInFolder)
            if (!found.contains(name))
                result_.errors.push_back(fmt::format(
                    "cannot find entry point `{}` in `{}`, or in any other file", name, shown(path)));
    }

    static void forgetMissing(FileWork& work, const std::string& name) {
        for (UnitResult& unit : work.units) {
            if (std::erase(unit.missingEntries, name) == 0)
                continue;
            std::erase_if(unit.entryPoints, [&](const EntryCoverage& entry) { return entry.name == name; });
            std::erase_if(unit.findings, [&](const Finding& finding) {
                return finding.gap && finding.gap->subjects == std::vector{name};
            });
        }
    }

    void gatherCoverage() {
        std::vector<EntryCoverage> entries = entrySearch_.skipped();
        for (const FileWork& work : work_) {
            for (const UnitResult& unit : work.units) {
                entries.insert(entries.end(), unit.entryPoints.begin(), unit.entryPoints.end());
                if (unit.plan && !unit.plan->inferred.empty())
                    result_.inferred.emplace(work.file.path, unit.plan->inferred);
            }
        }
        result_.entryPoints = mergeCoverage(std::move(entries));
        for (EntryCoverage& entry : result_.entryPoints)
            entry.place.path = shown(entry.place.path);
    }

    void countThirdParty() {
        const std::string root = paths::canonical(options_.workingDirectory);
        for (const Finding& finding : result_.findings)
            if (const std::string folder = paths::isWithin(finding.place.file, root)
                                               ? thirdPartyFolderOf(paths::relative(finding.place.file, root))
                                               : "";
                !folder.empty())
                ++result_.thirdParty[folder];
    }

    void foldCauses() {
        foldByCause(result_.findings);
        result_.causes = takeCauses(result_.findings);
        sortFindings(result_.causes);
        std::ranges::move(shortenCauses(result_.causes), std::back_inserter(result_.findings));
        sortFindings(result_.findings);
    }

    /// The findings of the rules that look across units, less those that only includers lead to.
    UnitResult conclude(std::span<UnitResult* const> units) {
        std::unordered_set<std::string_view> wanted = wantedFiles();
        for (const FileWork& work : work_)
            for (const UnitResult& unit : work.file.isIncluder ? std::span<const UnitResult>() : work.units)
                for (const SourceFile* file : unit.included)
                    wanted.insert(file->identity());
        UnitResult result = concludeRules(session_, units, *options_.hosts, options_.threads);
        std::erase_if(result.findings,
                      [&](const Finding& finding) { return !wanted.contains(finding.place.file); });
        return result;
    }

    void gatherFindings() {
        std::vector<UnitResult> failures = entrySearch_.explainFailures();
        std::vector<UnitResult*> units;
        std::unordered_set<const Marker*> used;
        for (FileWork& work : work_) {
            for (UnitResult& unit : work.units) {
                units.push_back(&unit);
                used.insert(unit.usedMarkers.begin(), unit.usedMarkers.end());
            }
        }
        UnitResult concluded = conclude(units);
        used.insert(concluded.usedMarkers.begin(), concluded.usedMarkers.end());
        units.push_back(&concluded);
        for (UnitResult& failure : failures)
            units.push_back(&failure);
        for (FileWork& work : work_)
            for (UnitResult& unit : work.units)
                reportUnusedMarkers(work, unit, used);
        session_.onUnit = nullptr;
        session_.onLinted = nullptr;
        nameNeededDefines(session_, units, options_.threads);
        for (Finding& finding : mergeFindings(units))
            result_.findings.push_back(std::move(finding));
        for (Finding& finding : result_.findings) {
            if (isReplacedByEngine(finding.place.file))
                finding.fix.reset();
            if (finding.fix)
                for (const Edit& edit : finding.fix->edits)
                    keepText(edit.place);
            finding.forEachPlace([&](Place& place) { place.path = shown(place.path); });
            if (finding.gap)
                for (const std::string& file : std::exchange(finding.gap->files, {}))
                    finding.gap->files.insert(shown(file));
        }
        sortFindings(result_.findings);
    }

    void reportUnusedMarkers(const FileWork& work, UnitResult& unit,
                             const std::unordered_set<const Marker*>& used) const {
        for (const Marker* marker : unit.markers)
            if (!used.contains(marker))
                addDiagnostic(work, unit,
                              makeDiagnostic(diagnostics::unusedSuppression, Place::of(marker->comment),
                                             "this marker hides no finding", "remove it"));
    }

    void keepText(const Place& place) {
        if (result_.fixableTexts.contains(place.file))
            return;
        const SourceFile& source = *session_.cache.files.load(place.path).file;
        result_.fixableTexts[place.file] = {std::string(source.text()), source.encoding()};
    }

    /// Absolute where the user wrote an absolute path, or where the file is outside all that they named.
    std::string shown(const std::string& path) const {
        if (!showsRelative_)
            showsRelative_ =
                std::any_of(options_.paths.begin(), options_.paths.end(),
                            [](const std::string& written) { return !paths::isAbsolute(written); });
        if (!*showsRelative_)
            return path;
        std::string relative = paths::relative(path, options_.workingDirectory);
        if (paths::isWithin(path, options_.workingDirectory))
            return relative;
        const bool climbs = std::any_of(options_.paths.begin(), options_.paths.end(),
                                        [](const std::string& written) { return written.starts_with(".."); });
        return climbs ? relative : path;
    }

    const RunOptions& options_;
    std::shared_ptr<Session> kept_;
    Session& session_ = *kept_;
    CompileCommands commands_;
    BuildFiles builds_{session_.cache.files};
    Planner planner_{session_.project, options_.shader, commands_, builds_};
    EntrySearch entrySearch_{session_};
    std::deque<FileWork> work_;

    std::mutex progressMutex_;
    std::size_t done_ = 0;
    mutable std::optional<bool> showsRelative_;
    RunResult result_;
};

} // namespace

std::string RunResult::pathInRepository(const Place& place) const {
    return repository.empty() || !paths::isWithin(place.file, repository)
               ? place.path
               : paths::relative(place.file, repository);
}

int RunResult::exitStatus() const {
    Level worst = errors.empty() ? Level::Off : Level::Error;
    for (const Finding& finding : findings)
        worst = std::max(worst, finding.level);
    return worst == Level::Error ? 2 : worst == Level::Warning ? 1 : 0;
}

std::shared_ptr<Session> openSession(const RunOptions& options) {
    auto session = std::make_shared<Session>(
        options.configFile.empty() ? "" : paths::resolve(options.workingDirectory, options.configFile),
        options.levels);
    for (const auto& [path, text] : options.overlays)
        session->cache.files.overlay(path, text);
    return session;
}

RunResult run(const RunOptions& options) {
    return Runner(options).run();
}

} // namespace clippy::lint
