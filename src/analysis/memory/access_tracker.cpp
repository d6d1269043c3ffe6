#include "analysis/memory/access_tracker.hpp"

#include "analysis/memory/benign_races.hpp"

#include <fmt/core.h>

namespace clippy::analysis {

AccessTracker::AccessTracker(const Instance& instance, std::span<const Index> targets,
                             MemoryFindings& findings, std::set<Index>& reported, std::int64_t& budget)
    : instance_(instance), body_(instance.body), targets_(targets), findings_(findings), reported_(reported),
      budget_(budget) {}

void AccessTracker::reach(Index index, const GroupWalk& walk) {
    const Instruction& instruction = body_[index];
    if (!std::ranges::binary_search(targets_, index))
        return;
    if (instruction.is(Op::Subscript))
        return noteSubscript(index, walk);
    if (!instruction.accessesMemory())
        return passBarrier(index);
    const Event event = locate(index, walk);
    if (event.access->space == ir::Space::GroupShared) {
        trackContents(event, walk);
        trackBanks(event, walk);
        if (!event.isNumeric)
            trackUnknownCell(event, walk);
    }
    if (!event.isData)
        trackRaces(event, walk);
}

void AccessTracker::guessOver(Index first, Index last) {
    if (!guessed_.emplace(first, last).second)
        return;
    for (auto target = std::ranges::lower_bound(targets_, first); target != targets_.end() && *target < last;
         ++target, --budget_) {
        const Instruction& instruction = body_[*target];
        if (overwrites(body_, instruction))
            contents_[body_.access(instruction).root].isUnsure = true;
        if (instruction.is(Op::Opaque) || instruction.is(Op::Call))
            contents_[nullptr].isUnsure = true;
    }
}

void AccessTracker::passBarrier(Index index) {
    // Code that was not understood may order anything, and write anything.
    const BarrierEffect effect =
        barrierEffect(body_, body_[index])
            .value_or(BarrierEffect{
                .syncsGroup = true, .ordersGroupShared = true, .ordersUav = true, .hasDeviceScope = true});
    if (!body_[index].hasRole(Role::Barrier))
        contents_[nullptr].isUnsure = true;
    if (effect.syncsGroup) {
        settleBlankReads();
        sharedClock_.syncs = ++uavClock_.syncs;
    }
    if (effect.ordersGroupShared)
        ++sharedClock_.fences;
    if (effect.ordersUav)
        ++uavClock_.fences;
    barriers_.push_back(index);
    // The clocks would wrap.
    if (barriers_.size() == UINT16_MAX)
        budget_ = 0;
}

void AccessTracker::noteSubscript(Index index, const GroupWalk& walk) {
    const ThreadValues& value = walk.valueOf(body_.operand(body_[index], 0));
    if (!value.isNumber() || value.certainty != Certainty::Exact ||
        walk.certainty() > Certainty::GuessedBranch)
        return;
    IndexExtent& extent = findings_.extents[index];
    for (const std::uint32_t thread : value.isShared() ? walk.active().first(1) : walk.active()) {
        const std::int64_t signedIndex = static_cast<std::int32_t>(value[thread]);
        if (signedIndex < extent.lowest)
            extent = {signedIndex, extent.highest, thread, extent.highestThread};
        if (signedIndex > extent.highest)
            extent = {extent.lowest, signedIndex, extent.lowestThread, thread};
    }
}

AccessTracker::Event AccessTracker::locate(Index index, const GroupWalk& walk) {
    const Instruction& instruction = body_[index];
    const ir::Access& access = body_.access(instruction);
    const bool isShared = access.space == ir::Space::GroupShared;
    barriersBefore_.push_back(static_cast<std::uint32_t>(barriers_.size()));
    Event event{.index = index,
                .instruction = &instruction,
                .access = &access,
                .base = baseOf(*access.root),
                .visit = {.touch = {index, 0},
                          .clock = isShared ? sharedClock_ : uavClock_,
                          .serial = static_cast<std::uint32_t>(barriersBefore_.size() - 1),
                          .certainty = walk.certainty()}};
    if (!isShared) {
        const ThreadValues& handle = walk.valueOf(body_.handleOf(instruction));
        event.isData = !handle.isShared();
        event.base = mixHash(event.base, handle.unknown);
    }
    const std::span<const std::uint32_t> active = walk.active();
    offsets_.assign(active.size(), 0);
    const Values indices = body_.indicesOf(instruction);
    for (std::size_t step = 0; step < indices.size() && !event.isData; ++step) {
        const ThreadValues& value = walk.valueOf(indices[step]);
        event.isData = value.isData() || value.certainty == Certainty::GuessedData;
        if (event.isData)
            break;
        if (value.certainty != Certainty::Exact)
            event.visit.certainty = std::max(event.visit.certainty, Certainty::GuessedBound);
        event.isNumeric = event.isNumeric && value.unknown == 0;
        const ir::Step& shape = body_.stepsOf(access)[step];
        // Each coordinate of a resource gets a stride of its own, which no sum of the others can make.
        const std::uint64_t stride = shape.stride != 0 ? shape.stride : mixHash(step, 0);
        event.base += value.unknown * stride;
        for (std::size_t at = 0; at < active.size(); ++at) {
            const std::int64_t position = static_cast<std::int32_t>(value[active[at]]);
            const bool isOutside =
                value.unknown == 0 && (position < 0 || (shape.length != 0 && position >= shape.length));
            if (isOutside || offsets_[at] == outside)
                offsets_[at] = outside;
            else
                offsets_[at] = static_cast<std::int64_t>(static_cast<std::uint64_t>(offsets_[at]) +
                                                         static_cast<std::uint64_t>(position) * stride);
        }
    }
    event.isNumeric = event.isNumeric && !event.isData;
    budget_ -= static_cast<std::int64_t>(
        active.size() *
        (indices.size() + 4 * std::size_t{std::min(access.type->components, mostComponents)}));
    return event;
}

void AccessTracker::trackContents(const Event& event, const GroupWalk& walk) {
    const ir::Access& access = *event.access;
    const Instruction& instruction = *event.instruction;
    Contents& contents = contents_[access.root];
    contents.written.resize(std::min(access.root->type->components, mostCells));
    const bool fills = overwrites(body_, instruction);
    contents.isUnsure = contents.isUnsure || (fills && !event.isNumeric) || contents.written.empty() ||
                        access.type->components > mostCells;
    contents.hasStore = contents.hasStore || fills;
    if (contents.isUnsure || (!fills && (access.isArgumentCopy || reported_.contains(event.index))))
        return;

    const bool isSure = event.isNumeric && event.visit.certainty <= Certainty::GuessedBranch;
    if (!fills && contents.hasStore && !isSure)
        return;
    const std::span<const std::uint32_t> active = walk.active();
    // Of a struct that is read, the later components may be padding that is only copied along.
    const std::uint32_t components = fills ? access.type->components : 1;
    for (std::size_t at = 0; at < active.size(); ++at) {
        for (std::uint32_t component = 0; offsets_[at] != outside && component < components; ++component) {
            const auto cell =
                event.isNumeric ? static_cast<std::size_t>(offsets_[at] + access.offsetOf(component)) : 0;
            if (cell >= contents.written.size() || contents.written[cell])
                continue;
            if (!fills)
                return pendingReads_.push_back(
                    {{{event.index, active[at]}, nameOfCell(event, walk, active[at]), contents.hasStore},
                     access.root,
                     isSure ? cell : SIZE_MAX});
            contents.written[cell] = true;
        }
    }
}

void AccessTracker::settleBlankReads() {
    const bool isAnyUnsure = contents_[nullptr].isUnsure;
    for (PendingRead& pending : std::exchange(pendingReads_, {})) {
        const Contents& contents = contents_[pending.root];
        const Index at = pending.read.read.at;
        if (isAnyUnsure || contents.isUnsure ||
            (pending.cell == SIZE_MAX ? contents.hasStore : contents.written[pending.cell]) ||
            !harmless_.emplace(at, 0).second)
            continue;
        const bool isUsed =
            body_[at].is(Op::Atomic) || (pending.read.isPartlyWritten ? isAlwaysUsed(instance_, at)
                                                                      : instance_.queries.uses().isLive(at));
        if (isUsed && reported_.insert(at).second)
            findings_.blankReads.push_back(std::move(pending.read));
    }
}

void AccessTracker::trackBanks(const Event& event, const GroupWalk& walk) {
    constexpr std::uint32_t banks = 32;
    const sema::Type& type = *event.access->type;
    if (event.isData || type.components != 1 || sema::bytesOf(type.scalar) != 4 ||
        findings_.bankLoads.contains(event.index))
        return;
    const std::span<const std::uint32_t> active = walk.active();
    // Part of one wave is a short tail, for which no layout is chosen.
    if (active.size() < banks)
        return;
    std::vector<std::int64_t> words;
    for (std::size_t at = 0; at < active.size() && active[at] / banks == active[0] / banks; ++at)
        if (offsets_[at] != outside)
            words.push_back(offsets_[at]);
    std::ranges::sort(words);
    words.erase(std::unique(words.begin(), words.end()), words.end());
    std::array<std::uint32_t, banks> loads{};
    for (const std::int64_t word : words)
        ++loads[static_cast<std::uint64_t>(word) % banks];
    findings_.bankLoads[event.index] = std::ranges::max(loads);
}

std::string AccessTracker::nameOfCell(const Event& event, const GroupWalk& walk, std::uint32_t thread) const {
    std::string name(event.access->root->name.text());
    const std::span<const ir::Step> steps = body_.stepsOf(*event.access);
    for (std::size_t step = 0; step < steps.size(); ++step) {
        const ThreadValues& index = walk.valueOf(body_.indicesOf(*event.instruction)[step]);
        const std::string text = index.isNumber() && index.certainty != Certainty::GuessedData
                                     ? std::to_string(index[thread])
                                     : "...";
        if (step > 0 && steps[step].stride == 0)
            name.insert(name.size() - 1, ", " + text);
        else
            name += fmt::format("[{}]", text);
    }
    return name;
}

} // namespace clippy::analysis
