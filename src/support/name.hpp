#pragma once

#include <bit>
#include <cstdint>
#include <memory>
#include <string_view>
#include <utility>
#include <vector>

namespace clippy {

/// An interned spelling. Two names from one table are equal exactly when their texts are.
class Name {
public:
    constexpr Name() = default;
    constexpr explicit Name(const std::string_view* text) : text_(text) {}

    std::string_view text() const { return text_ ? *text_ : std::string_view(); }
    std::uintptr_t identity() const { return reinterpret_cast<std::uintptr_t>(text_); }
    std::size_t hash(unsigned bits) const {
        return static_cast<std::size_t>((identity() * 0x9E3779B97F4A7C15ULL) >> (64 - bits));
    }
    explicit operator bool() const { return text_ != nullptr; }
    bool operator==(const Name&) const = default;
    bool operator==(std::string_view other) const { return text() == other; }

private:
    const std::string_view* text_ = nullptr;
};

/// Interns spellings for a whole run. Safe to share between threads.
class NameTable {
public:
    NameTable();
    ~NameTable();
    Name intern(std::string_view text);

private:
    struct Shards;
    std::unique_ptr<Shards> shards_;
};

/// An open-addressed map from names. Every identifier is looked up in one, so it avoids node allocation.
template <class T>
class NameMap {
public:
    /// The value of `name`, or a default one.
    T get(Name name) const { return entries_.empty() ? T{} : entries_[probe(name)].value; }

    /// Spares a map that is sure to be large its steps of growth.
    void reserve(std::size_t count) {
        if (2 * count > entries_.size())
            resize(std::bit_ceil(2 * count));
    }

    T& operator[](Name name) {
        if (2 * (size_ + 1) > entries_.size())
            resize(entries_.empty() ? 16 : entries_.size() * 4);
        Entry& entry = entries_[probe(name)];
        if (!entry.name) {
            entry.name = name;
            ++size_;
        }
        return entry.value;
    }

private:
    struct Entry {
        Name name;
        T value{};
    };

    std::size_t probe(Name name) const {
        const std::size_t mask = entries_.size() - 1;
        std::size_t at = name.hash(24) & mask;
        while (entries_[at].name && entries_[at].name != name)
            at = (at + 1) & mask;
        return at;
    }

    void resize(std::size_t size) {
        std::vector<Entry> old(size);
        old.swap(entries_);
        for (const Entry& entry : old)
            if (entry.name)
                entries_[probe(entry.name)] = entry;
    }

    std::vector<Entry> entries_;
    std::size_t size_ = 0;
};

} // namespace clippy
