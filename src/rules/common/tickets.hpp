#pragma once

#include "rules/frame/context.hpp"

namespace clippy::rules {

/// A UAV element that one group writes and another reads, once an atomic has told it that the first is done.
struct Handover {
    Index store = 0;
    Index ticket = 0;
    Index load = 0;
};

/// At most one for each load.
std::vector<Handover> findHandovers(const Instance& instance);

/// Whether the load's address is the store's in a neighbouring group.
bool readsNeighbouringGroup(const Instance& instance, const Instruction& store, const Instruction& load);

/// Whether it is a resource that is declared in sight, and without `globallycoherent`.
bool lacksCoherence(const ir::Access& access);

} // namespace clippy::rules
