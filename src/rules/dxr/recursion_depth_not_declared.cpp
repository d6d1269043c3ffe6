#include "rules/common/rays.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::recursion_depth_not_declared {
namespace {

void check(Context& context) {
    constexpr std::int64_t deepest = 31;
    const std::optional<PipelineConfig> config = findPipelineConfig(context.program());
    if (!config)
        return;
    if (config->depth > deepest)
        context.report(*config->variable, fmt::format("the recursion depth is {}, but at most {} is allowed",
                                                      config->depth, deepest));
    for (const sema::EntryPoint& entry : context.entryPoints()) {
        const std::int64_t needed = entry.stage == Stage::ClosestHit || entry.stage == Stage::Miss ? 2 : 1;
        Context::forEachIntrinsicCall(entry, [&](const sema::Function& function, const Expr& call) {
            const bool traces = call.is(Builtin::TraceRay) || call.is(Builtin::HitObjectTraceRay) ||
                                call.is(Builtin::HitObjectInvoke);
            if (!traces || config->depth >= needed || !context.isFirstVisit(config->variable))
                return;
            Report& report = context.report(
                *config->variable, fmt::format("the recursion depth is {}, but a trace from {} needs {}",
                                               config->depth, describeStage(entry.stage), needed));
            noteCalls(report.note(call, "the ray is traced here")
                          .help("raise the depth, unless the host overrides this subobject"),
                      entry, function);
        });
    }
}

} // namespace

extern const Rule rule = {
    .id = "recursion-depth-not-declared",
    .category = "dxr",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "a pipeline config whose recursion depth is too low for its shaders",
    .check = check,
    .readsUnusedCode = true,
};

} // namespace clippy::rules::recursion_depth_not_declared
