#pragma once

#include "analysis/memory/cell_history.hpp"
#include "analysis/memory/group_walk.hpp"

#include <set>
#include <unordered_set>

namespace clippy::analysis {

/// What one walk showed.
struct Observations {
    MemoryFindings findings;
    /// The targets that it came to.
    std::unordered_set<Index> reached;
    /// The accesses whose addresses it could not work out.
    std::set<Index> open;
    /// The stores where threads met at an address from a wave's running sum.
    std::vector<Race> overlappingSums;
    /// Races of an index that is not known, which meets another thread's access whichever cell it picks.
    std::vector<Race> atAnyCell;
    /// The highest lane that each lane read takes.
    std::map<Index, MissingLane> laneReads;
    /// What any address, or the way to any access, rested on. Of the group's id, only groupshared addresses.
    Premises premises;
};

/// Follows the memory accesses of one walk.
class AccessTracker final : public GroupWalk::Observer {
public:
    /// The instructions to follow, in order.
    struct Targets {
        Targets(const Body& body, std::span<const Index> all);

        std::span<const Index> indices;
        /// Of any other variable, all accesses take the same components, so the first stands for them.
        std::set<const sema::Variable*> accessedInParts;
    };

    /// `neighbour` has followed another group of the same dispatch.
    AccessTracker(const Instance& instance, const Targets& targets, std::int64_t& budget,
                  const AccessTracker* neighbour = nullptr);

    void reach(Index index, const GroupWalk& walk) override;
    void guessOver(Index first, Index last) override;
    void skipOver(Index first, Index last) override;
    Observations finish();

private:
    /// The offset of an index past its array.
    static constexpr std::int64_t outside = INT64_MIN;
    /// A larger variable can't be groupshared, and a wide struct races in its first components if it does at
    /// all.
    static constexpr std::uint32_t mostCells = 1U << 16U;
    static constexpr std::uint32_t mostComponents = 16;

    /// Which cells of a groupshared variable hold something.
    struct Contents {
        /// For each, one more than the thread that first wrote it.
        std::vector<std::uint16_t> writers;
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
        /// The active ones; where all have one address, the first two stand for them.
        std::span<const std::uint32_t> threads;
        /// An atomic that only clears counts as a store.
        Op op = Op::Load;
        /// How many of its components have histories of their own.
        std::uint32_t cells = 1;

        bool isShared() const { return access->space == ir::Space::GroupShared; }
    };

    /// An access at an index of which only the range is known.
    struct Blur {
        Visit visit;
        Interval range;
        std::uint32_t stride = 0;
        std::uint32_t offset = 0;
    };

    struct PendingRead {
        BlankRead read;
        const sema::Variable* root = nullptr;
        /// None where the read is not sure of its cell.
        std::optional<std::size_t> cell;
    };

    static std::uint64_t baseOf(const sema::Variable& root) { return mixHash(root.token, root.slot); }

    Visit visitOf(Footprint footprint) const {
        Visit visit = runs_[footprint.serial];
        visit.touch.thread = footprint.thread;
        return visit;
    }

    // access_tracker.cpp
    void passBarrier(Index index, BarrierEffect effect);
    /// Whether some dispatch is sure to get here with that index, whatever its host and its data.
    bool isSure(Values indices, Premises ofIndices, const GroupWalk& walk) const;
    void noteSubscript(Index index, const GroupWalk& walk);
    void noteLaneRead(Index index, const GroupWalk& walk);
    Event locate(Index index, const GroupWalk& walk);
    void trackBanks(const Event& event, const GroupWalk& walk);
    std::string nameOfCell(const Event& event, const GroupWalk& walk, std::uint32_t thread) const;
    Witness witnessOf(std::vector<Value> indices, Premises premises, const GroupWalk& walk) const;

