#pragma once

#include <cstdint>
#include <initializer_list>

namespace clippy {

/// A set of the values of an enumeration with at most 64 of them.
template <class Enum>
class Flags {
public:
    constexpr Flags() = default;
    constexpr Flags(std::initializer_list<Enum> members) {
        for (const Enum member : members)
            add(member);
    }

    constexpr void add(Enum member) { bits_ |= bit(member); }
    constexpr void add(Flags other) { bits_ |= other.bits_; }
    constexpr bool has(Enum member) const { return (bits_ & bit(member)) != 0; }
    constexpr bool hasAny(Flags other) const { return (bits_ & other.bits_) != 0; }
    constexpr bool empty() const { return bits_ == 0; }
    constexpr Flags operator|(Flags other) const {
        other.add(*this);
        return other;
    }
    constexpr bool operator==(const Flags&) const = default;

private:
    static constexpr std::uint64_t bit(Enum member) {
        return std::uint64_t{1} << static_cast<unsigned>(member);
    }
    std::uint64_t bits_ = 0;
};

} // namespace clippy
