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
Scope orderedByExchange(const Instance& instance, Index load, const Instruction& store, bool isReaderBelow);

/// Whether it sets a fixed cell to a constant other than 0 because of data. Readers take such a flag as a
/// hint.
bool raisesFlag(const Body& body, const Instruction& store);

/// Whether the load only goes into `cell = max(cell, load)` or the like, where a newer value does as well as
/// the old.
bool spreadsExtremeInPlace(const Instance& instance, Index load, const Instruction& store);

/// Whether the stored value comes from a read of the same cell: `load`, or any if that is 0.
bool readsCellItWrites(const Instance& instance, Index store, Index load = 0);

/// Whether it adds to a plain integer, as counting does. Unlike an update of a record, that expects indices
/// that repeat.
bool addsToCounter(const Body& body, const Instruction& store);

/// Whether a test on data that guards the access may be there to let just one thread through.
bool mayElectOneThread(const Instance& instance, const Instruction& access);

/// Whether it is an atomic that only sets the cell, which other atomics do not expect.
bool clearsAtomically(const Instance& instance, Index access);

/// Whether it sets the cell, whatever that held.
bool overwrites(const Body& body, const Instruction& access);

/// Whether some read of the variable could get that element of the store's array.
bool mayBeRead(const Instance& instance, const Instruction& store, std::int64_t element);

/// Whether only some bits of the loaded word are used, so that an atomic may be changing the others.
bool readsPackedField(const Instance& instance, Index load);

} // namespace clippy::analysis
