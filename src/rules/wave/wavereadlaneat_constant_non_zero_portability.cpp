#include "rules/common/pinning.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::wavereadlaneat_constant_non_zero_portability {
namespace {

bool givesWidth(const Instruction& source) {
    return source.is(Builtin::WaveGetLaneCount);
}

void check(Context& context) {
    context.forEach(Builtin::WaveReadLaneAt, [&](const Instance& instance, Index index,
                                                 const Instruction& read) {
        const Body& body = instance.body;
        const sema::EntryPoint& entry = instance.entry;
        const std::int64_t lane = body.integer(body.argument(read, 1)[0]).value_or(0);
        // A function with no known caller may be meant for a kernel that pins any size.
        const std::uint32_t smallest = instance.isDetached()    ? 128
                                       : entry.minWaveSize != 0 ? entry.minWaveSize
                                                                : context.minWaveSize();
        if (lane < smallest || instance.queries.guardDependsOn<givesWidth>(read.guard) ||
            !context.isFirstVisit(read.source))
            return;
        Report& report = context.report(
            instance, index, fmt::format("lane {} does not exist in a wave of {} lanes", lane, smallest));
        if (const sema::Attribute* size = entry.attribute("WaveSize"))
            report.note(*size, "the shader allows that size here");
        report.help("check `WaveGetLaneCount()` first, or require a wide enough wave with `[WaveSize]`");
        suggestPinning(context, report, entry,
                       static_cast<std::int64_t>(
                           std::bit_ceil(static_cast<std::uint64_t>(std::min<std::int64_t>(lane, 256)) + 1)));
    });
}

} // namespace

extern const Rule rule = {
    .id = "wavereadlaneat-constant-non-zero-portability",
    .category = "wave",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "a constant lane index that a narrow wave does not have",
    .check = check,
};

} // namespace clippy::rules::wavereadlaneat_constant_non_zero_portability
