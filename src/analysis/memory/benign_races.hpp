#pragma once

#include "analysis/uniformity/instance.hpp"

/// Pairs of accesses to one cell that need no barrier between them.
namespace clippy::analysis {

/// Whether both stores compute their value from the index in one way, so that a cell gets the same from
/// either.
bool storeSameInEachCell(const Instance& instance, const Instruction& a, const Instruction& b,
                         std::int64_t& budget);

/// The threads whose `load` must be over before `store` can run, since its value takes theirs from across
/// lanes.
Scope orderedByExchange(const Instance& instance, Index load, const Instruction& store);

/// Whether the load only goes into `cell = max(cell, load)` or the like, where a newer value does as well as
/// the old.
bool spreadsExtremeInPlace(const Instance& instance, Index load, const Instruction& store);

/// Whether it sets the cell, whatever that held.
bool overwrites(const Body& body, const Instruction& access);

/// Whether some read of the variable could get that element of the store's array.
bool mayBeRead(const Instance& instance, const Instruction& store, std::int64_t element);

/// Whether only some bits of the loaded word are used, so that an atomic may be changing the others.
bool readsPackedField(const Instance& instance, Index load);

} // namespace clippy::analysis
