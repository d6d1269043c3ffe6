#include "machine/long_arrays.hpp"

namespace clippy::ir {

Datum LongArrays::add(const Link& link) {
    links_.push_back(link);
    return {Scalar::ofInteger(ScalarKind::Int64, std::ssize(links_) - 1), Datum::State::Array};
}

Datum LongArrays::stored(const sema::Type& type, Datum array, std::int64_t index, Datum element) {
    return add({.type = &type, .index = index, .element = element, .rest = array});
}

Datum LongArrays::copied(const sema::Type& type, const Memory::Address& first) {
    copies_.push_back(first);
    return add({.type = &type, .index = std::ssize(copies_) - 1, .isCopy = true});
}

Datum LongArrays::element(const sema::Type& type, Datum array, std::int64_t index, Memory& memory,
                          std::uint64_t& steps) const {
    constexpr std::uint64_t linksInStep = 8;
    std::uint64_t followed = 0;
    for (; array.state == Datum::State::Array; ++followed) {
        const Link& link = links_[static_cast<std::size_t>(array.number.integer())];
        // One long array inside another.
        if (link.type->length != type.length || link.type->element != type.element)
            return Datum::unknown();
        if (link.isCopy) {
            Memory::Address address = copies_[static_cast<std::size_t>(link.index)];
            address.cell.offset += index * type.element->components;
            return address.space == Space::Table
                       ? Datum{address.cell.root->value[static_cast<std::size_t>(address.cell.offset)]}
                       : memory.read(address, 0).before;
        }
        array = link.index == index ? link.element : link.rest;
    }
    steps += followed / linksInStep;
    return array;
}

SlotPlace placeOfSlot(const sema::Type& type, std::uint32_t slot) {
    if (type.slots == type.components)
        return {.component = slot};
    if (type.is(sema::Type::Kind::Array)) {
        const std::uint32_t stride = std::max(type.element->slots, 1U);
        SlotPlace place = placeOfSlot(*type.element, slot % stride);
        place.component += slot / stride * type.element->components;
        if (!type.isSplit() && place.longArrays++ == 0)
            place.array = &type;
        return place;
    }
    for (const sema::Variable* field : type.record ? type.record->fields : sema::List<sema::Variable>()) {
        if (slot < field->slot || slot >= field->slot + field->type->slots)
            continue;
        SlotPlace place = placeOfSlot(*field->type, slot - field->slot);
        place.component += field->component;
        return place;
    }
    return {.component = slot};
}

} // namespace clippy::ir
