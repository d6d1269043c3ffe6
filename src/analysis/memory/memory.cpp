// The race search walks one group through the code that decides its addresses, and remembers who last touched
// each cell. Take a group of 64:
//
//     tile[t] = Load(t);
//     sum = tile[t ^ 1];
//
// `WalkPlan` keeps the two accesses and the integers behind their indices, and drops the rest. `GroupWalk`
// works out `t` and `t ^ 1` for all 64 threads at once. At the store, `AccessTracker` notes in each cell's
// history its thread and how many barriers have run. At the load, thread 0 comes to cell 1, which thread 1
// stored under the same count. That is a race, and the two threads and the cell are its witness.

#include "analysis/memory/memory.hpp"

#include "analysis/memory/access_tracker.hpp"

namespace clippy::analysis {
namespace {

/// Whether its index comes from thread ids and counters, and is not already known to fit.
bool mayLeaveArray(const Instance& instance, const Instruction& subscript) {
    const Body& body = instance.body;
    if (subscript.arrayLength() == 0)
        return false;
    const sema::Variable* root = subscript.source->rootVariable();
    if (root && root->modifiers.hasAny({Modifier::Vertices, Modifier::Indices, Modifier::Primitives}))
        return true;
    const bool dependsOnData =
        walkBack(body, body.operands(subscript), [&](Value value) {
            const Instruction& source = body[value];
            if (source.is(Op::Input))
                return body.input(source).id == ir::ThreadId::None ? Walk::Stop : Walk::Prune;
            return source.is(Op::Constant) || WalkPlan::isEvaluated(body, source) ? Walk::Continue
                                                                                  : Walk::Stop;
        }).has_value();
    return !dependsOnData &&
           !instance.queries.ranges.ofOperand(subscript, 0).within(0, subscript.arrayLength() - 1.0);
}

/// `DispatchMesh` syncs the group before it takes the payload, whose unused parts may stay unwritten.
bool isMeshPayload(const Instance& instance, Index access) {
    const Body& body = instance.body;
    return instance.entry.stage == Stage::Amplification && body[access].is(Op::Load) &&
           body.access(body[access]).type->is(sema::Type::Kind::Struct) &&
           std::ranges::any_of(instance.queries.uses().of(access),
                               [&](Uses::Use use) { return body[use.user].is(Builtin::DispatchMesh); });
}

std::vector<Index> targetsOf(const Instance& instance) {
    constexpr std::uint64_t largestGroup = 1024;
    const Body& body = instance.body;
    std::vector<Index> targets;
    if (instance.entry.threads() > largestGroup)
        return targets;
    if (instance.entry.threads() != 0 && hasThreadGroups(instance.entry.stage)) {
        std::set<const sema::Variable*> written;
        for (const Op op : {Op::Store, Op::Atomic, Op::Load}) {
            for (const Index index : instance.all(op)) {
                const ir::Access& access = body.access(body[index]);
                const bool isUav = access.space == ir::Space::Uav &&
                                   !access.resource->object->has(sema::ObjectInfo::Trait::RasterOrdered) &&
                                   instance.entry.threads() > 1;
                if (op != Op::Load && isUav)
                    written.insert(access.root);
                if (access.root && !isMeshPayload(instance, index) &&
                    (access.space == ir::Space::GroupShared || (isUav && written.contains(access.root))))
                    targets.push_back(index);
            }
        }
    }
    if (!targets.empty()) {
        for (const Op op : {Op::Opaque, Op::Call})
            targets.insert(targets.end(), instance.all(op).begin(), instance.all(op).end());
        std::ranges::copy_if(instance.all(Op::Intrinsic), std::back_inserter(targets),
                             [&](Index index) { return body[index].hasRole(Role::Barrier); });
    }
    std::ranges::copy_if(instance.all(Op::Subscript), std::back_inserter(targets),
                         [&](Index index) { return mayLeaveArray(instance, body[index]); });
    std::ranges::sort(targets);
    return targets;
}

} // namespace

MemoryFindings analyzeMemory(const Instance& instance) {
    constexpr std::int64_t baseBudget = 2'000'000;
    MemoryFindings findings;
    const std::vector<Index> targets = instance.caller ? std::vector<Index>() : targetsOf(instance);
    if (targets.empty())
        return findings;
    const WalkPlan plan(instance, targets);
    std::set<Index> reported;
    // A long kernel may take longer, but only in proportion.
    std::int64_t budget =
        baseBudget + 16 * std::ssize(targets) * static_cast<std::int64_t>(instance.entry.threads());
    Guesses guesses;
    do {
        GroupWalk walk(instance, plan, guesses, budget);
        AccessTracker tracker(instance, targets, findings, reported, budget);
        walk.run(tracker);
        if (budget > 0)
            tracker.settleBlankReads();
    } while (budget > 0 && guesses.advance());
    return findings;
}

bool isAlwaysUsed(const Instance& instance, Index index) {
    const Body& body = instance.body;
    const std::uint32_t depth = body.guards[body[index].guard].depth;
    const auto isInLaterBranch = [&](const Instruction& user) {
        Index region = user.region;
        while (region > index && !body[region].is(Op::If))
            region = body[region].region;
        return region > index;
    };
    return instance.queries.uses().walkForward(index, [&](Uses::Use use) {
        const Instruction& user = body[use.user];
        const bool isChosen =
            (user.is(Op::Select) && use.operand != 0) ||
            (user.is(Op::Phi) && user.construct() > index && body[user.construct()].is(Op::If)) ||
            isInLaterBranch(user) ||
            (body.guards[user.guard].depth > depth && body.guards[user.guard].branch == 0);
        if (isChosen)
            return Walk::Prune;
        return user.is(Op::Store) || user.is(Op::Atomic) || user.is(Op::Output) || user.is(Op::If) ||
                       user.hasRole(Role::Effect)
                   ? Walk::Stop
                   : Walk::Continue;
    });
}

} // namespace clippy::analysis
