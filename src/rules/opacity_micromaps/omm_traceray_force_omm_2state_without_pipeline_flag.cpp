#include "rules/common/rays.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::omm_traceray_force_omm_2state_without_pipeline_flag {
namespace {

void check(Context& context) {
    const std::optional<PipelineConfig> config = findPipelineConfig(context.program());
    if (!config || (config->flags & flagNamed("RAYTRACING_PIPELINE_FLAG_ALLOW_OPACITY_MICROMAPS")) != 0)
        return;
    for (const Trace& trace : findTraces(context))
        if (!trace.isInline() && trace.has("RAY_FLAG_FORCE_OMM_2_STATE") && context.isFirstVisit(&trace.call))
            context
                .report(trace.instance, trace.index,
                        "`RAY_FLAG_FORCE_OMM_2_STATE` has no effect in this pipeline")
                .note(*config->variable, "its config does not allow micromaps")
                .help("add `RAYTRACING_PIPELINE_FLAG_ALLOW_OPACITY_MICROMAPS` to a "
                      "`RaytracingPipelineConfig1`");
}

} // namespace

extern const Rule rule = {
    .id = "omm-traceray-force-omm-2state-without-pipeline-flag",
    .category = "opacity-micromaps",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "two-state micromaps forced in a pipeline that allows none",
    .check = check,
    .readsUnusedCode = true,
};

} // namespace clippy::rules::omm_traceray_force_omm_2state_without_pipeline_flag
