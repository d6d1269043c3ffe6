#include "analysis/memory/access_tracker.hpp"

#include "analysis/memory/benign_races.hpp"
#include "analysis/memory/targets.hpp"

#include <fmt/core.h>

namespace clippy::analysis {
namespace {

constexpr BarrierEffect ordersAll = {
    .syncsGroup = true, .ordersGroupShared = true, .ordersUav = true, .hasDeviceScope = true};

} // namespace

AccessTracker::Targets::Targets(const Body& body, std::span<const Index> all) : indices(all) {
    std::unordered_map<const sema::Variable*, const ir::Access*> first;
    for (const Index index : all) {
        if (!body[index].accessesMemory())
            continue;
        const ir::Access& access = body.access(body[index]);
        const ir::Access& other = *first.try_emplace(access.root, &access).first->second;
        if (access.type->components != other.type->components || access.offset != other.offset ||
            access.isSwizzled != other.isSwizzled || access.swizzle != other.swizzle ||
            !std::ranges::equal(body.stepsOf(access), body.stepsOf(other), {}, &ir::Step::stride,
                                &ir::Step::stride))
            accessedInParts.insert(access.root);
    }
}

AccessTracker::AccessTracker(const Instance& instance, const Targets& targets, std::int64_t& budget,
                             const AccessTracker* neighbour)
    : instance_(instance), body_(instance.body), targets_(targets.indices),
      accessedInParts_(targets.accessedInParts), budget_(budget), neighbour_(neighbour) {}

void AccessTracker::reach(Index index, const GroupWalk& walk) {
    const Instruction& instruction = body_[index];
    if (!std::ranges::binary_search(targets_, index))
        return;
    seen_.reached.insert(index);
    seen_.premises |= walk.premises();
    if (instruction.is(Op::Subscript))
        return noteSubscript(index, walk);
    if (instruction.is(Builtin::WaveReadLaneAt))
        return noteLaneRead(index, walk);
    if (!instruction.accessesMemory()) {
        // Code that was not understood may order anything, and write anything.
        if (!instruction.hasRole(Role::Barrier))
            contents_[nullptr].isUnsure = true;
        return passBarrier(index, barrierEffect(body_, instruction).value_or(ordersAll));
    }
    const Event event = locate(index, walk);
    seen_.premises |=
        event.isShared() ? event.visit.address : event.visit.address.without({Premise::GroupId});
    if (event.isShared() ? !event.isNumeric : event.isData)
        seen_.open.insert(index);
    if (event.isShared() && !walk.scenario().isTrial()) {
        trackContents(event, walk);
        trackBanks(event, walk);
        if (!event.isNumeric)
            trackUnknownCell(event, walk);
    }
    if (!event.isData)
        trackRaces(event, walk);
    if (event.isShared() && event.isNumeric && !blurs_.empty())
        trackAfterUnknownCell(event, walk);
}

void AccessTracker::guessOver(Index first, Index last) {
    if (!guessed_.emplace(first, last).second)
        return;
    for (auto target = std::ranges::lower_bound(targets_, first); target != targets_.end() && *target < last;
         ++target, --budget_) {
        const Instruction& instruction = body_[*target];
        if (fills(*target))
            contents_[body_.access(instruction).root].isUnsure = true;
        if (instruction.is(Op::Opaque) || instruction.is(Op::Call))
            contents_[nullptr].isUnsure = true;
    }
}

void AccessTracker::skipOver(Index first, Index last) {
    guessOver(first, last);
    for (auto target = std::ranges::lower_bound(targets_, first); target != targets_.end() && *target < last;
         ++target, --budget_) {
        const Instruction& instruction = body_[*target];
        if (instruction.hasRole(Role::Barrier) || instruction.is(Op::Opaque) || instruction.is(Op::Call))
            passBarrier(*target, barrierEffect(body_, instruction).value_or(ordersAll));
    }
}

Observations AccessTracker::finish() {
    settleBlankReads();
    dropImplausible(seen_.findings.races);
    dropImplausible(seen_.findings.collisions);
    dropImplausible(seen_.findings.acrossGroups);
    return std::move(seen_);
}

void AccessTracker::passBarrier(Index index, BarrierEffect effect) {
    if (effect.syncsGroup) {
        settleBlankReads();
        sharedClock_.syncs = ++uavClock_.syncs;
    }
    if (effect.ordersGroupShared)
        ++sharedClock_.fences;
    if (effect.ordersUav)
        ++uavClock_.fences;
    barriers_.push_back(index);
}

bool AccessTracker::isSure(Values indices, Premises ofIndices, const GroupWalk& walk) const {
    // A bounds test on the id may be just what keeps an index from the id in range.
    if (ofIndices.hasAny(onGuesses) ||
        (ofIndices.has(Premise::GroupId) && (ofIndices | walk.premises()).has(Premise::Interior)))
        return false;
    return !walk.premises().hasAny(onBounds) ||
           std::ranges::all_of(indices, [&](Value index) { return body_.integer(index).has_value(); });
}

void AccessTracker::noteSubscript(Index index, const GroupWalk& walk) {
    const Instruction& subscript = body_[index];
    const ThreadValues& value = walk.valueOf(body_.operand(subscript, 0));
    const sema::Variable* array = subscript.source->rootVariable();
    Premises premises = value.premises;
    seen_.premises |= premises.without({Premise::GroupId});
    // How many groups there are is the host's affair, but no group has more groupshared memory than another.
    if (!walk.scenario().isFirstGroup() && premises.has(Premise::GroupId)) {
        if (!array || array->storage != sema::Storage::GroupShared || !knowsItsGroup(instance_))
            return;
        premises = premises.without({Premise::GroupId});
    }
    if (!value.isNumber() || !isSure(body_.operands(subscript), premises, walk))
        return;
    IndexExtent& extent = seen_.findings.extents[index];
    const bool wasInside = extent.lowest >= 0 && extent.highest < subscript.arrayLength();
    for (const std::uint32_t thread : value.isShared() ? walk.active().first(1) : walk.active()) {
        const std::int64_t signedIndex = static_cast<std::int32_t>(value[thread]);
        if (signedIndex < extent.lowest)
            std::tie(extent.lowest, extent.lowestThread) = std::pair(signedIndex, thread);
        if (signedIndex > extent.highest)
            std::tie(extent.highest, extent.highestThread) = std::pair(signedIndex, thread);
    }
    if (wasInside && (extent.lowest < 0 || extent.highest >= subscript.arrayLength()))
        extent.witness = witnessOf({body_.operand(subscript, 0)}, value.premises | walk.premises(), walk);
}

void AccessTracker::noteLaneRead(Index index, const GroupWalk& walk) {
    const Values lane = body_.argument(body_[index], 1);
    const ThreadValues& value = walk.valueOf(lane[0]);
    if (!value.isNumber() || !isSure(lane, value.premises, walk))
        return;
    MissingLane& highest = seen_.laneReads[index];
    highest.witness.waveWidth = walk.scenario().waveWidth;
    for (const std::uint32_t thread : walk.active())
        if (const std::int64_t read = static_cast<std::uint32_t>(value[thread]); read > highest.lane)
            std::tie(highest.read, highest.lane) = std::pair(Touch{.at = index, .thread = thread}, read);
}

AccessTracker::Event AccessTracker::locate(Index index, const GroupWalk& walk) {
    const Instruction& instruction = body_[index];
    const ir::Access& access = body_.access(instruction);
    barriersBefore_.push_back(static_cast<std::uint32_t>(barriers_.size()));
    Event event{.index = index,
                .instruction = &instruction,
                .access = &access,
                .base = baseOf(*access.root),
                .visit = {.touch = {.at = index, .thread = 0},
                          .clock = access.space == ir::Space::GroupShared ? sharedClock_ : uavClock_,
                          .serial = static_cast<std::uint32_t>(barriersBefore_.size() - 1),
                          .reach = walk.premises(),
                          .dataBranch = walk.dataBranch()}};
    if (!event.isShared()) {
        const ThreadValues& handle = walk.valueOf(body_.handleOf(instruction));
        event.isData = !handle.isShared();
        event.base = mixHash(event.base, handle.unknown);
        event.visit.address = handle.premises;
    }
    const Values indices = body_.indicesOf(instruction);
    const bool isBroadcast = instruction.is(Op::Load) && std::ranges::all_of(indices, [&](Value value) {
                                 return walk.valueOf(value).isShared();
                             });
    const std::span<const std::uint32_t> active = event.threads =
        walk.active().first(std::min(walk.active().size(), isBroadcast ? std::size_t{2} : SIZE_MAX));
    const bool isWhole = !accessedInParts_.contains(access.root);
    event.cells = std::min(access.type->components, isWhole ? 1 : mostComponents);
    event.op = event.isShared() && clearsAtomically(instance_, index) ? Op::Store : instruction.op;
    const bool isPlainElement =
        std::ranges::all_of(body_.stepsOf(access), [](const ir::Step& step) { return step.stride == 0; });
    offsets_.assign(active.size(), 0);
    for (std::size_t step = 0; step < indices.size() && !event.isData; ++step) {
        const ThreadValues& value = walk.valueOf(indices[step]);
        event.isData = value.isData() || value.premises.has(Premise::GuessedData) ||
                       sema::isFloat(body_.kindOf(indices[step]));
        if (event.isData)
            break;
        event.visit.address |= value.premises;
        event.isNumeric = event.isNumeric && value.unknown == 0;
        const ir::Step& shape = body_.stepsOf(access)[step];
        // Each coordinate of a resource gets a stride of its own, which no sum of the others can make.
        // Where an element is one cell, the elements of a row can lie side by side.
        const std::uint64_t stride = shape.stride != 0                        ? shape.stride
                                     : step == 0 && isWhole && isPlainElement ? 1
                                                                              : mixHash(step, 0);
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
    runs_.push_back(event.visit);
    return event;
}

void AccessTracker::trackBanks(const Event& event, const GroupWalk& walk) {
    constexpr std::uint32_t banks = 32;
    const sema::Type& type = *event.access->type;
    if (event.isData || walk.scenario().isTrial() || type.components != 1 ||
        sema::bytesOf(type.scalar) != 4 || seen_.findings.bankLoads.contains(event.index))
        return;
    const std::span<const std::uint32_t> active = event.threads;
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
    seen_.findings.bankLoads[event.index] = std::ranges::max(loads);
}

std::string AccessTracker::nameOfCell(const Event& event, const GroupWalk& walk, std::uint32_t thread) const {
    std::string name(nameOfMemory(body_, *event.instruction));
    const std::span<const ir::Step> steps = body_.stepsOf(*event.access);
    for (std::size_t step = 0; step < steps.size(); ++step) {
        const ThreadValues& index = walk.valueOf(body_.indicesOf(*event.instruction)[step]);
        const std::string text = index.isNumber() && !index.premises.has(Premise::GuessedData)
                                     ? std::to_string(index[thread])
                                     : "...";
        if (step > 0 && steps[step].stride == 0)
            name.insert(name.size() - 1, ", " + text);
        else
            name += fmt::format("[{}]", text);
    }
    return name;
}

Witness AccessTracker::witnessOf(std::vector<Value> indices, Premises premises, const GroupWalk& walk) const {
    constexpr std::size_t mostValues = 3;
    Witness witness{.waveWidth = premises.has(Premise::WaveWidth) ? walk.scenario().waveWidth : 0,
                    .group = walk.scenario().group};
    if (!premises.hasAny(onTrial | Premises{Premise::AtClamp}))
        return witness;
    const std::vector<bool> inAddress = sliceBehind(instance_, sharedWritesOf(instance_), std::move(indices));
    budget_ -= body_.size();
    // Those in the address, or else those that led there.
    for (const bool takesAny : {false, true})
        for (const AssumedValue& assumed :
             witness.values.empty() ? walk.assumed() : std::span<const AssumedValue>())
            if (witness.values.size() < mostValues &&
                (takesAny ? premises.hasAny({Premise::TriedHost, Premise::AtClamp})
                          : inAddress[assumed.value.index()]))
                witness.values.push_back(assumed);
    for (Index index = 1; premises.has(Premise::TriedData) && witness.data == 0 && index < body_.size();
         ++index)
        if (inAddress[index] && body_[index].source && bringsDataIn(body_, body_[index]) &&
            !instance_.facts[index].agreesAcross(Scope::Group))
            witness.data = index;
    return witness;
}

} // namespace clippy::analysis
