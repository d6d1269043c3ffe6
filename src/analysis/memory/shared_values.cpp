#include "analysis/memory/shared_values.hpp"

#include "machine/threads.hpp"

namespace clippy::analysis {

SharedValues::Contents& SharedValues::contentsOf(const sema::Variable* variable) {
    constexpr std::uint32_t mostCells = 1U << 16U;
    Contents& contents = variables_[variable];
    contents.cells.resize(std::min(variable->type->components, mostCells));
    return contents;
}

SharedValues::Cell* SharedValues::cellAt(Contents& contents, const Places& places, std::size_t position,
                                         std::uint32_t component) {
    const std::int64_t at = places.offsets[position] + places.access.offsetOf(component);
    return places.offsets[position] >= 0 && at < std::ssize(contents.cells)
               ? &contents.cells[static_cast<std::size_t>(at)]
               : nullptr;
}

void SharedValues::forget(const sema::Variable* variable) {
    std::ranges::fill(contentsOf(variable).cells, Cell{.bits = 0, .isKnown = false});
}

void SharedValues::store(const Places& places, std::uint32_t component, const ThreadValues& value) {
    if (places.offsets.empty())
        return forget(places.access.root);
    Contents& contents = contentsOf(places.access.root);
    const Premises premises = places.premises | value.premises;
    const bool isKnown = value.isNumber() && !premises.has(Premise::GuessedData);
    if (isKnown)
        contents.premises |= premises;
    for (std::size_t at = 0; at < places.threads.size(); ++at)
        if (Cell* cell = cellAt(contents, places, at, component))
            *cell = {.bits = isKnown ? value[places.threads[at]] : 0, .isKnown = isKnown};
}

bool SharedValues::load(const Places& places, std::uint32_t component, ThreadValues& result) {
    if (places.offsets.empty())
        return false;
    Contents& contents = contentsOf(places.access.root);
    result.set(groupSize_, 0, 0);
    for (std::size_t at = 0; at < places.threads.size(); ++at) {
        const Cell* cell = cellAt(contents, places, at, component);
        if (cell && !cell->isKnown)
            return false;
        result.known[places.threads[at]] = cell ? cell->bits : 0;
    }
    const std::int64_t first = result[places.threads[0]];
    if (std::ranges::all_of(places.offsets, [&](std::int64_t offset) { return offset == places.offsets[0]; }))
        result.setShared(first);
    result.premises = contents.premises | places.premises;
    return true;
}

bool SharedValues::update(const Places& places, sema::Builtin atomic, const ThreadValues* expected,
                          const ThreadValues& operand, ThreadValues& old) {
    const Premises premises = places.premises | operand.premises;
    if (!operand.isNumber() || (expected && !expected->isNumber()) || premises.has(Premise::GuessedData) ||
        places.offsets.empty()) {
        store(places, 0, ThreadValues());
        return false;
    }
    Contents& contents = contentsOf(places.access.root);
    const ScalarKind kind = places.access.type->scalar;
    bool isKnown = true;
    old.set(groupSize_, 0, 0);
    // Last thread first: in their own order, each would get its own index from a counter and meet no other.
    for (std::size_t at = places.threads.size(); at-- > 0;) {
        Cell* cell = cellAt(contents, places, at, 0);
        if (!cell)
            continue;
        const std::uint32_t thread = places.threads[at];
        isKnown = isKnown && cell->isKnown;
        old.known[thread] = cell->bits;
        if (expected)
            cell->bits = cell->bits == (*expected)[thread] ? operand[thread] : cell->bits;
        else if (const auto next =
                     ir::combine(atomic, scalarOf(kind, cell->bits), scalarOf(kind, operand[thread])))
            cell->bits = bitsOf(*next);
    }
    // The order was a choice too.
    old.premises = contents.premises |= premises | Premises{Premise::TriedData};
    return isKnown;
}

} // namespace clippy::analysis
