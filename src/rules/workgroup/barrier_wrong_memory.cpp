#include "analysis/memory/sources.hpp"
#include "analysis/memory/targets.hpp"
#include "rules/common/races.hpp"
#include "rules/common/tickets.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::barrier_wrong_memory {
namespace {

void checkWithinGroup(Context& context, const Instance& instance, std::span<const Handover> handovers) {
    const Body& body = instance.body;
    const analysis::MemoryFindings& findings = context.memoryOf(instance);
    for (const analysis::Race& race : findings.races) {
        // A plain load beside atomics only peeks, and is meant to see any of their results.
        const bool peeks = !body[race.earlier.at].is(Op::Store) && !body[race.later.at].is(Op::Store);
        // No barrier mends a counter that one thread resets for all the groups.
        const bool resetsCounter = body[race.later.at].is(Op::Atomic) &&
                                   !analysis::groupAxesOf(instance).empty() &&
                                   instance.agreeAcross(body.indicesOf(body[race.later.at]), Scope::Dispatch);
        const bool isLoadFirst = body[race.earlier.at].is(Op::Load);
        if (accessAt(instance, race.later.at).space != Space::Uav || peeks || resetsCounter ||
            (isLoadFirst && spansGroups(findings, race)) ||
            std::ranges::count(handovers, race.earlier.at, &Handover::store) != 0 ||
            std::ranges::count(handovers, race.later.at, &Handover::load) != 0 ||
            (isLoadFirst && needsOneWidth(instance, race.witness)) ||
            !context.isFirstVisit(body[race.later.at].source))
            continue;
        Report& report = reportRace(context, instance, race);
        report.help("put `DeviceMemoryBarrierWithGroupSync()` or `AllMemoryBarrierWithGroupSync()` "
                    "between the two");
        if (race.weakBarrier != 0 && !body[race.weakBarrier].is(Builtin::Barrier) &&
            !instance.flow(race.weakBarrier).variesWithin(Scope::Group))
            report.suggestion(
                "fence all memory and wait for the group",
                {context.edit().rename(*body[race.weakBarrier].source, "AllMemoryBarrierWithGroupSync")});
    }
}

bool isFenced(const Instance& instance, const Handover& handover) {
    const Body& body = instance.body;
    const auto isBetween = [&](Index index) {
        return handover.store < handover.ticket ? handover.store < index && index < handover.ticket
                                                : body.contains(body.loopOf(handover.ticket), index);
    };
    return std::ranges::any_of(instance.all(Op::Opaque), isBetween) ||
           std::ranges::any_of(instance.all(Op::Call), isBetween) ||
           std::ranges::any_of(instance.all(Op::Intrinsic), [&](Index index) {
               const auto effect = analysis::barrierEffect(body, body[index]);
               return body[index].hasRole(Role::Barrier) && isBetween(index) &&
                      (!effect || effect->ordersUav);
           });
}

void checkHandovers(Context& context, const Instance& instance, std::span<const Handover> handovers) {
    const Body& body = instance.body;
    for (const Handover& handover : handovers) {
        // Without coherence no fence would do, which another rule reports.
        if (lacksCoherence(accessAt(instance, handover.load)) || isFenced(instance, handover) ||
            !context.isFirstVisit(body[handover.ticket].source))
            continue;
        context
            .report(instance, handover.ticket,
                    fmt::format("this atomic tells other groups that `{}` is written, but no device fence "
                                "puts the store before it",
                                analysis::nameOfMemory(body, body[handover.store])))
            .note(*body[handover.store].source, "the store is here")
            .note(*body[handover.load].source, "another group may still read the old value here")
            .help("call `DeviceMemoryBarrier()` between the two, or `AllMemoryBarrierWithGroupSync()` if "
                  "other threads stored")
            .atMost(Level::Warning);
    }
}

void check(Context& context) {
    for (const Instance* instance : context.instances()) {
        if (!hasThreadGroups(instance->entry.stage))
            continue;
        const std::vector<Handover> handovers = findHandovers(*instance);
        checkWithinGroup(context, *instance, handovers);
        checkHandovers(context, *instance, handovers);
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
