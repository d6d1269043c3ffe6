#pragma once

#include "analysis/memory/memory.hpp"
#include "analysis/memory/thread_values.hpp"

namespace clippy::analysis {

/// How many group syncs, and fences of one kind of memory, have run so far.
struct BarrierClock {
    std::uint32_t syncs = 0;
    std::uint32_t fences = 0;

    /// Only a sync and a fence together order two threads.
    bool isOrderedAfter(BarrierClock earlier) const {
        return syncs != earlier.syncs && fences != earlier.fences;
    }
};

/// Stands for a thread of which it is only known that there is one.
inline constexpr std::uint32_t someThread = UINT32_MAX;

struct Visit {
    Touch touch;
    BarrierClock clock;
    /// Which run of an instruction it belongs to.
    std::uint32_t serial = 0;
    /// What it took to get there, and to work out the address.
    Premises reach;
    Premises address;
    /// The innermost `If` on the threads' own data that leads there, or 0.
    Index dataBranch = 0;
};

/// The last two visits of one kind by different threads, which is enough to find one by a thread other than
/// any given.
struct Visits {
    Visit last;
    Visit other;

    void add(const Visit& visit) {
        if (last.touch.thread != visit.touch.thread)
            other = last;
        last = visit;
    }

    const Visit* unorderedWith(const Visit& visit) const {
        const Visit& found = last.touch.thread != visit.touch.thread ? last : other;
        return found.touch.at != 0 && found.touch.thread != visit.touch.thread &&
                       !visit.clock.isOrderedAfter(found.clock)
                   ? &found
                   : nullptr;
    }
};

struct CellHistory {
    Visits reads;
    Visits stores;
    Visits atomics;
};

/// The history of each cell, by a hash of its address.
class CellTable {
public:
    const CellHistory* find(std::uint64_t key) const {
        const Entry& entry = entries_[probe(key)];
        return entry.cell == 0 ? nullptr : &cells_[entry.cell - 1];
    }

    CellHistory& operator[](std::uint64_t key) {
        if (2 * cells_.size() >= entries_.size())
            for (const Entry& old : std::exchange(entries_, std::vector<Entry>(4 * entries_.size())))
                if (old.cell != 0)
                    entries_[probe(old.key)] = old;
        Entry& entry = entries_[probe(key)];
        if (entry.cell == 0) {
            cells_.emplace_back();
            entry = {key, cells_.size()};
        }
        return cells_[entry.cell - 1];
    }

private:
    struct Entry {
        std::uint64_t key = 0;
        std::size_t cell = 0;
    };

    std::size_t probe(std::uint64_t key) const {
        auto at = static_cast<std::size_t>((key * 0x9E3779B97F4A7C15ULL) >> 40U);
        while (entries_[at &= entries_.size() - 1].cell != 0 && entries_[at].key != key)
            ++at;
        return at;
    }

    std::vector<Entry> entries_ = std::vector<Entry>(256);
    std::deque<CellHistory> cells_;
};

} // namespace clippy::analysis
