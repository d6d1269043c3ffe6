#include "lint/unit_lint.hpp"

#include "dialects/slang/slang.hpp"
#include "lint/compile_findings.hpp"
#include "lint/discovery.hpp"
#include "lint/problem_findings.hpp"
#include "rules/frame/context.hpp"
#include "source/paths.hpp"

#include <algorithm>

namespace clippy::lint {
namespace {

std::vector<const LevelLayer*> layersOf(const std::vector<const ConfigSection*>& sections) {
    std::vector<const LevelLayer*> layers;
    layers.reserve(sections.size());
    for (const ConfigSection* section : sections)
        layers.push_back(&section->rules);
    return layers;
}

Finding toFinding(const rules::Report& report, Level level) {
    Finding finding{.rule = std::string(report.rule->id),
                    .level = std::min(level, report.ceiling),
                    .place = Place::of(report.at),
                    .message = report.message,
                    .help = report.advice};
    for (const rules::Note& note : report.notes)
        finding.notes.push_back({Place::of(note.at), note.message});
    if (report.cause)
        finding.cause = fmt::format("{}\n{}", report.cause->file->identity(), report.cause->begin);
    if (report.fix) {
        Fix& fix = finding.fix.emplace(Fix{report.fix->description, report.fix->isSafe, {}});
        for (const rules::Edit& edit : report.fix->edits)
            fix.edits.push_back({Place::of(edit.range), edit.text});
    }
    return finding;
}

class UnitLinter {
public:
    UnitLinter(Session& session, const Job& job, const sema::Unit& unit)
        : session_(session), job_(job), unit_(unit),
          layers_(layersOf(job.config->sectionsFor(job.file->path()))), coverage_(unit) {}

    UnitResult run(const Selection& selection) {
        describeUnit();
        std::vector<ProblemFinding> problems = describeProblems(session_.cache, unit_, job_);
        CompileFindings errors(session_.cache, unit_, job_);
        errors.addTo(problems);
        for (ProblemFinding& problem : problems)
            addDiagnostic(problem.at, std::move(problem.finding));
        for (const auto& [file, malformed] : malformed_)
            addDiagnostic({file, malformed->place.beginOffset, malformed->place.endOffset}, *malformed);
        if (!unit_.abandoned)
            runRules(selection, errors);
        listChecked();
        return std::move(result_);
    }

    void admitLater(const std::deque<rules::Report>& reports, UnitResult& result) {
        for (const LexedFile* file : unit_.stream.files)
            coverage_.add(*file->source, session_.markersOf(*file).markers);
        addReports(reports);
        std::ranges::move(result_.findings, std::back_inserter(result.findings));
        std::ranges::copy(result_.usedMarkers, std::back_inserter(result.usedMarkers));
    }

private:
    void describeUnit() {
        result_.entryPoints = coverageOf(unit_);
        for (const sema::NamedEntry& entry : unit_.missingEntries)
            result_.missingEntries.push_back(entry.name);
        result_.hasProblems = !unit_.problems.empty();
        result_.hasSyntaxError =
            std::ranges::count(unit_.problems, Problem::Kind::Parse, &Problem::kind) != 0;
        result_.isPastLimit = unit_.abandoned;
        for (const Branch& branch : unit_.stream.inactive)
            if (!branch.file->source->isBuiltIn())
                result_.inactive.push_back(branch.range());
        for (const LexedFile* file : unit_.stream.files) {
            if (file->source != job_.file && !file->source->isBuiltIn())
                result_.included.push_back(file->source);
            const FileMarkers& written = session_.markersOf(*file);
            for (const Finding& malformed : written.malformed)
                malformed_.emplace_back(file->source, &malformed);
            const std::vector<Marker>& markers = written.markers;
            coverage_.add(*file->source, markers);
            if (file->source == job_.file && !markers.empty())
                listOwnMarkers(markers);
        }
    }

