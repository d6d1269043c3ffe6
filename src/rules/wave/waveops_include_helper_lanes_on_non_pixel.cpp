#include "rules/frame/context.hpp"

namespace clippy::rules::waveops_include_helper_lanes_on_non_pixel {
namespace {

void check(Context& context) {
    for (const sema::EntryPoint& entry : context.entryPoints()) {
        const sema::Attribute* attribute = entry.attribute("WaveOpsIncludeHelperLanes");
        if (!attribute || entry.stage == Stage::Pixel || entry.stage == Stage::Unknown)
            continue;
        Report& report = context.report(
            *attribute,
            fmt::format(
                "`[WaveOpsIncludeHelperLanes]` does nothing in {}: only pixel shaders have helper lanes",
                describeStage(entry.stage)));
        noteStage(report, entry);
        // Under other defines, the same attribute may head a pixel shader.
        const bool hasOneStage =
            context.edit().isPlainlyWritten({attribute->range.first, entry.function->token});
        report.offer(hasOneStage, "remove the attribute", {context.edit().removeAttribute(*attribute)});
    }
}

} // namespace

extern const Rule rule = {
    .id = "waveops-include-helper-lanes-on-non-pixel",
    .category = "wave",
    .group = Group::Suspicious,
    .fix = FixKind::Safe,
    .summary = "`[WaveOpsIncludeHelperLanes]` on a stage that has no helper lanes",
    .check = check,
};

} // namespace clippy::rules::waveops_include_helper_lanes_on_non_pixel
