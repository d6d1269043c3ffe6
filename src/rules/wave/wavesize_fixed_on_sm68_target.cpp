#include "rules/common/wave_idioms.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::wavesize_fixed_on_sm68_target {
namespace {

bool dependsOnWidth(const Instance& instance) {
    const Body& body = instance.body;
    if (!findWidthAssumptions(instance).empty() || !instance.all(Op::Opaque).empty() ||
        !instance.all(Op::Call).empty())
        return true;
    const bool usesWaves = std::ranges::any_of(instance.all(Op::Intrinsic),
                                               [&](Index index) { return isWaveOperation(body[index]); });
    const bool adapts = !instance.all(Builtin::WaveGetLaneCount).empty();
    // Lane numbers, and groupshared memory that waves fill, have a width built in unless the code asks for
    // it.
    const bool sharesResults = std::ranges::any_of(instance.all(Op::Store), [&](Index index) {
        return usesWaves && body.access(body[index]).space == Space::GroupShared;
    });
    const bool namesLanes = !instance.all(Builtin::WaveGetLaneIndex).empty() ||
                            std::ranges::any_of(instance.all(Builtin::WaveReadLaneAt), [&](Index index) {
                                return body.integer(body.argument(body[index], 1)[0]).value_or(4) >= 4;
                            });
    return !adapts && (sharesResults || namesLanes);
}

void check(Context& context) {
    for (const Instance* instance : context.instances()) {
        const sema::Attribute* size = instance->caller ? nullptr : instance->entry.attribute("WaveSize");
        const std::int64_t width = instance->entry.minWaveSize;
        if (!size || size->arguments.size() != 1 || width == 0 || instance->entry.model < 608 ||
            dependsOnWidth(*instance))
            continue;
        const std::string range =
            fmt::format("{}, {}, ", std::min<std::int64_t>(width, 16), std::max<std::int64_t>(width, 64));
        context
            .report(*size, fmt::format("the kernel runs only on GPUs with waves of {}, although nothing in "
                                       "it depends on that width",
                                       width))
            .suggestion(fmt::format("give a range that prefers it: `[WaveSize({}{})]`", range, width),
                        {context.edit().insertAfter({size->range.first, size->range.first + 1}, range)});
    }
}

} // namespace

extern const Rule rule = {
    .id = "wavesize-fixed-on-sm68-target",
    .category = "wave",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "one fixed wave size where the target allows a range",
    .check = check,
};

} // namespace clippy::rules::wavesize_fixed_on_sm68_target
