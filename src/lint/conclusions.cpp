#include "lint/conclusions.hpp"

#include "host/code.hpp"
#include "lint/branch_solver.hpp"
#include "rules/frame/survey.hpp"

namespace clippy::lint {
namespace {

class RunSurvey final : public rules::Survey {
public:
    RunSurvey(Session& session, std::span<UnitResult* const> results, HostSearch& hosts, unsigned threads)
        : session_(session), hosts_(hosts), threads_(threads) {
        for (const UnitResult* result : results) {
            if (!result->plan)
                continue;
            const Job& job = result->plan->job;
            results_.push_back(result);
            units_.push_back({.file = job.file,
                              .included = result->included,
                              .unity = job.unity.get(),
                              .variant = result->choices.empty() ? "" : describeChoices(result->choices),
                              .isWhole = !result->entryPoints.empty() && !result->hasSyntaxError,
                              .facts = result->facts});
        }
    }

    UnitResult run() {
        for (const rules::Rule* rule : rules::allRules())
            if (rule_ = rule; rule->conclude)
                rule->conclude(*this);
        UnitResult all;
        for (const auto& [index, reports] : reports_)
            admitReports(session_, withChoices(results_[index]->plan->job, results_[index]->choices), reports,
                         all);
        return all;
    }

    std::span<const rules::SurveyedUnit> units() const override { return units_; }

    rules::Report& report(const rules::SurveyedUnit& unit, FileRange at, std::string message) override {
        return reports_[indexOf(unit)].emplace_back(*rule_, at, std::move(message));
    }

    std::int64_t option(const rules::SurveyedUnit& unit, std::string_view name) const override {
        std::int64_t value = std::ranges::find(rule_->options, name, &rules::Option::name)->fallback;
        for (const ConfigSection* section : jobOf(unit).config->sectionsFor(unit.file->path()))
            value = section->rules.option(rule_->id, name).value_or(value);
        return value;
    }

    const LexedFile& lexed(const SourceFile& file) override { return session_.cache.lexed(file); }

    rules::HostChoices hostChoices(const rules::SurveyedUnit& unit) const override {
        const HostSettings& settings = jobOf(unit).config->host;
        return {.searches = settings.searches.value_or(true), .pairs = &settings.pairs};
    }

    host::Code& hostCode(const rules::SurveyedUnit& unit) override {
        const std::string& root = jobOf(unit).root;
        HostProject& project = projects_[root];
        if (project.code)
            return *project.code;
        std::set<const SourceFile*> files;
        for (const rules::SurveyedUnit& other : units_) {
            files.insert(other.file);
            files.insert(other.included.begin(), other.included.end());
        }
        std::set<std::string> paths;
        for (const SourceFile* file : files)
            paths.insert(file->path());
        project.index = hosts_.indexOf(session_.project, root, paths, threads_);
        return project.code.emplace(*project.index, session_.cache.files);
    }

private:
    struct HostProject {
        std::shared_ptr<const host::Index> index;
        std::optional<host::Code> code;
    };

    std::size_t indexOf(const rules::SurveyedUnit& unit) const {
        return static_cast<std::size_t>(&unit - units_.data());
    }
    const Job& jobOf(const rules::SurveyedUnit& unit) const { return results_[indexOf(unit)]->plan->job; }

    Session& session_;
    HostSearch& hosts_;
    unsigned threads_;
    std::vector<const UnitResult*> results_;
    std::vector<rules::SurveyedUnit> units_;
    const rules::Rule* rule_ = nullptr;
    std::map<std::size_t, std::deque<rules::Report>> reports_;
    std::map<std::string, HostProject> projects_;
};

} // namespace

UnitResult concludeRules(Session& session, std::span<UnitResult* const> units, HostSearch& hosts,
                         unsigned threads) {
    return RunSurvey(session, units, hosts, threads).run();
}

} // namespace clippy::lint