    /// A function that only skipped roots reach is left to the unit that analysed them.
    void listChecked() {
        for (const sema::EntryPoint& entry : unit_.program.entryPoints)
            for (const sema::Function* function : entry.reached)
                isAnalysed_[function->index] = true;
        result_.checked.reserve(unit_.program.functions.size());
        for (const sema::Function* function : unit_.program.functions)
            if (isAnalysed_[function->index] || !isUnderSkippedRoot_[function->index])
                result_.checked.push_back(unit_.stream.shown(function->range));
        dropInactiveOutsideChecked();
    }

    /// A run keeps the lists of all its units, and most inactive code lies between functions.
    void dropInactiveOutsideChecked() {
        const auto startOf = [](const FileRange& range) {
            return std::pair(reinterpret_cast<std::uintptr_t>(range.file), range.begin);
        };
        std::ranges::sort(result_.checked, {}, startOf);
        std::erase_if(result_.inactive, [&](const FileRange& branch) {
            const auto next =
                std::ranges::lower_bound(result_.checked, startOf({branch.file, branch.end, 0}), {}, startOf);
            return next == result_.checked.begin() || std::prev(next)->file != branch.file ||
                   std::prev(next)->end <= branch.begin;
        });
        result_.inactive.shrink_to_fit();
    }

    void listOwnMarkers(std::span<const Marker> markers) {
        std::vector<SpanIndex<FileRange>::Entry> spans;
        for (const FileRange& range : result_.inactive)
            if (range.file == job_.file)
                spans.push_back({range.begin, range.end, range});
        const SpanIndex<FileRange> inactive(std::move(spans));
        for (const Marker& marker : markers) {
            bool isActive = true;
            inactive.forEachOverlapping(marker.comment.begin, marker.comment.end,
                                        [&](const FileRange&) { isActive = false; });
            if (isActive && couldHideSomething(marker))
                result_.markers.push_back(&marker);
        }
    }

    bool couldHideSomething(const Marker& marker) const {
        if (marker.allowsAll)
            return !session_.levelFlags.selected;
        return std::any_of(marker.ids.begin(), marker.ids.end(), [&](std::string_view id) {
            const rules::Rule* rule = rules::findRule(id);
            return !rule || isOn(*rule, layers_);
        });
    }

    Level defaultLevelOf(const rules::Rule& rule) const {
        if (job_.options.target.isSlang() && slang::isForHlslAlone(rule.id))
            return Level::Off;
        return std::ranges::count(job_.wantedRules, rule.id) != 0 ? Level::Warning : rule.defaultLevel();
    }

    bool isOn(const rules::Rule& rule, std::span<const LevelLayer* const> layers) const {
        return resolveLevel(rule.id, defaultLevelOf(rule), layers, session_.levelFlags) != Level::Off;
    }

    /// An override may turn a rule on for a header alone.
    bool isOnAnywhere(const rules::Rule& rule) const {
        return isOn(rule, layers_) ||
               std::any_of(job_.config->sections.begin(), job_.config->sections.end(),
                           [&](const ConfigSection& section) {
                               const std::array<const LevelLayer*, 2> layers = {
                                   &job_.config->sections.front().rules, &section.rules};
                               return isOn(rule, layers);
                           });
    }

    void runRules(const Selection& selection, CompileFindings& errors) {
        rules::Surroundings surroundings{.unity = job_.unity.get(),
                                         .picksSpirvLayout = job_.picksSpirvLayout,
                                         .problems = unit_.problems,
                                         .pool = &session_.factPool};
        rules::Tuning tuning;
        tuning.surroundings = &surroundings;
        tuning.wantsUncalled = [&](const sema::EntryPoint& root) {
            const bool isWanted = !selection.uncalled || selection.uncalled(root);
            for (const sema::Function* function : root.reached)
                (isWanted ? isAnalysed_ : isUnderSkippedRoot_)[function->index] = true;
            return isWanted;
        };
        tuning.isHeader = isHeaderName(job_.file->path());
        tuning.minWaveSize = job_.minWaveSize.value_or(tuning.minWaveSize);
        tuning.option = [&](const rules::Rule& rule, std::string_view name) {
            std::optional<std::int64_t> value;
            for (const LevelLayer* layer : layers_)
                if (const std::optional<std::int64_t> set = layer->option(rule.id, name))
                    value = set;
            return value;
        };
        rules::Context context(unit_, std::move(tuning));
        try {
            for (const rules::Rule* rule : rules::allRules())
                if ((!selection.rules || selection.rules(*rule)) && isOnAnywhere(*rule))
                    context.run(*rule);
        } catch (const LimitExceeded& limit) {
            return addLimit(limit.at, limit.what(), std::string(notLinted));
        }
        for (ProblemFinding& error : errors.inWrongStage(context))
            addDiagnostic(error.at, std::move(error.finding));
        for (const Problem& problem : context.problems())
            addLimit(problem.at, problem.message, {});
        addReports(context.reports());
        result_.facts = std::move(surroundings.facts);
    }

