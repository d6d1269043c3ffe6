#include "lint/run.hpp"

#include "lint/baseline.hpp"
#include "lint/merge.hpp"
#include "lint/needed_defines.hpp"
#include "lint/permutations.hpp"
#include "lint/planner.hpp"
#include "source/paths.hpp"
#include "source/repository.hpp"
#include "support/heap.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

namespace clippy::lint {
namespace {

struct FileWork {
    InputFile input;
    const Config* config = nullptr;
    const SourceFile* source = nullptr;
    std::vector<UnitResult> units;
    bool isHeader = false;
    std::vector<Plan> plans = {};

    bool includes(std::string_view identity) const {
        return std::ranges::any_of(units, [&](const UnitResult& unit) {
            return std::ranges::find(unit.included, identity, &SourceFile::identity) != unit.included.end();
        });
    }
};

void prepareHeap(std::size_t files) {
    constexpr std::size_t fewestFiles = 16;
    if (files >= fewestFiles)
        prepareHeapForLongRun();
}

class Runner {
public:
    explicit Runner(const RunOptions& options)
        : options_(options),
          session_(options.configFile.empty() ? "" : absolute(options.configFile), options.levels) {
        session_.onUnit = options.onUnit;
        for (const auto& [path, text] : options.overlays)
            session_.cache.files.overlay(path, text);
    }

    RunResult run() {
        collectFiles();
        if (!options_.compileCommands.empty())
            commands_ = CompileCommands(session_.cache.files, absolute(options_.compileCommands));
        const std::optional<Baseline> baseline =
            options_.baseline.empty() ? std::nullopt
                                      : std::optional(Baseline::read(absolute(options_.baseline)));
        // A header is judged through the shaders that include it, so those go first.
        lintAll([](const FileWork& work) { return !work.isHeader; });
        const std::unordered_set<std::string_view> included = includedFiles();
        lintAll([&](const FileWork& work) {
            return work.isHeader && !included.contains(work.source->identity());
        });
        gatherFindings();
        if (baseline)
            result_.baselined = baseline->filter(result_.findings);
        return std::move(result_);
    }

private:
    std::string absolute(std::string_view path) const {
        return paths::resolve(options_.workingDirectory, path);
    }

    std::string rootOfNamed(const std::string& path) {
        const std::string folder(paths::parent(path));
        const std::string& working = options_.workingDirectory;
        const bool isInWorking = paths::isWithin(path, working) && paths::parent(working) != working;
        const std::string& repository = repositories_.get(folder, [&] { return findRepository(folder); });
        return !repository.empty() ? repository : isInWorking ? working : folder;
    }

    void collectFiles() {
        std::vector<InputFile> inputs;
        for (const std::string& written : options_.paths) {
            const std::string path = absolute(written);
            const disk::Kind kind = options_.overlays.contains(path) ? disk::Kind::File : disk::kindOf(path);
            if (kind == disk::Kind::Missing) {
                result_.errors.push_back(fmt::format("cannot read `{}`: no such file or folder", written));
            } else if (kind == disk::Kind::Folder) {
                useConfig(session_.configs.forFolder(path));
                findShaders(session_.project, session_.configs, path, inputs);
            } else {
                inputs.push_back({path, rootOfNamed(path), true});
            }
        }
        std::stable_partition(inputs.begin(), inputs.end(),
                              [](const InputFile& input) { return input.isNamed; });
        std::vector<FileWork> wanted;
        for (InputFile& input : inputs) {
            const Config& config = session_.configs.forFolder(std::string(paths::parent(input.path)));
            if (useConfig(config) && !config.isExcluded(input.path))
                wanted.push_back({.input = std::move(input), .config = &config});
        }
        forEachInParallel(wanted.size(), options_.threads, [&](std::size_t index) {
            prepareHeap(wanted.size());
            FileWork& work = wanted[index];
            work.source = session_.cache.files.load(work.input.path).file.get();
            work.isHeader = work.source && !work.input.isNamed && planner_.isHeader(*work.source);
        });
        std::unordered_set<std::string> seen;
        for (FileWork& work : wanted)
            if (seen.insert(work.source ? work.source->identity() : paths::canonical(work.input.path)).second)
                work_.push_back(std::move(work));
        std::sort(work_.begin(), work_.end(),
                  [](const FileWork& a, const FileWork& b) { return a.input.path < b.input.path; });
        result_.files = work_.size();
        if (inputs.empty() && result_.errors.empty())
            result_.errors.push_back(
                fmt::format("no shader files found in `{}`", join(options_.paths, "`, `")));
    }

    bool useConfig(const Config& config) {
        if (configs_.insert(&config).second)
            for (const Finding& finding : config.findings)
                if (finding.level == Level::Error ||
                    session_.levelOf(finding.rule, finding.level, config, finding.place.path) != Level::Off)
                    result_.findings.push_back(finding);
        return !config.isBroken();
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
        for (const FileWork* work : chosen) {
            const FileStore::Loaded& loaded = session_.cache.files.load(work->input.path);
            if (loaded.pastLimit)
                result_.findings.push_back(makeDiagnostic(diagnostics::limit, Place::ofFile(work->input.path),
                                                          "the file was not linted: " + loaded.error));
            else if (!loaded.file)
                result_.errors.push_back(
                    fmt::format("cannot read `{}`: {}", shown(work->input.path), loaded.error));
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
        FilePlans planned = planner_.plan(work.input, *work.source, *work.config);
        work.plans = std::move(planned.plans);
        for (const Plan& plan : work.plans) {
            std::ranges::move(lintPermutations(session_, plan, options_.explores),
                              std::back_inserter(work.units));
            // Its other passes and variants would most likely take as long to fail.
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
        finding.level = session_.levelOf(finding.rule, finding.level, *work.config, work.input.path);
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

    void gatherFindings() {
        const std::unordered_set<std::string_view> included = includedFiles();
        std::vector<UnitResult*> units;
        std::unordered_set<const Marker*> used;
        for (FileWork& work : work_) {
            for (UnitResult& unit : work.units) {
                // What another file includes counts on its own only if it is a whole shader too.
                if (!work.input.isNamed && included.contains(work.source->identity()) &&
                    (!unit.hasEntryPoints || unit.hasProblems))
                    unit = {};
                units.push_back(&unit);
                used.insert(unit.usedMarkers.begin(), unit.usedMarkers.end());
            }
        }
        for (FileWork& work : work_)
            for (UnitResult& unit : work.units)
                reportUnusedMarkers(work, unit, used);
        session_.onUnit = nullptr;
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
    Session session_;
    CompileCommands commands_;
    Planner planner_{session_.project, options_.shader, commands_};
    OnceMap<std::string, std::string> repositories_;
    std::vector<FileWork> work_;
    std::unordered_set<const Config*> configs_;
    std::mutex progressMutex_;
    std::size_t done_ = 0;
    mutable std::optional<bool> showsRelative_;
    RunResult result_;
};

} // namespace

int RunResult::exitStatus() const {
    Level worst = errors.empty() ? Level::Off : Level::Error;
    for (const Finding& finding : findings)
        worst = std::max(worst, finding.level);
    return worst == Level::Error ? 2 : worst == Level::Warning ? 1 : 0;
}

RunResult run(const RunOptions& options) {
    return Runner(options).run();
}

} // namespace clippy::lint
