#include "lint/planner.hpp"

#include "lint/project/stand_ins.hpp"
#include "lint/project/unity.hpp"
#include "source/paths.hpp"

#include <algorithm>

namespace clippy::lint {

bool Planner::isHeader(const SourceFile& file) {
    return isHeaderName(file.path()) ||
           (paths::extension(file.path()) == ".hlsl" && layout_.engineOf(file) == Engine::Unity);
}

Plan Planner::makePlan(const InputFile& input, const SourceFile& file, const Config& config,
                       const Variant& variant) {
    ShaderSettings settings;
    for (const ConfigSection* section : config.sectionsFor(input.path))
        settings.apply(section->shader);
    settings.apply(variant.shader);
    settings.apply(commandLine_);
    Job job{&file,
            &config,
            settings.toUnitOptions(),
            settings.minWaveSize,
            settings.hlslVersion.has_value(),
            !input.isNamed};
    const std::string root =
        !config.folder.empty() && paths::isWithin(input.root, config.folder) ? config.folder : input.root;
    job.options.includes.findElsewhere = [this, root](const std::string& from, std::string_view spelling) {
        return layout_.findInclude(root, from, spelling);
    };
    job.options.includes.findStandIn = standInFor;
    return {std::move(job), variant.label, variant.shader.defines, {}};
}

FilePlans Planner::plan(const InputFile& input, const SourceFile& file, const Config& config) {
    std::vector<Variant> variants = commands_.variantsOf(file.identity());
    for (const Variant& variant : config.variants)
        if (variant.paths.empty() || config.matches(variant.paths, input.path))
            variants.push_back(variant);
    if (variants.empty())
        variants.emplace_back();

    FilePlans result;
    const Engine engine = layout_.engineOf(file);
    std::optional<ShaderLab> lab;
    if (paths::extension(file.path()) == ".shader" && isShaderLab(cache_.lexed(file)))
        lab = readShaderLab(cache_.lexed(file));
    if (lab && lab->unclosed)
        result.findings.push_back(makeDiagnostic(diagnostics::parse, Place::of(*lab->unclosed),
                                                 "this block has no `ENDHLSL` or `ENDCG`"));
    const auto add = [&](std::vector<Plan> plans) {
        std::ranges::move(plans, std::back_inserter(result.plans));
    };
    for (const Variant& variant : variants) {
        Plan plan = makePlan(input, file, config, variant);
        if (engine == Engine::Unreal)
            plan.job.options.preludes.push_back(&standIn(cache_.files, StandIn::UnrealPlatform));
        if (engine != Engine::Unity)
            result.plans.push_back(std::move(plan));
        else if (!lab)
            add(planUnity(cache_, std::move(plan), nullptr));
        else
            for (const ProgramBlock& block : lab->programs)
                add(planUnity(cache_, plan, &block));
    }
    return result;
}

} // namespace clippy::lint