    // access_tracker_contents.cpp
    void trackContents(const Event& event, const GroupWalk& walk);
    /// Whether it gives the cell a value that does not come from the cell.
    bool fills(Index access);
    /// Reports the reads that no store of their phase came to meet.
    void settleBlankReads();

    // access_tracker_races.cpp
    void trackRaces(const Event& event, const GroupWalk& walk);
    void trackCell(const Event& event, const GroupWalk& walk, Footprint visit, CellHistory& history);
    void meetOnce(const Event& event, const GroupWalk& walk, Footprint earlier, Footprint later);
    void meet(const Event& event, const GroupWalk& walk, const Visit& earlier, const Visit& later);
    void collide(const Event& event, const GroupWalk& walk, const Visit& earlier, const Visit& later);
    void meetNeighbour(const Event& event, const GroupWalk& walk, Footprint own, const CellHistory& history);
    bool isRace(const Visit& earlier, const Visit& later, std::uint32_t waveSize) const;
    bool mayBeKeptApartByData(const Visit& earlier, const Visit& later) const;
    bool storeDifferentValues(const Instruction& store, const GroupWalk& walk, std::uint32_t a,
                              std::uint32_t b) const;
    Race describe(const Event& event, const GroupWalk& walk, const Visit& earlier, const Visit& later) const;
    void dropImplausible(std::vector<Race>& races) const;

    // access_tracker_blurs.cpp
    void trackUnknownCell(const Event& event, const GroupWalk& walk);
    void trackAfterUnknownCell(const Event& event, const GroupWalk& walk);
    /// A visit of that kind, if each cell of the range has one that is not ordered with `blur`.
    std::optional<Visit> coverOf(const sema::Variable& root, const Blur& blur, Visits CellHistory::*kind);
    void meetAtAnyCell(const Event& event, const GroupWalk& walk, const Visit& earlier, const Visit& later);

    const Instance& instance_;
    const Body& body_;
    std::span<const Index> targets_;
    const std::set<const sema::Variable*>& accessedInParts_;
    std::int64_t& budget_;
    const AccessTracker* neighbour_;
    Observations seen_;
    /// The accesses that already have a finding.
    std::set<Index> reported_;
    CellTable cells_;
    BarrierClock sharedClock_;
    BarrierClock uavClock_;
    /// The barriers so far, and for each visit's serial how many of them came before it.
    std::vector<Index> barriers_;
    std::vector<std::uint32_t> barriersBefore_ = {0};
    /// What the threads of each run of an access have in common, by its serial.
    std::vector<Visit> runs_ = {Visit()};
    /// The runs that were last held against each other, and whether the threads shared a wave.
    std::tuple<std::uint32_t, std::uint32_t, bool> lastMet_;
    /// By position in the event's list of threads.
    std::vector<std::int64_t> offsets_;
    /// The entry for no variable stands for all of them.
    std::unordered_map<const sema::Variable*, Contents> contents_;
    std::unordered_map<Index, bool> fills_;
    std::unordered_map<Index, bool> mayBeOwnCell_;
    std::vector<PendingRead> pendingReads_;
    /// The last write of each variable at an unknown index.
    std::unordered_map<const sema::Variable*, Blur> blurs_;
    std::set<std::pair<Index, Index>> guessed_;
    /// Accesses that were looked at: in two runs, within one wave or not; at any cell; in one run; in two
    /// groups.
    std::set<std::tuple<Index, Index, bool>> judged_;
    std::set<std::pair<Index, Index>> judgedAtAnyCell_;
    std::set<Index> judgedCollisions_;
    std::set<std::pair<Index, Index>> judgedAcrossGroups_;
    /// A trial's numbers are not the real ones where they take an access out of its array, make a scatter's
    /// threads meet, or make a variable's rows overlap.
    std::set<Index> strayAccesses_;
    std::set<Index> crowdedScatters_;
    std::set<const sema::Variable*> misshapenVariables_;
    std::set<Index> atTriedData_;
};

} // namespace clippy::analysis
