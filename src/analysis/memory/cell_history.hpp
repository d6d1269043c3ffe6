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
        const std::uint32_t page = entries_[probe(key / pageSize)].page;
        const std::uint32_t cell = page == 0 ? 0 : pages_[page - 1][key % pageSize];
        return cell == 0 ? nullptr : &blocks_[(cell - 1) / blockSize][(cell - 1) % blockSize];
    }

    CellHistory& operator[](std::uint64_t key) {
        if (recent_.page == 0 || recent_.number != key / pageSize)
            recent_ = entryOf(key / pageSize);
        std::uint32_t& cell = pages_[recent_.page - 1][key % pageSize];
        if (cell == 0) {
            if (cells_ % blockSize == 0)
                blocks_.emplace_back().reserve(blockSize);
            cell = ++cells_;
            return blocks_.back().emplace_back();
        }
        return blocks_[(cell - 1) / blockSize][(cell - 1) % blockSize];
    }

private:
    /// Threads mostly touch neighbouring cells, so one search serves a page of them.
    static constexpr std::size_t pageSize = 16;
    static constexpr std::size_t blockSize = 256;

    /// Pages and cells count from 1.
    struct Entry {
        std::uint64_t number = 0;
        std::uint32_t page = 0;
    };

    Entry entryOf(std::uint64_t number) {
        if (2 * pages_.size() >= entries_.size())
            for (const Entry& old : std::exchange(entries_, std::vector<Entry>(4 * entries_.size())))
                if (old.page != 0)
                    entries_[probe(old.number)] = old;
        Entry& entry = entries_[probe(number)];
        if (entry.page == 0) {
            pages_.emplace_back();
            entry = {number, static_cast<std::uint32_t>(pages_.size())};
        }
        return entry;
    }

    std::size_t probe(std::uint64_t number) const {
        auto at = static_cast<std::size_t>((number * 0x9E3779B97F4A7C15ULL) >> 40U);
        while (entries_[at &= entries_.size() - 1].page != 0 && entries_[at].number != number)
            ++at;
        return at;
    }

    std::vector<Entry> entries_ = std::vector<Entry>(256);
    Entry recent_;
    std::vector<std::array<std::uint32_t, pageSize>> pages_;
    std::vector<std::vector<CellHistory>> blocks_;
    std::uint32_t cells_ = 0;
};

} // namespace clippy::analysis
