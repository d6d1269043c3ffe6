#include "analysis/memory/access_tracker.hpp"
#include "analysis/memory/benign_races.hpp"
#include "machine/threads.hpp"

namespace clippy::analysis {
namespace {

/// Whether a value of the host's scales part of the address, as a row's length does.
bool hasHostStride(const Instance& instance, const Instruction& access) {
    const Body& body = instance.body;
    return findSource(body, body.indicesOf(access), [&](const Instruction& source) {
               const bool scales = source.isBinary(Operator::Multiply) ||
                                   source.isBinary(Operator::ShiftLeft) || source.is(Builtin::Mad);
               return scales && std::ranges::none_of(body.operands(source).first(2), [&](Value factor) {
                          return body.constant(factor).has_value();
                      });
           }) != 0;
}

bool keepsOtherFields(const Instruction& access) {
    return access.is(Op::Atomic) && !access.is(Builtin::AtomicMin) && !access.is(Builtin::AtomicMax);
}

} // namespace

void AccessTracker::trackRaces(const Event& event, const GroupWalk& walk) {
    const std::span<const std::uint32_t> active = event.threads;
    const Visit& visit = event.visit;
    if (visit.address.has(Premise::TriedData))
        atTriedData_.insert(event.index);
    if (visit.address.hasAny(onTrial) && event.isShared() && std::ranges::count(offsets_, outside) != 0) {
        if (visit.address.has(Premise::TriedData))
            strayAccesses_.insert(event.index);
        else if (!event.instruction->is(Op::Load))
            misshapenVariables_.insert(event.access->root);
    }
    // Which element data picks in a UAV is the host's affair, so only a store is held against itself there.
    if (!event.isShared() && visit.address.has(Premise::TriedData) && !event.instruction->is(Op::Store))
        return;
    for (std::size_t at = 0; at < active.size(); ++at) {
        // Two threads at a cell tell as much as all of them.
        if (offsets_[at] == outside ||
            (at >= 2 && offsets_[at] == offsets_[at - 1] && offsets_[at] == offsets_[at - 2]))
            continue;
        const Footprint own = {visit.serial, active[at]};
        for (std::uint32_t component = 0; component < event.cells; ++component) {
            const std::uint64_t key =
                event.base + static_cast<std::uint64_t>(offsets_[at]) + event.access->offsetOf(component);
            if (const CellHistory* other =
                    neighbour_ && !event.isShared() ? neighbour_->cells_.find(key) : nullptr)
                meetNeighbour(event, walk, own, *other);
            trackCell(event, walk, own, cells_[key]);
        }
    }
}

void AccessTracker::trackCell(const Event& event, const GroupWalk& walk, Footprint visit,
                              CellHistory& history) {
    const Op op = event.op;
    const auto isUnordered = [&](Footprint earlier) {
        return earlier.serial != 0 && !event.visit.clock.isOrderedAfter(runs_[earlier.serial].clock);
    };
    const Visits& stores = history.stores;
    if (const Footprint earlier = stores.byOtherThan(visit.thread); isUnordered(earlier)) {
        // Threads that all stored one value may each read it back.
        const bool readsOwnStore =
            op == Op::Load && stores.other.serial == stores.last.serial &&
            instance_.agreeAcross(body_.storedBy(body_[runs_[stores.last.serial].touch.at]), Scope::Group);
        if (!readsOwnStore)
            meetOnce(event, walk, earlier, visit);
    }
    if (op != Op::Load)
        if (const Footprint earlier = history.reads.byOtherThan(visit.thread); isUnordered(earlier))
            meetOnce(event, walk, earlier, visit);
    if (op != Op::Atomic)
        if (const Footprint earlier = history.atomics.byOtherThan(visit.thread); isUnordered(earlier))
            meetOnce(event, walk, earlier, visit);
    (op == Op::Load ? history.reads : op == Op::Store ? history.stores : history.atomics).add(visit);
}

/// Where two runs meet, they tend to do so in cell after cell.
void AccessTracker::meetOnce(const Event& event, const GroupWalk& walk, Footprint earlier, Footprint later) {
    const std::uint32_t width = walk.scenario().waveWidth;
    const std::tuple met(earlier.serial, later.serial, earlier.thread / width == later.thread / width);
    if (std::exchange(lastMet_, met) != met)
        meet(event, walk, visitOf(earlier), visitOf(later));
}

void AccessTracker::meet(const Event& event, const GroupWalk& walk, const Visit& earlier,
                         const Visit& later) {
    const Premises addresses = earlier.address | later.address;
    const std::uint32_t width = walk.scenario().waveWidth;
    if (earlier.serial == later.serial ||
        (earlier.touch.at == event.index && addresses.has(Premise::WavePrefix)))
        return collide(event, walk, earlier, later);
    if (reported_.contains(event.index) ||
        !judged_
             .emplace(earlier.touch.at, event.index,
                      earlier.touch.thread / width == later.touch.thread / width)
             .second ||
        (!event.isShared() && addresses.has(Premise::TriedData)))
        return;
    const bool bothStore = body_[earlier.touch.at].is(Op::Store) && event.instruction->is(Op::Store);
    if (bothStore && earlier.address.has(Premise::TriedData) && later.address.has(Premise::TriedData)) {
        crowdedScatters_.insert({earlier.touch.at, event.index});
    } else if (isRace(earlier, later, width)) {
        if (bothStore && addresses.has(Premise::TriedHost) && !addresses.has(Premise::TriedData)) {
            misshapenVariables_.insert(event.access->root);
            return;
        }
        reported_.insert(event.index);
        seen_.findings.races.push_back(describe(event, walk, earlier, later));
    }
}

void AccessTracker::collide(const Event& event, const GroupWalk& walk, const Visit& earlier,
                            const Visit& later) {
    if (!judgedCollisions_.insert(event.index).second)
        return;
    const Instruction& store = *event.instruction;
    if (later.address.has(Premise::WavePrefix) && later.address.has(Premise::TriedData)) {
        seen_.overlappingSums.push_back(describe(event, walk, earlier, later));
        crowdedScatters_.insert(event.index);
        return;
    }
    if (earlier.serial != later.serial)
        return;
    const bool updates = readsCellItWrites(instance_, event.index);
    if (later.address.has(Premise::TriedData)) {
        // Data that repeats is no fault where the host may see to it that it doesn't.
        const bool expectsRepeats =
            event.isShared() || walk.scenario().data == DataValues::Distinct || addsToCounter(body_, store);
        if (!updates || !expectsRepeats) {
            crowdedScatters_.insert(event.index);
            return;
        }
    }
    if (later.dataBranch != 0 && (!updates || mayElectOneThread(instance_, store)))
        return;
    if (!updates && !event.access->isArgumentCopy &&
        !storeDifferentValues(store, walk, earlier.touch.thread, later.touch.thread))
        return;
    if (later.address.has(Premise::TriedHost) && !later.address.has(Premise::TriedData) &&
        (!updates || !event.isShared() || hasHostStride(instance_, store))) {
        misshapenVariables_.insert(event.access->root);
        return;
    }
    // Surplus threads may be sent to a spare cell.
    if (event.isNumeric && event.isShared() && event.access->stepCount == 1 &&
        !mayBeRead(instance_, store, walk.valueOf(body_.indicesOf(store)[0])[later.touch.thread]))
        return;
    if (reported_.insert(event.index).second)
        seen_.findings.collisions.push_back(describe(event, walk, earlier, later));
}

/// No barrier spans groups. Atomics between them are left to the rules that know their protocols.
void AccessTracker::meetNeighbour(const Event& event, const GroupWalk& walk, Footprint own,
                                  const CellHistory& history) {
    constexpr Premises mayDiffer = onData | Premises{Premise::OwnGroup, Premise::HostBound};
    // The groups of a coalescing node have no ids, and differ only in their records.
    const bool isCoalescing = instance_.entry.launch == sema::NodeLaunch::Coalescing;
    const Instruction& later = *event.instruction;
    const Visit& visit = event.visit;
    for (const Footprint footprint : {history.stores.last, history.reads.last}) {
        const Visit* earlier = &neighbour_->runs_[footprint.serial];
        const Instruction& other = body_[earlier->touch.at];
        if (earlier->touch.at == 0 || later.is(Op::Atomic) ||
            (!other.is(Op::Store) && !later.is(Op::Store)) ||
            (earlier->reach | earlier->address | visit.reach | visit.address)
                .hasAny(isCoalescing ? onData : mayDiffer) ||
            !judgedAcrossGroups_.emplace(earlier->touch.at, event.index).second)
            continue;
        const Index load = later.is(Op::Load) ? event.index : other.is(Op::Load) ? earlier->touch.at : 0;
        // Where the tiles of two groups overlap, both tend to store the same.
        const bool overwritesResult = earlier->touch.at == event.index &&
                                      !visit.address.has(Premise::GroupId) &&
                                      !instance_.agreeAcross(body_.storedBy(later), Scope::Dispatch) &&
                                      instance_.queries.dependsOn<bringsDataIn>(body_.storedBy(later));
        if (load != 0 ? instance_.queries.uses().isLive(load) &&
                            !raisesFlag(body_, later.is(Op::Store) ? later : other)
                      : overwritesResult) {
            Race race = describe(event, walk, neighbour_->visitOf(footprint), visitOf(own));
            race.weakBarrier = 0;
            seen_.findings.acrossGroups.push_back(std::move(race));
        }
    }
}

/// Guards that depend on data may be there to keep the two apart. One test that both pass is not, unless it
/// elects.
bool AccessTracker::mayBeKeptApartByData(const Visit& earlier, const Visit& later) const {
    if (earlier.dataBranch == 0 || later.dataBranch == 0)
        return false;
    const Instruction& a = body_[earlier.touch.at];
    const Instruction& b = body_[later.touch.at];
    const bool isGuessed = (earlier.reach | later.reach).has(Premise::GuessedData);
    return (a.is(Op::Store) && b.is(Op::Store)) || body_.access(a).space != ir::Space::GroupShared ||
           (isGuessed && earlier.dataBranch != later.dataBranch) || mayElectOneThread(instance_, a) ||
           mayElectOneThread(instance_, b);
}

bool AccessTracker::isRace(const Visit& earlier, const Visit& later, std::uint32_t waveSize) const {
    const Instruction& a = body_[earlier.touch.at];
    const Instruction& b = body_[later.touch.at];
    const bool bothStore = a.is(Op::Store) && b.is(Op::Store);
    if (mayBeKeptApartByData(earlier, later))
        return false;
    if (body_.access(a).space == ir::Space::Uav) {
        // Only a store can linger past a sync. Which element the host's bounds pick is too much of a guess.
        const Premises guesses =
            earlier.address | later.address | (b.is(Op::Load) ? Premises() : earlier.reach | later.reach);
        // A wave that works in place by its lanes' indices has its loads back before it stores.
        const bool isOneWaves = later.address.has(Premise::WaveWidth) &&
                                earlier.touch.thread / waveSize == later.touch.thread / waveSize;
        if ((!a.is(Op::Store) && (earlier.clock.syncs != later.clock.syncs || later.dataBranch != 0 ||
                                  isOneWaves || raisesFlag(body_, b))) ||
            guesses.has(Premise::HostBound))
            return false;
    }
    if (bothStore && storeSameInEachCell(instance_, a, b, budget_))
        return false;
    if (a.is(Op::Load) && b.is(Op::Store)) {
        if (spreadsExtremeInPlace(instance_, earlier.touch.at, b))
            return false;
        const Scope ordered =
            orderedByExchange(instance_, earlier.touch.at, b, earlier.touch.thread < later.touch.thread);
        const std::uint32_t lanes = ordered == Scope::Wave ? waveSize : ordered == Scope::Quad ? 4 : 1;
        if (earlier.touch.thread / lanes == later.touch.thread / lanes)
            return false;
    }
    for (const Index index : {earlier.touch.at, later.touch.at})
        if (body_[index].is(Op::Load) &&
            (!instance_.queries.uses().isLive(index) ||
             ((keepsOtherFields(a) || keepsOtherFields(b)) && readsPackedField(instance_, index))))
            return false;
    // Threads that all read and write one cell collide, which the store reports.
    if (a.is(Op::Load) && b.is(Op::Store) &&
        (a.source == b.source || readsCellItWrites(instance_, later.touch.at, earlier.touch.at)))
        return false;
    return !instance_.areExclusive(earlier.touch.at, later.touch.at);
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
                        if (const ThreadValues& known = walk.valueOf(value);
                            known.isNumber() && !known.premises.hasAny(onData))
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
    const std::uint32_t width = walk.scenario().waveWidth;
    std::vector<Value> indices;
    for (const Index access : {earlier.touch.at, later.touch.at})
        std::ranges::copy(body_.indicesOf(body_[access]), std::back_inserter(indices));
    const bool passedBarrier =
        earlier.serial < barriersBefore_.size() && barriersBefore_[earlier.serial] < barriers_.size();
    return {.earlier = earlier.touch,
            .later = later.touch,
            .cell = nameOfCell(event, walk,
                               later.touch.thread == someThread ? walk.active()[0] : later.touch.thread),
            .weakBarrier = passedBarrier ? barriers_.back() : 0,
            .isWithinWave = earlier.touch.thread / width == later.touch.thread / width,
            .witness = witnessOf(std::move(indices),
                                 earlier.reach | earlier.address | later.reach | later.address, walk)};
}

void AccessTracker::dropImplausible(std::vector<Race>& races) const {
    std::erase_if(races, [&](const Race& race) {
        const Index a = race.earlier.at;
        const Index b = race.later.at;
        return misshapenVariables_.contains(body_.access(body_[a]).root) || strayAccesses_.contains(a) ||
               strayAccesses_.contains(b) || (crowdedScatters_.contains(a) && atTriedData_.contains(b)) ||
               (crowdedScatters_.contains(b) && atTriedData_.contains(a));
    });
}

} // namespace clippy::analysis
