#include "rules/common/tickets.hpp"

#include "analysis/flow/loops.hpp"
#include "analysis/memory/sources.hpp"
#include "rules/common/races.hpp"

namespace clippy::rules {
namespace {

bool isTicket(const Body& body, const Instruction& source) {
    return source.is(Builtin::AtomicAdd) && body.access(source).space == Space::Uav;
}

bool testsEquality(const Instruction& source) {
    return source.isBinary(Operator::Equal) || source.isBinary(Operator::NotEqual);
}

/// The device atomic whose result decides the guard, perhaps by way of a groupshared flag; or 0.
Index ticketBehind(const Instance& instance, std::uint32_t guard) {
    const Body& body = instance.body;
    for (const analysis::Condition& condition : analysis::conditionsOf(body, guard)) {
        std::vector<Value> sources = {condition.value};
        const Index flag = instance.queries.findSource<readsGroupShared>(sources);
        for (const Index store : flag != 0 ? instance.all(Op::Store) : std::span<const Index>())
            if (accessAt(instance, store).root == accessAt(instance, flag).root)
                std::ranges::copy(body.storedBy(body[store]), std::back_inserter(sources));
        if (const Index ticket = instance.queries.findSource<isTicket>(sources);
            ticket != 0 && instance.queries.dependsOn<testsEquality>(sources))
            return ticket;
    }
    return 0;
}

/// In a climb up a tree, a thread goes round the loop again only if it is the last to arrive at a node.
Index ticketOfClimb(const Instance& instance, Index access) {
    const Body& body = instance.body;
    for (Index loop = body.loopOf(access); loop != 0; loop = body.loopOf(loop))
        for (const Index exit : analysis::exitsOf(instance, loop))
            if (const Index ticket = ticketBehind(instance, body[exit].guard);
                body.contains(loop, ticket) &&
                !instance.agreeAcross(body.indicesOf(body[ticket]), Scope::Dispatch))
                return ticket;
    return 0;
}

/// A store that only one of the host's modes makes may be for a later dispatch.
bool isOptional(const Instance& instance, const Instruction& store, Index loop) {
    return std::ranges::any_of(
        analysis::conditionsOf(instance.body, store.guard), [&](const analysis::Condition& condition) {
            return condition.branch > loop && instance.fact(condition.value).agreesAcross(Scope::Dispatch) &&
                   !instance.queries.dependsOn<analysis::isLoopCounter>({&condition.value, 1});
        });
}

bool mayHandOver(const Body& body, const Instruction& store, const Instruction& load) {
    const ir::Access& written = body.access(store);
    const ir::Access& read = body.access(load);
    // The elements of an array of resources are often the levels of one. Those of a heap are unrelated.
    return (!analysis::isFromHeap(written) || body.same(body.handleOf(store), body.handleOf(load))) &&
           written.offset < read.offset + read.type->components &&
           read.offset < written.offset + written.type->components &&
           !analysis::haveSameIndices(body, store, load);
}

} // namespace

std::vector<Handover> findHandovers(const Instance& instance) {
    constexpr std::size_t mostStores = 32;
    const Body& body = instance.body;
    std::vector<Handover> handovers;
    if (std::ranges::none_of(instance.all(Builtin::AtomicAdd), [&](Index atomic) {
            return isTicket(body, body[atomic]) && !instance.queries.uses().of(atomic).empty();
        }))
        return handovers;
    std::unordered_map<const sema::Variable*, std::vector<Index>> stores;
    for (const Index store : instance.all(Op::Store))
        if (const ir::Access& access = accessAt(instance, store);
            access.space == Space::Uav && access.root && stores[access.root].size() < mostStores)
            stores[access.root].push_back(store);
    for (const Index load : instance.all(Op::Load)) {
        const auto found = stores.find(accessAt(instance, load).root);
        if (found == stores.end() || !instance.queries.uses().isLive(load))
            continue;
        const Index last = ticketBehind(instance, body[load].guard);
        const bool waitsForAll = last != 0 && instance.agreeAcross(body.indicesOf(body[last]), Scope::Group);
        const Index ticket = waitsForAll ? last : ticketOfClimb(instance, load);
        // The nearest store is the one that a fence must follow.
        const auto store = std::find_if(found->second.rbegin(), found->second.rend(), [&](Index at) {
            return mayHandOver(body, body[at], body[load]) &&
                   (waitsForAll ? at < ticket && dependsOnGroupId(instance, body.indicesOf(body[at]))
                                : ticket != 0 && body.contains(body.loopOf(ticket), at) &&
                                      !isOptional(instance, body[at], body.loopOf(ticket)));
        });
        if (store != found->second.rend())
            handovers.push_back({.store = *store, .ticket = ticket, .load = load});
    }
    return handovers;
}

bool readsNeighbouringGroup(const Instance& instance, const Instruction& store, const Instruction& load) {
    const Values written = instance.body.indicesOf(store);
    const Values read = instance.body.indicesOf(load);
    if (written.size() != 1 || read.size() != 1 ||
        instance.body.access(store).offset != instance.body.access(load).offset)
        return false;
    const analysis::Affine own = instance.queries.forms.of(written[0]);
    const analysis::Affine difference = instance.queries.forms.of(read[0]).plus(own, -1);
    const std::int64_t groupStride = own.factorOf({.kind = analysis::Symbol::Kind::Group});
    return groupStride != 0 && difference.terms.empty() && difference.constant != 0 &&
           std::abs(difference.constant) <= groupStride && difference.constant % own.stride() == 0;
}

bool lacksCoherence(const ir::Access& access) {
    // What a heap's element is declared as is not known here.
    return access.space == Space::Uav && access.root && !analysis::isFromHeap(access) &&
           !access.root->has(Modifier::GloballyCoherent);
}

} // namespace clippy::rules
