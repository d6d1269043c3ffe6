#include "rules/common/pinning.hpp"
#include "rules/common/wave_idioms.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::wavesize_attribute_missing {
namespace {

bool asksForWidth(const sema::EntryPoint& entry) {
    bool asks = false;
    Context::forEachIntrinsicCall(entry, [&](const sema::Function&, const Expr& call) {
        asks = asks || call.is(Builtin::WaveGetLaneCount);
    });
    return asks;
}

void check(Context& context) {
    for (const Instance* instance : context.instances()) {
        const sema::EntryPoint& entry = instance->entry;
        if ((entry.stage != Stage::Compute && entry.stage != Stage::Node) || entry.attribute("WaveSize"))
            continue;
        const std::vector<WidthAssumption> assumptions = findWidthAssumptions(*instance);
        if (assumptions.empty() || asksForWidth(entry))
            continue;
        // One missing attribute is one fault.
        const WidthAssumption& first = *std::ranges::min_element(assumptions, {}, &WidthAssumption::at);
        if (instance->queries.guardDependsOn<analysis::countsActiveLanes>(instance->body[first.at].guard) ||
            !context.isFirstVisit(instance->body[first.at].source))
            continue;
        Report& report = context.report(*instance, first.at, first.message);
        report
            .note(*entry.function,
                  fmt::format("`{}` has no `[WaveSize]`, so the driver picks any width from 4 to 128",
                              entry.function->name.text()))
            .help("use `WaveGetLaneCount()`, or require the width with `[WaveSize]`, which needs shader "
                  "model 6.6");
        suggestPinning(context, report, entry, first.width);
    }
}

} // namespace

extern const Rule rule = {
    .id = "wavesize-attribute-missing",
    .category = "wave",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "a kernel that builds in a wave width without requiring it",
    .check = check,
};

} // namespace clippy::rules::wavesize_attribute_missing
