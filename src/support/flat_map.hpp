#pragma once

#include <bit>
#include <cstddef>
#include <vector>

namespace clippy {

/// An open-addressed map for the busiest lookups, which allocates no nodes. A key has `hash(bits)`, and the
/// default key, which is false, marks a free entry. Adding a key may move the values.
template <class Key, class T>
class FlatMap {
public:
    /// The value of `key`, or a default one.
    T get(Key key) const { return entries_.empty() ? T{} : entries_[probe(key)].value; }

    /// Spares a map that is sure to be large its steps of growth.
    void reserve(std::size_t count) {
        if (2 * count > entries_.size())
            resize(std::bit_ceil(2 * count));
    }

    T& operator[](Key key) {
        if (2 * (size_ + 1) > entries_.size())
            resize(entries_.empty() ? 16 : entries_.size() * 4);
        Entry& entry = entries_[probe(key)];
        if (!entry.key) {
            entry.key = key;
            ++size_;
        }
        return entry.value;
    }

private:
    struct Entry {
        Key key;
        T value{};
    };

    std::size_t probe(Key key) const {
        const std::size_t mask = entries_.size() - 1;
        std::size_t at = key.hash(24) & mask;
        while (entries_[at].key && entries_[at].key != key)
            at = (at + 1) & mask;
        return at;
    }

    void resize(std::size_t size) {
        std::vector<Entry> old(size);
        old.swap(entries_);
        for (const Entry& entry : old)
            if (entry.key)
                entries_[probe(entry.key)] = entry;
    }

    std::vector<Entry> entries_;
    std::size_t size_ = 0;
};

} // namespace clippy
