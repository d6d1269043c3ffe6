#include "analysis/memory/access_tracker.hpp"
#include "analysis/memory/benign_races.hpp"
#include "machine/interpreter.hpp"

namespace clippy::analysis {

void AccessTracker::trackRaces(const Event& event, const GroupWalk& walk) {
    const std::span<const std::uint32_t> active = walk.active();
    const std::uint32_t components = std::min(event.access->type->components, mostComponents);
    Visit visit = event.visit;
    for (std::size_t at = 0; at < active.size(); ++at) {
        // Two threads at a cell tell as much as all of them.
        if (offsets_[at] == outside ||
            (at >= 2 && offsets_[at] == offsets_[at - 1] && offsets_[at] == offsets_[at - 2]))
            continue;
        visit.touch.thread = active[at];
        for (std::uint32_t component = 0; component < components; ++component)
            trackCell(event, walk, visit,
                      cells_[event.base + static_cast<std::uint64_t>(offsets_[at]) +
                             event.access->offsetOf(component)]);
    }
}

void AccessTracker::trackCell(const Event& event, const GroupWalk& walk, const Visit& visit,
                              CellHistory& history) {
    const Op op = event.instruction->op;
    const Visits& stores = history.stores;
    if (const Visit* earlier = stores.unorderedWith(visit)) {
        // Threads that all stored one value may each read it back.
        const bool readsOwnStore =
            op == Op::Load && stores.other.serial == stores.last.serial && stores.other.touch.at != 0 &&
            instance_.agreeAcross(body_.storedBy(body_[stores.last.touch.at]), Scope::Group);
        if (!readsOwnStore)
            meet(event, walk, *earlier, visit);
    }
    if (const Visit* earlier = op != Op::Load ? history.reads.unorderedWith(visit) : nullptr)
        meet(event, walk, *earlier, visit);
    if (const Visit* earlier = op != Op::Atomic ? history.atomics.unorderedWith(visit) : nullptr)
        meet(event, walk, *earlier, visit);
    (op == Op::Load ? history.reads : op == Op::Store ? history.stores : history.atomics).add(visit);
}

void AccessTracker::meet(const Event& event, const GroupWalk& walk, const Visit& earlier,
                         const Visit& later) {
    if (reported_.contains(event.index) || !harmless_.emplace(earlier.touch.at, event.index).second)
        return;
    const Instruction& instruction = *event.instruction;
    const bool collides = earlier.serial == later.serial;
    const bool matters =
        !collides ? isRace(earlier, later, walk.waveSize())
                  : later.certainty != Certainty::GuessedData &&
                        (event.access->isArgumentCopy || readsCellItWrites(instruction, 0) ||
                         storeDifferentValues(instruction, walk, earlier.touch.thread, later.touch.thread));
    if (!matters)
        return;
    // Surplus threads may be sent to a spare cell.
    if (collides && event.isNumeric && event.access->space == ir::Space::GroupShared &&
        event.access->stepCount == 1 &&
        !mayBeRead(instance_, instruction, walk.valueOf(body_.indicesOf(instruction)[0])[later.touch.thread]))
        return;
    reported_.insert(event.index);
    (collides ? findings_.collisions : findings_.races).push_back(describe(event, walk, earlier, later));
}

/// Whichever cell the index picks, another thread may just have written it.
void AccessTracker::trackUnknownCell(const Event& event, const GroupWalk& walk) {
    const ir::Access& access = *event.access;
    if (access.stepCount != 1 || walk.active().size() < 2 || reported_.contains(event.index) ||
        event.instruction->is(Op::Store))
        return;
    const Values index = body_.indicesOf(*event.instruction);
    const ir::Step& shape = body_.stepsOf(access)[0];
    const Interval range =
        instance_.queries.ranges.of(index[0], event.instruction->guard).intersect({0, shape.length - 1.0});
    if (range.isEmpty() || shape.length > mostCells)
        return;
    Visit witness;
    Visit visit = event.visit;
    for (auto element = static_cast<std::uint64_t>(range.high) + 1;
         element-- > static_cast<std::uint64_t>(range.low); --budget_) {
        const CellHistory* history =
            cells_.find(baseOf(*access.root) + element * shape.stride + access.offsetOf(0));
        if (!history || history->stores.last.touch.at == 0 ||
            visit.clock.isOrderedAfter(history->stores.last.clock))
            return;
        witness = history->stores.last;
    }
    // An index that the thread's id goes into, other than through loaded data, may be the thread's own cell.
    const bool mayBeOwnCell = event.isData && walkBack(body_, index, [&](Value value) {
                                  const Instruction& source = body_[value];
                                  if (source.accessesMemory() || source.hasRole(Role::Fetch) ||
                                      source.hasRole(Role::ImplicitSample))
                                      return Walk::Prune;
                                  return source.is(Op::Input) || source.is(Op::Unknown) ||
                                                 source.is(Op::Result) || source.hasRole(Role::SystemValue)
                                             ? Walk::Stop
                                             : Walk::Continue;
                              });
    visit.touch.thread = walk.active()[walk.active()[0] == witness.touch.thread ? 1 : 0];
    if (!mayBeOwnCell)
        meet(event, walk, witness, visit);
}

bool AccessTracker::isRace(const Visit& earlier, const Visit& later, std::uint32_t waveSize) const {
    const Instruction& a = body_[earlier.touch.at];
    const Instruction& b = body_[later.touch.at];
    const bool bothStore = a.is(Op::Store) && b.is(Op::Store);
    // Guards that depend on data may be there to keep the two apart.
    if ((bothStore ? std::max(earlier.certainty, later.certainty)
                   : std::min(earlier.certainty, later.certainty)) == Certainty::GuessedData)
        return false;
    if (bothStore && storeSameInEachCell(instance_, a, b, budget_))
        return false;
    if (a.is(Op::Load) && b.is(Op::Store)) {
        if (spreadsExtremeInPlace(instance_, earlier.touch.at, b))
            return false;
        const Scope ordered = orderedByExchange(instance_, earlier.touch.at, b);
        const std::uint32_t lanes = ordered == Scope::Wave ? waveSize : ordered == Scope::Quad ? 4 : 1;
        if (earlier.touch.thread / lanes == later.touch.thread / lanes)
            return false;
    }
    for (const Index index : {earlier.touch.at, later.touch.at})
        if (body_[index].is(Op::Load) &&
            (!instance_.queries.uses().isLive(index) ||
             ((a.is(Op::Atomic) || b.is(Op::Atomic)) && readsPackedField(instance_, index))))
            return false;
    // Threads that all read and write one cell collide, which the store reports.
    if (a.is(Op::Load) && b.is(Op::Store) && (a.source == b.source || readsCellItWrites(b, earlier.touch.at)))
        return false;
    return !instance_.areExclusive(earlier.touch.at, later.touch.at);
}

bool AccessTracker::readsCellItWrites(const Instruction& store, Index load) const {
    const auto isOwnCell = [&](const Instruction& source) {
        return source.is(Op::Load) && body_.access(source).root == body_.access(store).root &&
               body_.access(source).offset == body_.access(store).offset &&
               body_.branchOrLoopOf(source) == body_.branchOrLoopOf(store) &&
               std::ranges::equal(body_.indicesOf(source), body_.indicesOf(store),
                                  [&](Value x, Value y) { return body_.same(x, y); });
    };
    if (load != 0)
        return isOwnCell(body_[load]) && isComputedFrom(body_, body_.storedBy(store), load);
    // With a sync between the two, all threads have read the same value before any writes.
    load = findSource(body_, body_.storedBy(store), isOwnCell);
    return load != 0 &&
           instance_.queries.phases().reaches(load, static_cast<Index>(&store - body_.instructions.data()));
}

bool AccessTracker::storeDifferentValues(const Instruction& store, const GroupWalk& walk, std::uint32_t a,
                                         std::uint32_t b) const {
    const std::array<std::uint32_t, 3> size =
        instance_.entry.groupSize.value_or(std::array<std::uint32_t, 3>{1, 1, 1});
    constexpr Flags<Operator> keepApart = {Operator::Add, Operator::Subtract, Operator::Multiply,
                                           Operator::ShiftLeft, Operator::BitXor};
    // A function that was not found may be a platform's own exchange between lanes.
    if (findSource(body_, body_.storedBy(store), [](const Instruction& source) {
            return source.is(Op::Unknown) && source.operandCount != 0;
        }) != 0)
        return false;
    return walkBack(body_, body_.storedBy(store),
                    [&](Value value) {
                        const Instruction& source = body_[value];
                        const bool shareQuad = size[1] == 1 ? a / 4 == b / 4
                                                            : a % size[0] / 2 == b % size[0] / 2 &&
                                                                  a / size[0] / 2 == b / size[0] / 2;
                        if (!instance_.fact(value).variesWithin(shareQuad ? Scope::Quad : Scope::Wave))
                            return Walk::Prune;
                        if (const ThreadValues& known = walk.valueOf(value); known.isNumber())
                            return known[a] != known[b] ? Walk::Stop : Walk::Prune;
                        if (source.is(Op::Input))
                            return ir::threadIdValue(body_.input(source), size, {}, a) !=
                                           ir::threadIdValue(body_.input(source), size, {}, b)
                                       ? Walk::Stop
                                       : Walk::Prune;
                        // Division and masking may give both threads the same, and so may an operation across
                        // lanes.
                        const bool mayMerge = (source.is(Op::Binary) && sema::isInteger(source.kind) &&
                                               !keepApart.has(source.operation)) ||
                                              source.is(Builtin::Floor) ||
                                              (source.is(Op::Intrinsic) &&
                                               source.source->intrinsic->behaviour.needs > Scope::Lane);
                        return source.is(Op::Atomic) ? Walk::Stop : mayMerge ? Walk::Prune : Walk::Continue;
                    })
        .has_value();
}

Race AccessTracker::describe(const Event& event, const GroupWalk& walk, const Visit& earlier,
                             const Visit& later) const {
    return {.earlier = earlier.touch,
            .later = later.touch,
            .cell = nameOfCell(event, walk, later.touch.thread),
            .weakBarrier = barriersBefore_[earlier.serial] < barriers_.size() ? barriers_.back() : 0,
            .isWithinWave = earlier.touch.thread / walk.waveSize() == later.touch.thread / walk.waveSize()};
}

} // namespace clippy::analysis
