#include "rules/common/races.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::groupshared_write_then_no_barrier_read {
namespace {

void check(Context& context) {
    for (const Instance* instance : context.instances()) {
        if (!hasThreadGroups(instance->entry.stage))
            continue;
        const bool knowsItsWaves =
            instance->entry.minWaveSize != 0 || !instance->all(Builtin::WaveGetLaneCount).empty();
        for (const analysis::Race& race : context.memoryOf(*instance).races) {
            const Instruction& later = instance->body[race.later.at];
            if (accessAt(*instance, race.later.at).space != Space::GroupShared ||
                !context.isFirstVisit(later.source))
                continue;
            Report& report = reportRace(context, *instance, race);
            report.help(
                "call `GroupMemoryBarrierWithGroupSync()` between the two, where every thread reaches it");
            if (race.isWithinWave && knowsItsWaves)
                report.atMost(Level::Warning)
                    .help("the lanes of one wave need not run in lockstep; add a barrier, or pass the value "
                          "with a wave intrinsic");
            if (race.weakBarrier == 0)
                continue;
            const Instruction& barrier = instance->body[race.weakBarrier];
            if (barrier.is(Builtin::DeviceSync))
                report.suggestion("fence groupshared memory too",
                                  {context.edit().rename(*barrier.source, "AllMemoryBarrierWithGroupSync")});
            if (barrier.is(Builtin::GroupFence) &&
                !instance->flow(race.weakBarrier).variesWithin(Scope::Group))
                report.suggestion(
                    "wait for the group too",
                    {context.edit().rename(*barrier.source, "GroupMemoryBarrierWithGroupSync")});
        }
    }
}

} // namespace

extern const Rule rule = {
    .id = "groupshared-write-then-no-barrier-read",
    .category = "workgroup",
    .group = Group::Correctness,
    .fix = FixKind::Suggestion,
    .summary = "two threads at one groupshared cell with no barrier between",
    .check = check,
};

} // namespace clippy::rules::groupshared_write_then_no_barrier_read
