// Accesses to groupshared memory at an index that the walk can't work out. They race for sure where other
// threads touch every cell that the index could pick, which holds also where no trial gets that far.
#include "analysis/memory/access_tracker.hpp"

namespace clippy::analysis {
namespace {

/// An index that the thread's id goes into, other than through loaded data, may be the thread's own cell.
bool mayBeOwnCell(const Body& body, Values index) {
    return walkBack(body, index,
                    [&](Value value) {
                        const Instruction& source = body[value];
                        if (source.accessesMemory() || source.hasRole(Role::Fetch) ||
                            source.hasRole(Role::ImplicitSample))
                            return Walk::Prune;
                        return source.is(Op::Input) || source.is(Op::Unknown) || source.is(Op::Result) ||
                                       source.hasRole(Role::SystemValue)
                                   ? Walk::Stop
                                   : Walk::Continue;
                    })
        .has_value();
}

} // namespace

std::optional<Visit> AccessTracker::coverOf(const sema::Variable& root, const Blur& blur,
                                            Visits CellHistory::*kind) {
    Footprint cover;
    for (auto element = static_cast<std::uint64_t>(blur.range.high) + 1;
         element-- > static_cast<std::uint64_t>(blur.range.low); --budget_) {
        const CellHistory* history = cells_.find(baseOf(root) + element * blur.stride + blur.offset);
        cover = history ? (history->*kind).last : Footprint();
        if (cover.serial == 0 || blur.visit.clock.isOrderedAfter(runs_[cover.serial].clock))
            return std::nullopt;
    }
    return cover.serial == 0 ? std::nullopt : std::optional(visitOf(cover));
}

void AccessTracker::trackUnknownCell(const Event& event, const GroupWalk& walk) {
    const ir::Access& access = *event.access;
    if (access.stepCount != 1 || walk.active().size() < 2)
        return;
    const Values index = body_.indicesOf(*event.instruction);
    const ir::Step& shape = body_.stepsOf(access)[0];
    Blur blur{.visit = event.visit,
              .range = instance_.queries.ranges.of(index[0], event.instruction->guard)
                           .intersect({0, shape.length - 1.0}),
              .stride = shape.stride,
              .offset = access.offsetOf(0)};
    blur.visit.touch.thread = someThread;
    // No one needs an atomic for a cell of their own, unless it takes turns with plain accesses for speed.
    const bool isShared =
        event.op == Op::Atomic && !instance_.queries.forms.of(index[0]).has(Symbol::Kind::Thread);
    const auto [ownCell, isNew] = mayBeOwnCell_.try_emplace(event.index);
    if (isNew)
        ownCell->second = mayBeOwnCell(body_, index);
    if (blur.range.isEmpty() || shape.length > mostCells ||
        (!isShared && !walk.valueOf(index[0]).isShared() && ownCell->second))
        return;
    if (const std::optional<Visit> store = coverOf(*access.root, blur, &CellHistory::stores))
        meetAtAnyCell(event, walk, *store, blur.visit);
    if (event.op == Op::Load)
        return;
    if (const std::optional<Visit> read = coverOf(*access.root, blur, &CellHistory::reads))
        meetAtAnyCell(event, walk, *read, blur.visit);
    blurs_.insert_or_assign(access.root, blur);
}

void AccessTracker::trackAfterUnknownCell(const Event& event, const GroupWalk& walk) {
    const auto found = blurs_.find(event.access->root);
    if (found == blurs_.end() || event.op == Op::Atomic)
        return;
    const Blur& blur = found->second;
    Visit visit = event.visit;
    visit.touch.thread = event.threads[0];
    if (visit.clock.isOrderedAfter(blur.visit.clock))
        blurs_.erase(found);
    else if (coverOf(*event.access->root, blur,
                     event.op == Op::Load ? &CellHistory::reads : &CellHistory::stores))
        meetAtAnyCell(event, walk, blur.visit, visit);
}

void AccessTracker::meetAtAnyCell(const Event& event, const GroupWalk& walk, const Visit& earlier,
                                  const Visit& later) {
    if (judgedAtAnyCell_.emplace(earlier.touch.at, later.touch.at).second &&
        isRace(earlier, later, walk.scenario().waveWidth))
        seen_.atAnyCell.push_back(describe(event, walk, earlier, later));
}

} // namespace clippy::analysis
