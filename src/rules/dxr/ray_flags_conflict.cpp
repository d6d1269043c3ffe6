#include "rules/common/rays.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::ray_flags_conflict {
namespace {

std::string describeConflict(const Trace& trace) {
    constexpr std::uint32_t definedBits = 0x7FF;
    const std::vector<std::string> exclusive[] = {
        {"FORCE_OPAQUE", "FORCE_NON_OPAQUE", "CULL_OPAQUE", "CULL_NON_OPAQUE"},
        {"CULL_BACK_FACING_TRIANGLES", "CULL_FRONT_FACING_TRIANGLES", "SKIP_TRIANGLES"},
        {"SKIP_TRIANGLES", "SKIP_PROCEDURAL_PRIMITIVES"},
    };
    if ((trace.flags & ~definedBits) != 0)
        return fmt::format("the bits {:#x} are not ray flags", trace.flags & ~definedBits);
    for (std::vector<std::string> set : exclusive) {
        std::erase_if(set, [&](const std::string& name) { return !trace.has("RAY_FLAG_" + name); });
        if (set.size() > 1)
            return fmt::format("`RAY_FLAG_{}` and `RAY_FLAG_{}` exclude each other", set[0], set[1]);
    }
    return {};
}

void check(Context& context) {
    for (const Trace& trace : findTraces(context)) {
        const std::string conflict = describeConflict(trace);
        const bool hasIdleFlag = trace.isInline() && trace.has("RAY_FLAG_SKIP_CLOSEST_HIT_SHADER");
        if ((conflict.empty() && !hasIdleFlag) || !context.isFirstVisit(&trace.call))
            continue;
        Report& report = context.report(
            trace.instance, trace.index,
            conflict.empty() ? "`RAY_FLAG_SKIP_CLOSEST_HIT_SHADER` is not allowed on a `RayQuery`"
                             : conflict);
        if (conflict.empty())
            report.atMost(Level::Warning).help("remove it: a query runs no shaders, so it does nothing");
        else
            report.help("keep the one flag that is meant");
        if (const sema::Variable* query = trace.isInline() ? trace.call.operands[0]->rootVariable() : nullptr)
            report.note(*query, "the flags of the query's type count too");
    }
}

} // namespace

extern const Rule rule = {
    .id = "ray-flags-conflict",
    .category = "dxr",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "ray flags that exclude each other",
    .check = check,
};

} // namespace clippy::rules::ray_flags_conflict
