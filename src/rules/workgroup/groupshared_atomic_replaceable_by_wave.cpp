#include "rules/common/wave_idioms.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::groupshared_atomic_replaceable_by_wave {
namespace {

/// A test for equality with an id, or for the first lane, leaves few lanes.
bool readsMemory(const Instruction& source) {
    return source.is(Op::Load) || source.hasRole(Role::Fetch);
}

bool isElected(const Instance& instance, const Instruction& atomic) {
    const Body& body = instance.body;
    return electionOf(body, atomic) != 0 ||
           std::ranges::any_of(
               analysis::conditionsOf(body, atomic.guard), [&](const analysis::Condition& condition) {
                   const Instruction& test = body[condition.value];
                   const bool isEquality =
                       test.isBinary(condition.holds ? Operator::Equal : Operator::NotEqual) ||
                       (test.is(Op::Convert) && !condition.holds);
                   return isEquality && instance.fact(condition.value).variesWithin(Scope::Wave) &&
                          !body[analysis::originOf(instance, condition.value)].is(Op::Load) &&
                          !instance.queries.dependsOn<readsMemory>({&condition.value, 1});
               });
}

void check(Context& context) {
    constexpr std::array<std::string_view, 6> reductions = {"Sum", "Min", "Max", "BitAnd", "BitOr", "BitXor"};
    context.forEach(Op::Atomic, [&](const Instance& instance, Index index, const Instruction& atomic) {
        const sema::EntryPoint& entry = instance.entry;
        const auto which =
            static_cast<std::size_t>(atomic.builtin()) - static_cast<std::size_t>(Builtin::AtomicAdd);
        if (which >= reductions.size() || !hasThreadGroups(entry.stage) || entry.threads() < 8 ||
            context.isForFxc(entry))
            return;
        const Values address =
            instance.body.operands(atomic).first(1 + instance.body.access(atomic).stepCount);
        if (!instance.agreeAcross(address, Scope::Wave) || isElected(instance, atomic) ||
            !context.isFirstVisit(atomic.source))
            return;
        const bool needsOldValue = !instance.queries.uses().of(index).empty();
        context.report(instance, index, "the lanes of a wave take turns at this one address")
            .help(fmt::format(
                "combine them with `WaveActive{}` and let `WaveIsFirstLane()` do the atomic{}",
                reductions[which],
                needsOldValue
                    ? ", then give each lane its old value with `WaveReadLaneFirst` and a wave prefix"
                    : ""));
    });
}

} // namespace

extern const Rule rule = {
    .id = "groupshared-atomic-replaceable-by-wave",
    .category = "workgroup",
    .group = Group::Pedantic,
    .fix = FixKind::None,
    .summary = "an atomic that every lane aims at one address",
    .check = check,
};

} // namespace clippy::rules::groupshared_atomic_replaceable_by_wave
