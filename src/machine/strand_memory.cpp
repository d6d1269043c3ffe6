// Handles, addresses, loads, stores and fences.
#include "machine/strand.hpp"

namespace clippy::ir {
namespace {

using sema::Family;

/// No value that a shader loads as an object has this kind.
constexpr ScalarKind handleKind = ScalarKind::Uint64;
constexpr std::int64_t groupSyncFlag = 1;

/// The subscripts of a resource as a position and a level, with any offset added.
std::array<std::int64_t, 4> texelOf(const Instruction& instruction, const sema::Type& resource,
                                    std::span<const std::int64_t> given) {
    std::array<std::int64_t, 4> texel{};
    const bool isTexture = resource.is(Family::Texture) || resource.is(Family::MultisampleTexture);
    const std::size_t size =
        std::min<std::size_t>(isTexture ? static_cast<std::size_t>(resource.object->coordinates()) : 3, 3);
    if (isTexture && given.size() > size) {
        // `mips[level][position]` has the level first.
        const bool levelLeads = instruction.source->is(Expr::Kind::Index) &&
                                instruction.source->operands.size() == 3 &&
                                instruction.source->operands[1]->type->slots == 1;
        texel[3] = given[levelLeads ? 0 : size];
        for (std::size_t axis = 0; axis < size && size + 1 + axis < given.size(); ++axis)
            texel[axis] = given[size + 1 + axis];
        given = given.subspan(levelLeads ? 1 : 0);
    }
    for (std::size_t axis = 0; axis < std::min(size, given.size()); ++axis)
        texel[axis] += given[axis];
    return texel;
}

/// The byte at which a component starts in raw memory.
std::int64_t byteOfComponent(const sema::Type& type, std::uint32_t component) {
    if (type.isNumeric())
        return std::int64_t{component} * sema::bytesOf(type.scalar);
    std::uint32_t byte = 0;
    for (std::uint32_t at = 0;; ++at) {
        const std::uint32_t size =
            type.slots == type.components ? sema::bytesOf(sema::slotKind(type, at)) : 4;
        byte = (byte + size - 1) / size * size;
        if (at == component)
            return byte;
        byte += size;
    }
}

} // namespace

bool isGroupSync(const Body& body, const Instruction& instruction) {
    if (!instruction.hasRole(Role::Barrier))
        return false;
    if (instruction.is(Builtin::Barrier))
        return (body.integer(body.operands(instruction).back()).value_or(0) & groupSyncFlag) != 0;
    return instruction.source->intrinsic->behaviour.needs == sema::Scope::Group;
}

void Strand::fence(const Instruction& instruction) {
    const Builtin id = instruction.builtin();
    Fences fences{.groupShared = id != Builtin::DeviceFence && id != Builtin::DeviceSync,
                  .device = id != Builtin::GroupFence && id != Builtin::GroupSync};
    if (id == Builtin::Barrier) {
        const bool namesKinds = instruction.source->operands[0]->type->isNumeric();
        const std::int64_t kinds =
            namesKinds ? needed(read(body().operand(instruction, 0), active_[0])).integer() : 1;
        fences = {.groupShared = (kinds & 2) != 0, .device = (kinds & 1) != 0};
    }
    machine_.fences.groupShared |= fences.groupShared;
    machine_.fences.device |= fences.device;
    machine_.memory.fence(fences);
}

void Strand::makeHandle(Index at, const Instruction& instruction) {
    const Access& handle = body().access(instruction);
    const Values indices = body().indicesOf(instruction);
    for (const std::uint32_t lane : active_) {
        Cell resource{.root = handle.root, .descriptor = handle.offset};
        Datum result;
        for (std::size_t step = 0; step < indices.size(); ++step) {
            const Datum index = read(indices[step], lane);
            resource.descriptor += static_cast<std::uint32_t>(index.number.integer()) *
                                   std::int64_t{std::max(body().stepsOf(handle)[step].stride, 1U)};
            result = result.with(index.state);
        }
        const auto [known, isNew] = machine_.handles.try_emplace(resource, std::ssize(machine_.resources));
        if (isNew)
            machine_.resources.push_back(resource);
        write(at, 0, lane, {Scalar::ofInteger(handleKind, known->second), result.state});
    }
}

Cell Strand::resourceIn(const Datum& handle, const sema::Type* type, const sema::Variable* root) const {
    const std::int64_t number = handle.number.integer();
    Cell cell{.root = root, .descriptor = number};
    if (handle.number.kind() == handleKind && number >= 0 && number < std::ssize(machine_.resources))
        cell = machine_.resources[static_cast<std::size_t>(number)];
    cell.type = type;
    return cell;
}

std::optional<Cell> Strand::locate(const Instruction& instruction, std::uint32_t lane) const {
    const Access& place = body().access(instruction);
    Cell cell = place.resource
                    ? resourceIn(read(body().handleOf(instruction), lane), place.resource, place.root)
                    : Cell{.root = place.root, .type = place.root->type};
    const Values indices = body().indicesOf(instruction);
    std::array<std::int64_t, 8> given{};
    std::size_t count = 0;
    for (std::size_t at = 0; at < indices.size(); ++at) {
        const Step& step = body().stepsOf(place)[at];
        const std::int64_t index = static_cast<std::int32_t>(read(indices[at], lane).number.integer());
        if (step.stride == 0 && count < given.size())
            given[count++] = index;
        else if (index < 0 || (step.length != 0 && index >= step.length))
            return std::nullopt;
        cell.offset += index * step.stride;
    }
    if (!place.resource)
        return cell;
    cell.coordinates = texelOf(instruction, *place.resource, std::span(given).first(count));
    // Each group has records of its own.
    if (place.space == Space::Record)
        cell.descriptor = static_cast<std::int64_t>(
            mixed(mixed(static_cast<std::uint64_t>(cell.descriptor), machine_.group[0]), machine_.group[1]));
    std::int64_t end = INT64_MAX;
    if (machine_.measured.contains(cell.root))
        end = place.resource->is(Family::RawBuffer)
                  ? std::int64_t{4} * machine_.launch.resourceSize
                  : std::max(machine_.launch.resourceSize >>
                                 (place.resource->is(Family::Texture)
                                      ? std::clamp<std::int64_t>(cell.coordinates[3], 0, 31)
                                      : 0),
                             1U);
    const auto isInside = [&](std::int64_t coordinate) { return coordinate >= 0 && coordinate < end; };
    return std::all_of(cell.coordinates.begin(), cell.coordinates.end() - 1, isInside) ? std::optional(cell)
                                                                                       : std::nullopt;
}

void Strand::access(Index at, const Instruction& instruction) {
    constexpr std::uint64_t stepsInVisit = 3;
    const Access& place = body().access(instruction);
    const bool reads = instruction.is(Op::Load);
    if (place.space == Space::Undeclared || place.type->isUnknown() || (!place.resource && !place.root))
        return reads ? giveUnknown(at) : refuse(instruction);
    const RegisterPlan& plan = *frames_.back().plan;
    const bool isShared = place.space > Space::ReadOnly;
    std::vector<std::uint32_t> components;
    for (std::uint32_t component = 0; component < place.type->slots; ++component)
        if (isShared || plan.registerOf(Value(at, component)) != RegisterPlan::none)
            components.push_back(component);
    const bool lastGoesFirst = machine_.launch.order == Order::LastWaveFirst && !reads;
    std::optional<Cell> previous;
    Data results(components.size());
    for (std::size_t turn = 0; turn < active_.size(); ++turn) {
        const std::uint32_t lane = active_[lastGoesFirst ? active_.size() - 1 - turn : turn];
        Datum worst = place.resource ? read(body().handleOf(instruction), lane) : Datum();
        for (const Value index : body().indicesOf(instruction))
            worst = worst.with(read(index, lane).state);
        if (isShared)
            needed(worst);
        // A helper's stores and atomics are dropped.
        const std::optional<Cell> start = !reads && isHelper(lane) ? std::nullopt : locate(instruction, lane);
        if (isShared || turn == 0 || start != previous) {
            spend(stepsInVisit * components.size());
            for (std::size_t next = 0; next < components.size(); ++next) {
                // Past its end, a resource reads as zero, and an array as anything.
                const Datum outside = Datum::undefined(sema::slotKind(*place.type, components[next]));
                results[next] = start                     ? visit(at, lane, components[next], *start)
                                : place.resource && reads ? Datum{outside.number}
                                                          : outside;
            }
        }
        previous = start;
        for (std::size_t next = 0; next < components.size(); ++next)
            write(at, components[next], lane, results[next].with(worst.state));
        // The status of a tiled resource.
        write(at, place.type->slots, lane, {Scalar::ofInteger(ScalarKind::Uint, 1)});
    }
}

/// Returns what was there.
Datum Strand::visit(Index at, std::uint32_t lane, std::uint32_t component, const Cell& start) {
    const Instruction& instruction = body()[at];
    const Access& place = body().access(instruction);
    const RegisterPlan& plan = *frames_.back().plan;
    const SlotPlace slot = placeOfSlot(*place.type, component);
    const bool isRaw = start.type->is(Family::RawBuffer);
    Memory::Address address{
        .cell = start, .space = place.space, .kind = sema::slotKind(*place.type, component)};
    address.holdsFloat = component < plan.resultCount(at) && plan.isReadAsFloat(Value(at, component)) &&
                         sema::bytesOf(address.kind) == 4;
    if (isRaw)
        address.cell.coordinates[0] += byteOfComponent(*place.type, slot.component);
    else
        address.cell.offset += place.offsetOf(slot.component);
    if (slot.array) {
        if (slot.longArrays > 1 || place.space > Space::ReadOnly || isRaw)
            refuse(instruction);
        return machine_.arrays.copied(*slot.array, address);
    }
    if (place.space == Space::Table) {
        const auto position = static_cast<std::size_t>(address.cell.offset);
        return position < place.root->value.size() ? Datum{place.root->value[position]}
                                                   : Datum::undefined(address.kind);
    }
    CellVisit made = machine_.memory.read(address, lane);
    if (const Values stored = body().storedBy(instruction); !stored.empty()) {
        const auto operand = [&](std::size_t index) {
            const Datum value = read(stored[std::min(index, stored.size() - 1)], lane);
            return Datum{converted(value.number, address.kind)}.with(value.state);
        };
        const Builtin id = instruction.builtin();
        Datum value = operand(instruction.is(Op::Store) ? component : 0);
        if (id == Builtin::AtomicCompareExchange || id == Builtin::AtomicCompareStore) {
            value = (made.before.number == value.number ? operand(1) : made.before)
                        .with(made.before.state)
                        .with(value.state);
        } else if (instruction.is(Op::Atomic) && id != Builtin::AtomicExchange) {
            const std::optional<Scalar> combined = combine(id, made.before.number, value.number);
            if (!combined)
                refuse(instruction);
            value = Datum{*combined, value.state}.with(made.before.state);
        }
        machine_.memory.write(address, lane, value, instruction.is(Op::Atomic));
        made.after = machine_.memory.settled(address);
    }
    made.component = component;
    if (place.space > Space::ReadOnly)
        machine_.observer.accessed(*this, at, made);
    return made.before;
}

/// `Append`, `Consume` and the two that count by hand. The host leaves half a buffer's length in its counter.
void Strand::useCounter(Index at, const Instruction& instruction) {
    const Expr& call = *instruction.source;
    const bool rises = call.intrinsic->name == "IncrementCounter" || call.intrinsic->name == "Append";
    for (const std::uint32_t lane : active_) {
        Memory::Address element{
            .cell = resourceIn(read(body().operand(instruction, 0), lane), call.operands[0]->type, nullptr),
            .space = Space::Uav};
        std::int64_t& count =
            machine_.counters.try_emplace(element.cell, machine_.launch.resourceSize / 2).first->second;
        element.cell.coordinates[0] = isHelper(lane) ? 0 : rises ? count++ : --count;
        Data results;
        if (call.intrinsic->name.ends_with("Counter"))
            results.push_back({Scalar::ofInteger(ScalarKind::Uint, element.cell.coordinates[0])});
        for (std::uint32_t slot = 0; call.intrinsic->name == "Consume" && slot < call.type->slots; ++slot) {
            element.cell.offset = slot;
            element.kind = sema::slotKind(*call.type, slot);
            results.push_back(machine_.memory.read(element, lane).before);
        }
        for (Datum& result : results)
            result = result.with(isHelper(lane) ? Datum::State::Undefined : Datum::State::Known);
        writeResults(at, lane, results);
    }
}

} // namespace clippy::ir
