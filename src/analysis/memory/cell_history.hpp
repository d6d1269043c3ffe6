#pragma once

#include "analysis/memory/memory.hpp"
#include "analysis/memory/thread_values.hpp"
#include "support/arena.hpp"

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

/// A visit as a cell keeps it. The rest is the same for the whole run, and serial 0 means none.
struct Footprint {
    std::uint32_t serial = 0;
    std::uint32_t thread = 0;
};

/// The last two visits of one kind by different threads, which is enough to find one by a thread other than
/// any given.
struct Visits {
    Footprint last;
    Footprint other;

    void add(Footprint visit) {
        if (last.thread != visit.thread)
            other = last;
        last = visit;
    }

    /// Its serial is 0 if there is none.
    Footprint byOtherThan(std::uint32_t thread) const {
        return last.thread != thread ? last : other.thread != thread ? other : Footprint();
    }
};

struct CellHistory {
    Visits reads;
    Visits stores;
    Visits atomics;
};

/// The history of each cell, by a hash of its address. A cell that nothing has visited has an empty one.
class CellTable {
public:
    const CellHistory* find(std::uint64_t key) const {
        const Entry& entry = entries_[probe(key / pageSize)];
        return entry.page ? &(*entry.page)[key % pageSize] : nullptr;
    }

    CellHistory& operator[](std::uint64_t key) {
        if (!recent_.page || recent_.number != key / pageSize)
            recent_ = entryOf(key / pageSize);
        return (*recent_.page)[key % pageSize];
    }

private:
    /// Threads mostly touch neighbouring cells, so one search serves a page of them.
    static constexpr std::size_t pageSize = 4;
    using Page = std::array<CellHistory, pageSize>;

    struct Entry {
        std::uint64_t number = 0;
        Page* page = nullptr;
    };

    Entry entryOf(std::uint64_t number) {
        if (2 * pageCount_ >= entries_.size())
            for (const Entry& old : std::exchange(entries_, std::vector<Entry>(4 * entries_.size())))
                if (old.page)
                    entries_[probe(old.number)] = old;
        Entry& entry = entries_[probe(number)];
        if (!entry.page) {
            entry = {number, pages_.make<Page>()};
            ++pageCount_;
        }
        return entry;
    }

    std::size_t probe(std::uint64_t number) const {
        auto at = static_cast<std::size_t>((number * 0x9E3779B97F4A7C15ULL) >> 40U);
        while (entries_[at &= entries_.size() - 1].page && entries_[at].number != number)
            ++at;
        return at;
    }

    std::vector<Entry> entries_ = std::vector<Entry>(256);
    Entry recent_;
    Arena pages_;
    std::size_t pageCount_ = 0;
};

} // namespace clippy::analysis
