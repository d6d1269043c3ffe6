#include "analysis/memory/targets.hpp"

#include "analysis/memory/benign_races.hpp"
#include "analysis/memory/sources.hpp"

namespace clippy::analysis {
namespace {

/// Whether a walk can work it out from thread ids, counters and the limits of clamps.
bool followsFromIds(const Instance& instance, Value index) {
    const Body& body = instance.body;
    return !walkBack(body, {&index, 1}, [&](Value value) {
        if (clampedTo(instance, value.index()))
            return Walk::Prune;
        const bool isCollapsed = (body[value].is(Op::Pick) || body[value].is(Op::Insert)) &&
                                 body[value].element() == ir::anyElement;
        return bringsValueIn(body, body[value]) || isCollapsed ? Walk::Stop : Walk::Continue;
    });
}

bool mayLeaveArray(const Instance& instance, const Instruction& subscript) {
    if (subscript.arrayLength() == 0)
        return false;
    const sema::Variable* root = subscript.source->rootVariable();
    if (root && root->modifiers.hasAny({Modifier::Vertices, Modifier::Indices, Modifier::Primitives}))
        return true;
    return followsFromIds(instance, instance.body.operand(subscript, 0)) &&
           !instance.queries.ranges.ofOperand(subscript, 0).within(0, subscript.arrayLength() - 1.0);
}

bool mayLeaveWave(const Instance& instance, const Instruction& read) {
    const Value lane = instance.body.argument(read, 1)[0];
    return !instance.body.integer(lane) && followsFromIds(instance, lane) &&
           !instance.queries.ranges.of(lane, read.guard).within(0, instance.entry.narrowestWave - 1.0);
}

/// `DispatchMesh` syncs the group before it takes the payload, whose unused parts may stay unwritten.
bool isMeshPayload(const Instance& instance, Index access) {
    const Body& body = instance.body;
    return instance.entry.stage == Stage::Amplification && body[access].is(Op::Load) &&
           body.access(body[access]).type->is(sema::Type::Kind::Struct) &&
           std::ranges::any_of(instance.queries.uses().of(access),
                               [&](Uses::Use use) { return body[use.user].is(Builtin::DispatchMesh); });
}

void addAccesses(const Instance& instance, std::vector<Index>& targets) {
    const Body& body = instance.body;
    std::set<const sema::Variable*> written;
    for (const Op op : {Op::Store, Op::Atomic, Op::Load}) {
        for (const Index index : instance.all(op)) {
            const ir::Access& access = body.access(body[index]);
            const bool isUav = access.space == ir::Space::Uav &&
                               !access.resource->object->has(sema::ObjectInfo::Trait::RasterOrdered);
            if (op != Op::Load && isUav)
                written.insert(access.root);
            if (access.root && !isMeshPayload(instance, index) &&
                (access.space == ir::Space::GroupShared || (isUav && written.contains(access.root))))
                targets.push_back(index);
        }
    }
}

/// Whether some access to its variable, one of the two a write, can run with no group sync between.
bool mayMeetAnother(const Instance& instance, Index index, std::span<const Index> others) {
    constexpr std::size_t mostCompared = 256;
    const Body& body = instance.body;
    Phases& phases = instance.queries.phases();
    return body[index].is(Op::Store) || others.size() > mostCompared ||
           std::ranges::any_of(others, [&](Index other) {
               return body[other].op != body[index].op &&
                      (phases.reaches(index, other) || phases.reaches(other, index));
           });
}

bool isWorthTryingInUav(const Instance& instance, Index index, std::span<const Index> others) {
    const Body& body = instance.body;
    const Instruction& access = body[index];
    if (instance.queries.dependsOn<bringsDataIn>(body.indicesOf(access)) ||
        instance.queries.dependsOn<isWavePrefix>(body.indicesOf(access)))
        return access.is(Op::Store) &&
               (readsCellItWrites(instance, index) || isPlacedByWavePrefix(instance, access));
    return !access.is(Op::Atomic) &&
           std::ranges::any_of(others.first(std::min<std::size_t>(others.size(), 64)), [&](Index other) {
               return body[other].is(access.is(Op::Load) ? Op::Store : Op::Load) &&
                      !haveSameIndices(body, access, body[other]);
           });
}

bool usesId(const Instance& instance, Flags<ir::ThreadId> ids) {
    return std::ranges::any_of(instance.all(Op::Input), [&](Index input) {
        return ids.has(instance.body.input(instance.body[input]).id) && instance.queries.uses().isLive(input);
    });
}

template <class Test>
bool hasBarrier(const Instance& instance, Test test) {
    return std::ranges::any_of(instance.all(Op::Intrinsic), [&](Index index) {
        const std::optional<BarrierEffect> effect = barrierEffect(instance.body, instance.body[index]);
        return effect && test(*effect);
    });
}

} // namespace

std::vector<Index> targetsOf(const Instance& instance) {
    constexpr std::uint64_t largestGroup = 1024;
    const Body& body = instance.body;
    std::vector<Index> targets;
    const auto addIf = [&](auto kind, auto test) {
        std::ranges::copy_if(instance.all(kind), std::back_inserter(targets),
                             [&](Index index) { return test(body[index]); });
    };
    if (instance.entry.threads() > largestGroup)
        return targets;
    const bool isGroup = instance.entry.threads() != 0 && hasThreadGroups(instance.entry.stage);
    if (isGroup)
        addAccesses(instance, targets);
    if (!targets.empty()) {
        for (const Op op : {Op::Opaque, Op::Call})
            targets.insert(targets.end(), instance.all(op).begin(), instance.all(op).end());
        addIf(Op::Intrinsic, [](const Instruction& call) { return call.hasRole(Role::Barrier); });
    }
    if (isGroup && instance.entry.minWaveSize == 0)
        addIf(Builtin::WaveReadLaneAt, [&](const Instruction& read) { return mayLeaveWave(instance, read); });
    addIf(Op::Subscript, [&](const Instruction& subscript) { return mayLeaveArray(instance, subscript); });
    std::ranges::sort(targets);
    return targets;
}

std::vector<Index> worthTrying(const Instance& instance, ir::Space space, const std::set<Index>& open) {
    const Body& body = instance.body;
    std::vector<Index> tried;
    if (std::ranges::none_of(open, [&](Index index) { return body.access(body[index]).space == space; }))
        return tried;
    std::unordered_map<const sema::Variable*, std::vector<Index>> accesses;
    for (const Op op : {Op::Store, Op::Atomic, Op::Load})
        for (const Index index : instance.all(op))
            if (body.access(body[index]).space == space)
                accesses[body.access(body[index]).root].push_back(index);
    const bool hasWeakSync = hasBarrier(
        instance, [](BarrierEffect effect) { return effect.syncsGroup && !effect.ordersGroupShared; });
    std::ranges::copy_if(open, std::back_inserter(tried), [&](Index index) {
        const ir::Access& access = body.access(body[index]);
        if (access.space != space)
            return false;
        return space == ir::Space::Uav
                   ? isWorthTryingInUav(instance, index, accesses[access.root])
                   : hasWeakSync || mayMeetAnother(instance, index, accesses[access.root]);
    });
    return tried;
}

std::vector<Index> targetsOfTrial(const Instance& instance, std::span<const Index> targets,
                                  std::span<const Index> tried) {
    const Body& body = instance.body;
    std::set<const sema::Variable*> variables;
    for (const Index index : tried)
        variables.insert(body.access(body[index]).root);
    std::vector<Index> kept;
    std::ranges::copy_if(targets, std::back_inserter(kept), [&](Index index) {
        const Instruction& target = body[index];
        return target.accessesMemory() ? variables.contains(body.access(target).root)
                                       : !target.is(Op::Subscript) && !target.is(Builtin::WaveReadLaneAt);
    });
    return kept;
}

bool isPlacedByWavePrefix(const Instance& instance, const Instruction& access) {
    const Body& body = instance.body;
    if (instance.all(Builtin::WavePrefixSum).empty() && instance.all(Builtin::WavePrefixCountBits).empty())
        return false;
    const SharedWrites writes = sharedWritesOf(instance);
    const Values indices = body.indicesOf(access);
    const std::vector<bool> inAddress = sliceBehind(instance, writes, {indices.begin(), indices.end()});
    std::vector<Value> summed;
    for (const Builtin id : {Builtin::WavePrefixSum, Builtin::WavePrefixCountBits})
        for (const Index prefix : instance.all(id))
            if (inAddress[prefix])
                std::ranges::copy(body.operands(body[prefix]), std::back_inserter(summed));
    const std::vector<bool> inSum = sliceBehind(instance, writes, summed);
    for (Index index = 1; index < body.size() && !summed.empty(); ++index) {
        const bool isShared =
            body[index].accessesMemory() && body.access(body[index]).space == ir::Space::GroupShared;
        if (inAddress[index] && !inSum[index] && !isShared && bringsDataIn(body, body[index]) &&
            !instance.facts[index].agreesAcross(Scope::Group))
            return false;
    }
    return !summed.empty();
}

std::vector<std::uint32_t> groupAxesOf(const Instance& instance) {
    std::set<std::uint32_t> axes;
    for (const Index input : instance.all(Op::Input))
        if (holdsGroupId(instance.body, instance.body[input]) && instance.queries.uses().isLive(input))
            axes.insert(instance.body.input(instance.body[input]).component);
    if (instance.entry.launch == sema::NodeLaunch::Coalescing)
        axes.insert(0);
    return {axes.begin(), axes.end()};
}

bool knowsItsGroup(const Instance& instance) {
    using ir::ThreadId;
    return usesId(instance, {ThreadId::Group}) ||
           (usesId(instance, {ThreadId::Dispatch}) &&
            usesId(instance, {ThreadId::InGroup, ThreadId::GroupIndex}));
}

bool runsAsManyGroups(const Instance& instance) {
    // A kernel for a single group often takes the dispatch id for its thread's place, and syncs on that.
    return instance.entry.launch == sema::NodeLaunch::Coalescing || knowsItsGroup(instance) ||
           (usesId(instance, {ir::ThreadId::Dispatch}) &&
            !hasBarrier(instance, [](BarrierEffect effect) { return effect.syncsGroup; }));
}

} // namespace clippy::analysis
