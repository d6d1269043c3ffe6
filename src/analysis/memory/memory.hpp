#pragma once

#include "analysis/memory/witness.hpp"
#include "analysis/uniformity/instance.hpp"

#include <map>
#include <string>

namespace clippy::analysis {

/// One thread at one access.
struct Touch {
    Index at = 0;
    std::uint32_t thread = 0;
};

/// Two threads at one cell, at least one of them writing, with nothing to order them.
struct Race {
    Touch earlier;
    Touch later;
    /// As the shader would write it: `tile[3]`.
    std::string cell;
    /// A barrier between the two that does not order them, or 0.
    Index weakBarrier = 0;
    bool isWithinWave = false;
    Witness witness;
};

/// A read of a groupshared cell that nothing has written.
struct BlankRead {
    Touch read;
    std::string cell;
    /// Other cells of the variable have been written.
    bool isPartlyWritten = false;
    Witness witness;
};

/// The lowest and highest index that a subscript is sure to get.
struct IndexExtent {
    std::int64_t lowest = INT64_MAX;
    std::int64_t highest = INT64_MIN;
    std::uint32_t lowestThread = 0;
    std::uint32_t highestThread = 0;
    Witness witness;
};

/// A `WaveReadLaneAt` of a lane that only a wider wave has.
struct MissingLane {
    Touch read;
    std::int64_t lane = 0;
    Witness witness;
};

/// What walking some groups of a dispatch shows of its memory accesses.
struct MemoryFindings {
    /// Between two different accesses.
    std::vector<Race> races;
    /// Several threads at one store, with values that differ or that they read from the cell before.
    std::vector<Race> collisions;
    /// Between the first group, which makes the earlier access, and the witness's.
    std::vector<Race> acrossGroups;
    std::vector<BlankRead> blankReads;
    std::vector<MissingLane> missingLanes;
    /// For each scalar groupshared access, the most words of one bank that 32 neighbouring threads use.
    std::map<Index, std::uint32_t> bankLoads;
    /// For each `Subscript` that its range does not already show to be safe.
    std::map<Index, IndexExtent> extents;
};

MemoryFindings analyzeMemory(const Instance& instance);

/// Whether a value has an effect wherever it is computed, and is not just one side of a later choice.
bool isAlwaysUsed(const Instance& instance, Index index);

} // namespace clippy::analysis