    void addReports(const std::deque<rules::Report>& reports) {
        for (const rules::Report& report : reports)
            if (const Level level = admit(report.rule->id, defaultLevelOf(*report.rule), report.at);
                level != Level::Off)
                result_.findings.push_back(toFinding(report, level));
    }

    void addLimit(FileRange at, std::string message, std::string help) {
        result_.isPastLimit = true;
        for (EntryCoverage& entry : result_.entryPoints)
            entry.status = EntryCoverage::Status::Skipped;
        addDiagnostic(at,
                      makeDiagnostic(diagnostics::limit, Place::of(at), std::move(message), std::move(help)));
    }

    void addDiagnostic(FileRange at, Finding finding) {
        finding.level = admit(finding.rule, finding.level, at);
        if (finding.level != Level::Off)
            result_.findings.push_back(std::move(finding));
    }

    /// The level at which a finding is shown there.
    Level admit(std::string_view id, Level fallback, FileRange at) {
        const bool inOtherFile = at.file != job_.file;
        if (inOtherFile && job_.config->isExcluded(at.file->path()))
            return Level::Off;
        if ((at.file->isBuiltIn() ||
             (!job_.engineFolder.empty() && paths::isWithin(at.file->path(), job_.engineFolder))) &&
            !findDiagnostic(id))
            return Level::Off;
        Level level = inOtherFile ? session_.levelOf(id, fallback, *job_.config, at.file->path())
                                  : resolveLevel(id, fallback, layers_, session_.levelFlags);
        for (const Marker* marker : coverage_.markersOver(at)) {
            if (!marker->allows(id))
                continue;
            result_.usedMarkers.push_back(marker);
            level = Level::Off;
        }
        return level;
    }

    Session& session_;
    const Job& job_;
    const sema::Unit& unit_;
    std::vector<const LevelLayer*> layers_;
    MarkerCoverage coverage_;
    std::vector<std::pair<const SourceFile*, const Finding*>> malformed_;
    /// By the index of a function.
    std::vector<bool> isAnalysed_ = std::vector<bool>(unit_.program.functions.size());
    std::vector<bool> isUnderSkippedRoot_ = isAnalysed_;
    UnitResult result_;
};

} // namespace

Level Session::levelOf(std::string_view id, Level fallback, const Config& config,
                       std::string_view path) const {
    return resolveLevel(id, fallback, layersOf(config.sectionsFor(path)), levelFlags);
}

UnitResult lintUnit(Session& session, const Job& job, const sema::Unit& unit, const Selection& selection) {
    if (session.onUnit)
        session.onUnit(unit);
    UnitResult result = UnitLinter(session, job, unit).run(selection);
    if (session.onLinted)
        session.onLinted(job, result.findings);
    return result;
}

void admitReports(Session& session, const Job& job, const std::deque<rules::Report>& reports,
                  UnitResult& result) {
    // Only a suppression comment needs the code that it stands before.
    const bool hasMarkers = std::ranges::any_of(reports, [&](const rules::Report& report) {
        return !session.markersOf(session.cache.lexed(*report.at.file)).markers.empty();
    });
    const std::unique_ptr<sema::Unit> unit =
        hasMarkers ? sema::analyze(session.cache, *job.file, job.options) : std::make_unique<sema::Unit>();
    UnitLinter(session, job, *unit).admitLater(reports, result);
}

} // namespace clippy::lint
