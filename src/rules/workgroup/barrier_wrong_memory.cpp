#include "rules/common/races.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::barrier_wrong_memory {
namespace {

void check(Context& context) {
    for (const Instance* instance : context.instances()) {
        if (!hasThreadGroups(instance->entry.stage))
            continue;
        const Body& body = instance->body;
        for (const analysis::Race& race : context.memoryOf(*instance).races) {
            const bool passesValue = body[race.earlier.at].is(Op::Store) && body[race.later.at].is(Op::Load);
            if (accessAt(*instance, race.later.at).space != Space::Uav || !passesValue ||
                !context.isFirstVisit(body[race.later.at].source))
                continue;
            Report& report = reportRace(context, *instance, race);
            report.help("put `DeviceMemoryBarrierWithGroupSync()` or `AllMemoryBarrierWithGroupSync()` "
                        "between the two");
            if (race.weakBarrier != 0 && !body[race.weakBarrier].is(Builtin::Barrier) &&
                !instance->flow(race.weakBarrier).variesWithin(Scope::Group))
                report.suggestion(
                    "fence all memory and wait for the group",
                    {context.edit().rename(*body[race.weakBarrier].source, "AllMemoryBarrierWithGroupSync")});
        }
    }
}

} // namespace

extern const Rule rule = {
    .id = "barrier-wrong-memory",
    .category = "workgroup",
    .group = Group::Correctness,
    .fix = FixKind::Suggestion,
    .summary = "a UAV element passed between threads over a barrier that does not cover it",
    .check = check,
};

} // namespace clippy::rules::barrier_wrong_memory
