#pragma once

#include "analysis/memory/cell_history.hpp"
#include "analysis/memory/group_walk.hpp"

#include <set>

namespace clippy::analysis {

/// Follows the memory accesses of one walk, and adds what it sees to `findings`.
class AccessTracker final : public GroupWalk::Observer {
public:
    /// `reported` holds the accesses that already have a finding, from this walk or an earlier one.
    AccessTracker(const Instance& instance, std::span<const Index> targets, MemoryFindings& findings,
                  std::set<Index>& reported, std::int64_t& budget);

    void reach(Index index, const GroupWalk& walk) override;
    void guessOver(Index first, Index last) override;
    /// Reports the reads that no store of their phase came to meet.
    void settleBlankReads();

private:
    /// The offset of an index past its array.
    static constexpr std::int64_t outside = INT64_MIN;
    /// A larger variable can't be groupshared, and a wide struct races in its first components if it does at
    /// all.
    static constexpr std::uint32_t mostCells = 1U << 16U;
    static constexpr std::uint32_t mostComponents = 16;

    /// Which cells of a groupshared variable hold something.
    struct Contents {
        std::vector<bool> written;
        bool hasStore = false;
        /// A store that the walk could not follow may have written any.
        bool isUnsure = false;
    };

    /// An access whose address is worked out for each active thread, in `offsets_`.
    struct Event {
        Index index = 0;
        const Instruction* instruction = nullptr;
        const ir::Access* access = nullptr;
        /// Hashes the variable and the unknown parts of the address.
        std::uint64_t base = 0;
        /// The indices hold no unknown part.
        bool isNumeric = true;
        bool isData = false;
        Visit visit;
    };

    struct PendingRead {
        BlankRead read;
        const sema::Variable* root = nullptr;
        std::size_t cell = 0;
    };

    static std::uint64_t baseOf(const sema::Variable& root) { return mixHash(root.token, root.slot); }

    // access_tracker.cpp
    void passBarrier(Index index);
    void noteSubscript(Index index, const GroupWalk& walk);
    Event locate(Index index, const GroupWalk& walk);
    void trackContents(const Event& event, const GroupWalk& walk);
    void trackBanks(const Event& event, const GroupWalk& walk);
    std::string nameOfCell(const Event& event, const GroupWalk& walk, std::uint32_t thread) const;

    // access_tracker_races.cpp
    void trackRaces(const Event& event, const GroupWalk& walk);
    void trackCell(const Event& event, const GroupWalk& walk, const Visit& visit, CellHistory& history);
    void meet(const Event& event, const GroupWalk& walk, const Visit& earlier, const Visit& later);
    void trackUnknownCell(const Event& event, const GroupWalk& walk);
    bool isRace(const Visit& earlier, const Visit& later, std::uint32_t waveSize) const;
    /// Whether the stored value comes from a read of the same cell: `load`, or any if that is 0.
    bool readsCellItWrites(const Instruction& store, Index load) const;
    bool storeDifferentValues(const Instruction& store, const GroupWalk& walk, std::uint32_t a,
                              std::uint32_t b) const;
    Race describe(const Event& event, const GroupWalk& walk, const Visit& earlier, const Visit& later) const;

    const Instance& instance_;
    const Body& body_;
    std::span<const Index> targets_;
    MemoryFindings& findings_;
    std::set<Index>& reported_;
    std::int64_t& budget_;
    CellTable cells_;
    BarrierClock sharedClock_;
    BarrierClock uavClock_;
    /// The barriers so far, and for each visit's serial how many of them came before it.
    std::vector<Index> barriers_;
    std::vector<std::uint32_t> barriersBefore_;
    /// By position in the walk's list of active threads.
    std::vector<std::int64_t> offsets_;
    /// The entry for no variable stands for all of them.
    std::unordered_map<const sema::Variable*, Contents> contents_;
    std::vector<PendingRead> pendingReads_;
    std::set<std::pair<Index, Index>> guessed_;
    /// Pairs of accesses that were looked at and are no race.
    std::set<std::pair<Index, Index>> harmless_;
};

} // namespace clippy::analysis
