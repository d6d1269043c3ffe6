#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace clippy {

/// Finds which of many half-open spans overlap another.
template <class T>
class SpanIndex {
public:
    struct Entry {
        std::uint32_t begin = 0;
        std::uint32_t end = 0;
        T value;
    };

    explicit SpanIndex(std::vector<Entry> entries) : entries_(std::move(entries)) {
        std::ranges::stable_sort(entries_, {}, &Entry::begin);
        for (const Entry& entry : entries_)
            farthestEnd_.push_back(std::max(entry.end, farthestEnd_.empty() ? 0 : farthestEnd_.back()));
    }

    template <class Visit>
    void forEachOverlapping(std::uint32_t begin, std::uint32_t end, Visit visit) const {
        for (auto at =
                 entries_.begin() + (std::ranges::upper_bound(farthestEnd_, begin) - farthestEnd_.begin());
             at != entries_.end() && at->begin < end; ++at)
            if (at->end > begin)
                visit(at->value);
    }

private:
    std::vector<Entry> entries_;
    /// Among the entries up to each one.
    std::vector<std::uint32_t> farthestEnd_;
};

} // namespace clippy
