#include "analysis/memory/benign_races.hpp"

#include "analysis/flow/loops.hpp"
#include "analysis/memory/sources.hpp"

#include <set>

namespace clippy::analysis {
namespace {

bool isExchange(const Instruction& source) {
    return source.is(Op::Intrinsic) &&
           (source.source->intrinsic->isWaveOperation() || source.source->intrinsic->isQuadOperation());
}

bool comesFromOtherThreads(const Body& body, const Instruction& source) {
    return Flags<Op>{Op::Atomic, Op::Unknown, Op::Result}.has(source.op) || isExchange(source) ||
           (source.is(Op::Load) && body.access(source).space >= ir::Space::Uav);
}

bool mayElect(const Instance& instance, Value test) {
    const Body& body = instance.body;
    const Instruction& comparison = body[test];
    if (!comparison.is(Op::Binary) || !sema::isComparison(comparison.operation))
        return instance.queries.dependsOn<comesFromOtherThreads>({&test, 1});
    const Instruction& left = body[body.withoutCasts(body.operand(comparison, 0))];
    const Instruction& right = body[body.withoutCasts(body.operand(comparison, 1))];
    // A wave's leader is one of several in the group.
    if (left.is(Builtin::WaveGetLaneIndex) || right.is(Builtin::WaveGetLaneIndex))
        return false;
    if (!comparison.isBinary(Operator::Equal) && !comparison.isBinary(Operator::NotEqual))
        return left.is(Op::Atomic) || right.is(Op::Atomic);
    return (!left.is(Op::Constant) && !right.is(Op::Constant)) ||
           instance.queries.dependsOn<comesFromOtherThreads>(body.operands(comparison));
}

} // namespace

bool readsCellItWrites(const Instance& instance, Index store, Index load) {
    const Body& body = instance.body;
    const Instruction& write = body[store];
    const auto isOwnCell = [&](const Instruction& source) {
        return source.is(Op::Load) && body.access(source).root == body.access(write).root &&
               body.access(source).offset == body.access(write).offset &&
               body.branchOrLoopOf(source) == body.branchOrLoopOf(write) &&
               haveSameIndices(body, source, write);
    };
    if (load != 0)
        return isOwnCell(body[load]) && isComputedFrom(body, body.storedBy(write), load);
    // With a sync between the two, all threads have read the same value before any writes.
    load = findSource(body, body.storedBy(write), isOwnCell);
    return load != 0 && instance.queries.phases().reaches(load, store);
}

bool addsToCounter(const Body& body, const Instruction& store) {
    const ir::Access& access = body.access(store);
    const bool isRecord =
        access.resource && access.resource->element && access.resource->element->components > 1;
    return !isRecord && body.storedBy(store).size() == 1 && sema::isInteger(store.kind) &&
           body[body.withoutCasts(body.storedBy(store)[0])].isBinary(Operator::Add);
}

bool mayElectOneThread(const Instance& instance, const Instruction& access) {
    const Body& body = instance.body;
    const std::vector<Value> tests = testsOf(body, access.guard);
    return walkBack(
               body, tests,
               [&](Value test) {
                   const Instruction& part = body[test];
                   if (instance.fact(test).agreesAcross(Scope::Group) ||
                       !instance.queries.dependsOn<bringsDataIn>({&test, 1}))
                       return Walk::Prune;
                   const bool isComposite = part.is(Op::Phi) || part.is(Op::Carry) || part.is(Op::Select) ||
                                            part.is(Op::Unary) || part.isBinary(Operator::And) ||
                                            part.isBinary(Operator::Or);
                   return isComposite ? Walk::Continue : mayElect(instance, test) ? Walk::Stop : Walk::Prune;
               })
        .has_value();
}

bool clearsAtomically(const Instance& instance, Index access) {
    const Instruction& atomic = instance.body[access];
    return atomic.is(Op::Atomic) && overwrites(instance.body, atomic) &&
           instance.body.constant(instance.body.storedBy(atomic)[0]) &&
           instance.queries.uses().of(access).empty();
}

bool storeSameInEachCell(const Instance& instance, const Instruction& a, const Instruction& b,
                         std::int64_t& budget) {
    constexpr std::size_t mostPairs = 2000;
    constexpr std::int64_t stepsPerPair = 16;
    const Body& body = instance.body;
    std::set<std::pair<Value, Value>> seen;
    std::vector<std::pair<Value, Value>> pending;
    const auto pairUp = [&](Values left, Values right) {
        for (std::size_t at = 0; at < left.size() && at < right.size(); ++at)
            if (const std::pair pair(body.withoutCasts(left[at]), body.withoutCasts(right[at]));
                seen.insert(pair).second)
                pending.push_back(pair);
        return left.size() == right.size();
    };
    // At one cell the indices are equal.
    const auto areIndices = [&](Value x, Value y) {
        for (std::size_t at = 0; at < body.indicesOf(a).size() && at < body.indicesOf(b).size(); ++at)
            if (body.same(x, body.withoutCasts(body.indicesOf(a)[at])) &&
                body.same(y, body.withoutCasts(body.indicesOf(b)[at])))
                return true;
        return false;
    };
    if (!pairUp(body.storedBy(a), body.storedBy(b)))
        return false;
    while (!pending.empty() && seen.size() < mostPairs) {
        const auto [x, y] = pending.back();
        pending.pop_back();
        budget -= stepsPerPair;
        if (areIndices(x, y))
            continue;
        const Index loop = body.loopOf(x.index());
        if (body.same(x, y) && instance.fact(x).agreesAcross(Scope::Group) &&
            (loop == 0 || areInvariant(body, {&x, 1}, loop)))
            continue;
        const bool readOneUav =
            body[x].is(Op::Load) && body[y].is(Op::Load) && body.access(body[x]).space == ir::Space::Uav &&
            body.access(body[x]).root == body.access(body[y]).root && x.component() == y.component();
        if (!(readOneUav || body.isSameOperation(x, y)) ||
            !pairUp(body.operands(body[x]), body.operands(body[y])))
            return false;
    }
    return pending.empty();
}

bool spreadsExtremeInPlace(const Instance& instance, Index load, const Instruction& store) {
    const Body& body = instance.body;
    const std::span<const Uses::Use> uses = instance.queries.uses().of(load);
    if (uses.size() != 1 || body.storedBy(store).size() != 1 ||
        body.storedBy(store)[0].index() != uses[0].user)
        return false;
    const Instruction& step = body[uses[0].user];
    if (!step.is(Builtin::Max) && !step.is(Builtin::Min) && !step.isBinary(Operator::BitOr) &&
        !step.isBinary(Operator::BitAnd))
        return false;
    const Instruction& own = body[body.operand(step, 1 - uses[0].operand)];
    return own.is(Op::Load) && body.access(own).root == body.access(store).root &&
           haveSameIndices(body, own, store);
}

bool raisesFlag(const Body& body, const Instruction& store) {
    const auto isConstant = [&](Value value) { return body.constant(value).has_value(); };
    return store.is(Op::Store) && store.guard != 0 && body.storedBy(store).size() == 1 &&
           body.integer(body.storedBy(store)[0]).value_or(0) != 0 &&
           std::ranges::all_of(body.indicesOf(store), isConstant) &&
           findSource(body, testsOf(body, store.guard),
                      [&](const Instruction& source) { return bringsDataIn(body, source); }) != 0;
}

bool overwrites(const Body& body, const Instruction& access) {
    return access.is(Op::Store) || access.is(Builtin::AtomicExchange) ||
           (access.is(Builtin::AtomicAnd) && body.integer(body.storedBy(access)[0]) == 0);
}

bool mayBeRead(const Instance& instance, const Instruction& store, std::int64_t element) {
    const Body& body = instance.body;
    bool hasReads = false;
    for (const Op op : {Op::Load, Op::Atomic}) {
        for (const Index index : instance.all(op)) {
            const Instruction& read = body[index];
            if (body.access(read).root != body.access(store).root)
                continue;
            if (body.access(read).stepCount != 1 ||
                instance.queries.ranges.of(body.indicesOf(read)[0], read.guard)
                    .contains(static_cast<double>(element)))
                return true;
            hasReads = true;
        }
    }
    return !hasReads || instance.family.size() > 1;
}

bool readsPackedField(const Instance& instance, Index load) {
    return !instance.queries.uses().walkForward(load, [&](Uses::Use use) {
        const Instruction& user = instance.body[use.user];
        if (user.is(Op::Convert))
            return Walk::Continue;
        const bool extracts = (user.isBinary(Operator::ShiftRight) && use.operand == 0) ||
                              (user.isBinary(Operator::BitAnd) &&
                               instance.body.integer(instance.body.operand(user, 1 - use.operand)));
        return extracts ? Walk::Prune : Walk::Stop;
    });
}

Scope orderedByExchange(const Instance& instance, Index load, const Instruction& store, bool isReaderBelow) {
    const Body& body = instance.body;
    if (!instance.queries.dependsOn<isExchange>(body.storedBy(store)))
        return Scope::Lane;
    const Index exchange = findSource(body, body.storedBy(store), [&](const Instruction& source) {
        // A running sum does not wait for the lanes above.
        return isExchange(source) && (isReaderBelow || !isWavePrefix(source)) &&
               isComputedFrom(body, body.operands(source), load);
    });
    return exchange == 0                                         ? Scope::Lane
           : body[exchange].source->intrinsic->isQuadOperation() ? Scope::Quad
                                                                 : Scope::Wave;
}

} // namespace clippy::analysis
