#include "rules/common/floats.hpp"
#include "rules/common/rays.hpp"
#include "rules/frame/context.hpp"

#include <cmath>

namespace clippy::rules::trace_argument_out_of_range {
namespace {

void checkLimit(Context& context, const Instance& instance, Index index, Values argument,
                std::string_view what, double largest) {
    if (argument.empty())
        return;
    const Interval range = instance.queries.ranges.of(argument[0], instance.body[index].guard);
    if (!range.isEmpty() && range.low > largest && range.low != UINT32_MAX)
        context.report(instance, index,
                       fmt::format("the {} is {}{}, but at most {} is allowed", what,
                                   range.isPoint() ? "" : "at least ", range.low, largest));
}

void checkExtents(Context& context, const Trace& trace) {
    constexpr std::size_t rayComponents = 8;
    const Values ray = trace.valuesOf(trace.isInline() ? 3 : 6);
    if (ray.size() != rayComponents)
        return;
    const std::uint32_t guard = trace.instance.body[trace.index].guard;
    const Interval start = trace.instance.queries.ranges.of(ray[3], guard);
    const Interval end = trace.instance.queries.ranges.of(ray[7], guard);
    if (start.isEmpty() || end.isEmpty())
        return;
    if (start.high < 0 || std::isnan(realOf(trace.instance.body, ray[3]).value_or(0)))
        context.report(trace.instance, trace.index, "the ray's `TMin` is negative or NaN");
    else if (start.low > end.high)
        context.report(
            trace.instance, trace.index,
            fmt::format("the ray's `TMin` of {:g} is above its `TMax` of {:g}", start.low, end.high));
}

void check(Context& context) {
    for (const Trace& trace : findTraces(context)) {
        checkExtents(context, trace);
        const std::int64_t mask =
            trace.valuesOf(2).empty() ? 0 : trace.instance.body.integer(trace.valuesOf(2)[0]).value_or(0);
        if (mask != 0 && (mask & 0xFF) == 0)
            context.report(
                trace.instance, trace.index,
                fmt::format("only the low 8 bits of the mask {:#x} count, so this ray hits nothing", mask));
        if (trace.isInline())
            continue;
        checkLimit(context, trace.instance, trace.index, trace.valuesOf(3), "hit-group offset", 15);
        checkLimit(context, trace.instance, trace.index, trace.valuesOf(4), "hit-group multiplier", 15);
        checkLimit(context, trace.instance, trace.index, trace.valuesOf(5), "miss index", UINT16_MAX);
    }
    context.forEach(Builtin::ReportHit, [&](const Instance& instance, Index index, const Instruction& hit) {
        checkLimit(context, instance, index, instance.body.argument(hit, 1), "hit kind", 127);
    });
}

} // namespace

extern const Rule rule = {
    .id = "trace-argument-out-of-range",
    .category = "dxr",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "a ray extent, mask or table index outside its range",
    .check = check,
};

} // namespace clippy::rules::trace_argument_out_of_range
