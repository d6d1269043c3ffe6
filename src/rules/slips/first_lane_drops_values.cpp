#include "rules/frame/context.hpp"

namespace clippy::rules::first_lane_drops_values {
namespace {

std::string_view reductionFor(Builtin atomic) {
    switch (atomic) {
    case Builtin::AtomicAdd: return "WaveActiveSum";
    case Builtin::AtomicMin: return "WaveActiveMin";
    case Builtin::AtomicMax: return "WaveActiveMax";
    case Builtin::AtomicAnd: return "WaveActiveBitAnd";
    case Builtin::AtomicOr: return "WaveActiveBitOr";
    case Builtin::AtomicXor: return "WaveActiveBitXor";
    default: return {};
    }
}

/// Groupshared memory can carry what other lanes computed, as a wave operation does.
bool combinesLanes(const Body& body, const Instruction& source) {
    return (source.is(Op::Intrinsic) && source.source->intrinsic->isWaveOperation()) ||
           (source.is(Op::Load) && body.access(source).space == Space::GroupShared);
}

void check(Context& context) {
    context.forEach(Op::Atomic, [&](const Instance& instance, Index index, const Instruction& atomic) {
        const Body& body = instance.body;
        const std::string_view reduction = reductionFor(atomic.builtin());
        const Values stored = body.storedBy(atomic);
        if (reduction.empty() || stored.empty() || !instance.fact(stored[0]).variesWithin(Scope::Wave))
            return;
        const std::vector<analysis::Condition> conditions = analysis::conditionsOf(body, atomic.guard);
        const auto election = std::ranges::find_if(conditions, [&](const analysis::Condition& condition) {
            return condition.holds && body[condition.value].is(Builtin::WaveIsFirstLane);
        });
        const auto votes = [&](const analysis::Condition& condition) {
            return instance.queries.dependsOn<combinesLanes>({&condition.value, 1}) &&
                   body[condition.value].is(Op::Intrinsic);
        };
        if (election == conditions.end() || instance.queries.dependsOn<combinesLanes>(stored) ||
            std::ranges::any_of(conditions,
                                [&](const analysis::Condition& other) {
                                    return other.value != election->value && votes(other);
                                }) ||
            !context.isFirstVisit(atomic.source))
            return;
        context
            .report(instance, index,
                    "only the first lane's value goes into this atomic, and the other lanes have their own")
            .note(*writtenSource(body, body[election->value]), "one lane is chosen here")
            .explain(analysis::explainValue(instance, stored[0], Scope::Wave))
            .help(fmt::format("combine the values with `{}` before the branch", reduction));
    });
}

} // namespace

extern const Rule rule = {
    .id = "first-lane-drops-values",
    .category = "slips",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "an atomic that one lane makes for the wave, with its own value alone",
    .check = check,
};

} // namespace clippy::rules::first_lane_drops_values
