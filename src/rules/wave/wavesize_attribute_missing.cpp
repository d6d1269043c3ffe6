#include "rules/common/pinning.hpp"
#include "rules/common/races.hpp"
#include "rules/common/wave_idioms.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::wavesize_attribute_missing {
namespace {

/// A kernel that compares the lane count with a number has a path for each width that it expects.
bool branchesOnWidth(const Instance& instance) {
    const Body& body = instance.body;
    return std::ranges::any_of(instance.all(Builtin::WaveGetLaneCount), [&](Index count) {
        return instance.queries.uses().walkForward(count, [&](analysis::Uses::Use use) {
            const Instruction& user = body[use.user];
            if (user.is(Op::Binary) && sema::isComparison(user.operation))
                return body.constant(body.operand(user, 1 - use.operand)) ? Walk::Stop : Walk::Prune;
            return instance.facts[use.user].agreesAcross(Scope::Group) && !user.accessesMemory()
                       ? Walk::Continue
                       : Walk::Prune;
        });
    });
}

/// What goes wrong in a walk at one width, and not at another.
std::vector<WidthAssumption> findFaultsAtSomeWidth(Context& context, const Instance& instance) {
    const analysis::MemoryFindings& findings = context.memoryOf(instance);
    std::vector<WidthAssumption> faults;
    const auto add = [&](Index at, const analysis::Witness& witness, const std::string& what) {
        if (needsOneWidth(instance, witness))
            faults.push_back({.at = at,
                              .message = fmt::format("with waves of {} lanes, though not with {}, {}",
                                                     witness.waveWidth, witness.safeWidth, what),
                              .width = witness.safeWidth});
    };
    for (const analysis::MissingLane& missing : findings.missingLanes)
        add(missing.read.at, missing.witness,
            fmt::format("thread {} reads lane {}, which does not exist", missing.read.thread, missing.lane));
    for (const analysis::Race& race : findings.collisions)
        add(race.later.at, race.witness,
            fmt::format("threads {} and {} both write `{}`", race.earlier.thread, race.later.thread,
                        race.cell));
    for (const analysis::Race& race : findings.races)
        if (accessAt(instance, race.later.at).space == Space::Uav &&
            instance.body[race.earlier.at].is(Op::Load) && instance.body[race.later.at].is(Op::Store) &&
            !spansGroups(findings, race))
            add(race.later.at, race.witness,
                fmt::format("thread {} writes `{}` while thread {} may still read it", race.later.thread,
                            race.cell, race.earlier.thread));
    for (const analysis::BlankRead& blank : findings.blankReads)
        add(blank.read.at, blank.witness,
            fmt::format("thread {} reads `{}`, which no thread has written", blank.read.thread, blank.cell));
    return faults;
}

void check(Context& context) {
    for (const Instance* instance : context.instances()) {
        const sema::EntryPoint& entry = instance->entry;
        if (!hasThreadGroups(entry.stage) || entry.attribute("WaveSize"))
            continue;
        const bool canPin = entry.stage == Stage::Compute || entry.stage == Stage::Node;
        std::vector<WidthAssumption> assumptions = findWidthAssumptions(*instance);
        // These stages are sized to fit the narrowest wave, since they can't ask for one.
        if ((!canPin && entry.threads() <= context.minWaveSize()) ||
            (!assumptions.empty() && branchesOnWidth(*instance)))
            assumptions.clear();
        // An idiom names the cause, and a walk only the effect.
        if (assumptions.empty())
            assumptions = findFaultsAtSomeWidth(context, *instance);
        if (assumptions.empty())
            continue;
        // One missing attribute is one fault.
        const WidthAssumption& first = *std::ranges::min_element(assumptions, {}, &WidthAssumption::at);
        if (instance->queries.guardDependsOn<analysis::countsActiveLanes>(instance->body[first.at].guard) ||
            !context.isFirstVisit(instance->body[first.at].source))
            continue;
        Report& report = context.report(*instance, first.at, first.message);
        report
            .note(*entry.function,
                  fmt::format("`{}` {} `[WaveSize]`, so the driver picks any width from 4 to 128",
                              entry.function->name.text(), canPin ? "has no" : "can't have a"))
            .help(
                canPin
                    ? "use `WaveGetLaneCount()`, or require the width with `[WaveSize]`, which needs shader "
                      "model 6.6"
                    : "use `WaveGetLaneCount()`, and combine the waves' results through groupshared memory");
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
