#include "lint/planner.hpp"

#include "dialects/slang/slang.hpp"
#include "source/paths.hpp"

#include <algorithm>

namespace clippy::lint {

namespace {

/// An entry point that the build compiles with some defines is not linted with those of another.
void separateHintedEntries(std::vector<Plan>& plans) {
    std::set<std::string> hinted;
    for (const Plan& plan : plans)
        for (const sema::NamedEntry& entry : plan.job.options.entryHints)
            hinted.insert(entry.name);
    for (Plan& plan : plans)
        for (const std::string& name : hinted)
            if (std::ranges::count(plan.job.options.entryHints, name, &sema::NamedEntry::name) == 0)
                plan.job.options.skippedEntries.push_back(name);
}

} // namespace

bool Planner::isHeader(const SourceFile& file) {
    return isHeaderName(file.path()) || dialectOf(project_, file).isHeader(file);
}

Plan Planner::makePlan(const InputFile& input, const SourceFile& file, const Config& config,
                       const Variant& variant, bool isFromBuild) {
    ShaderSettings given;
    for (const ConfigSection* section : config.sectionsFor(input.path))
        given.apply(section->shader);
    if (!isFromBuild)
        given.apply(variant.shader);
    given.apply(commandLine_);
    ShaderSettings settings = isFromBuild ? variant.shader : ShaderSettings();
    if (given.profile) {
        settings.compiler.reset();
        for (sema::NamedEntry& hint : settings.entryHints)
            hint.model = 0;
    }
    settings.apply(given);

    Job job{.file = &file,
            .config = &config,
            .options = settings.toUnitOptions(),
            .minWaveSize = settings.minWaveSize,
            .statesHlslVersion = settings.hlslVersion.has_value(),
            .statesStage = given.profile && given.profile->stage != Stage::Unknown,
            .mayBeHeader = !input.isNamed,
            .root = !config.folder.empty() && paths::isWithin(input.root, config.folder) ? config.folder
                                                                                         : input.root,
            .requiresEntry = given.entry.has_value(),
            .picksSpirvLayout = settings.picksSpirvLayout.value_or(false)};
    for (const std::string& define : given.defines)
        job.givenDefines.emplace_back(nameOfDefine(define));
    job.options.includes.findElsewhere = [this, root = job.root](const std::string& from,
                                                                 std::string_view spelling) {
        return findLostInclude(project_, root, from, spelling);
    };
    job.options.includes.projectRoot = job.root;
    job.options.includes.findStandIn = findStandIn;
    return {.job = std::move(job), .label = variant.label, .defines = variant.shader.defines};
}

FilePlans Planner::plan(const InputFile& input, const SourceFile& file, const Config& config) {
    std::vector<Variant> variants = commands_.variantsOf(file.identity());
    for (const Variant& variant : config.variants)
        if (variant.paths.empty() || config.matches(variant.paths, input.path))
            variants.push_back(variant);
    const bool statesCompilation =
        commandLine_.entry || (commandLine_.profile && commandLine_.profile->stage != Stage::Unknown);
    const bool isFromBuild = variants.empty() && !statesCompilation;
    if (isFromBuild)
        std::ranges::copy(builds_.variantsOf(file.identity()), std::back_inserter(variants));
    if (variants.empty())
        variants.emplace_back();

    FilePlans result;
    for (const Variant& variant : variants) {
        Plan plan = makePlan(input, file, config, variant, isFromBuild);
        const Dialect& dialect =
            plan.job.options.target.isSlang() ? slang::dialect() : dialectOf(project_, file);
        dialect.addPlans(project_, std::move(plan), result);
    }
    separateHintedEntries(result.plans);
    return result;
}

} // namespace clippy::lint
