#include "lint/planner.hpp"

#include "source/paths.hpp"

#include <algorithm>

namespace clippy::lint {

bool Planner::isHeader(const SourceFile& file) {
    if (isHeaderName(file.path()))
        return true;
    const Dialect* dialect = dialectOf(project_, file);
    return dialect && dialect->isHeader(file);
}

Plan Planner::makePlan(const InputFile& input, const SourceFile& file, const Config& config,
                       const Variant& variant) {
    ShaderSettings settings;
    for (const ConfigSection* section : config.sectionsFor(input.path))
        settings.apply(section->shader);
    settings.apply(variant.shader);
    settings.apply(commandLine_);
    Job job{.file = &file,
            .config = &config,
            .options = settings.toUnitOptions(),
            .minWaveSize = settings.minWaveSize,
            .statesHlslVersion = settings.hlslVersion.has_value(),
            .mayBeHeader = !input.isNamed};
    const std::string root =
        !config.folder.empty() && paths::isWithin(input.root, config.folder) ? config.folder : input.root;
    job.options.includes.findElsewhere = [this, root](const std::string& from, std::string_view spelling) {
        return findLostInclude(project_, root, from, spelling);
    };
    job.options.includes.findStandIn = findStandIn;
    return {.job = std::move(job), .label = variant.label, .defines = variant.shader.defines};
}

FilePlans Planner::plan(const InputFile& input, const SourceFile& file, const Config& config) {
    std::vector<Variant> variants = commands_.variantsOf(file.identity());
    for (const Variant& variant : config.variants)
        if (variant.paths.empty() || config.matches(variant.paths, input.path))
            variants.push_back(variant);
    if (variants.empty())
        variants.emplace_back();

    FilePlans result;
    const Dialect* dialect = dialectOf(project_, file);
    for (const Variant& variant : variants) {
        Plan plan = makePlan(input, file, config, variant);
        if (dialect)
            dialect->addPlans(project_, std::move(plan), result);
        else
            result.plans.push_back(std::move(plan));
    }
    return result;
}

} // namespace clippy::lint
