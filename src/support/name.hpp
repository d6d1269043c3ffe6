#pragma once

#include "support/flat_map.hpp"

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

template <class T>
using NameMap = FlatMap<Name, T>;

} // namespace clippy
