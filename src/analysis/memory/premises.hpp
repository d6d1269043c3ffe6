#pragma once

#include <cstdint>
#include <initializer_list>

namespace clippy::analysis {

/// Something that a walk took for granted to work out a value, or to reach a point.
enum class Premise : std::uint8_t {
    /// Which way a branch goes that the whole dispatch agrees on.
    HostBranch,
    /// What one group has loaded for itself, or a test that singles it out.
    OwnGroup,
    /// The group lies wholly within the host's bounds, as in `id < count`.
    Interior,
    /// How large a bound is that the host puts on a loop, or on a thread's place in its group.
    HostBound,
    /// A value of the host's is at the limit that the shader clamps it to.
    AtClamp,
    /// What some thread's own data makes it do. Two such guesses may contradict each other.
    GuessedData,
    /// A number that a trial chose for the host's constants, or for the threads' data.
    TriedHost,
    TriedData,
    /// Which group it is.
    GroupId,
    WaveWidth,
    /// A running sum over a wave.
    WavePrefix,
};

/// A set of them, small enough to keep with each value and each visit to a cell.
class Premises {
public:
    constexpr Premises() = default;
    constexpr Premises(std::initializer_list<Premise> members) {
        for (const Premise member : members)
            bits_ = static_cast<std::uint16_t>(bits_ | 1U << static_cast<unsigned>(member));
    }

    constexpr bool has(Premise member) const { return hasAny({member}); }
    constexpr bool hasAny(Premises other) const { return (bits_ & other.bits_) != 0; }
    constexpr Premises& operator|=(Premises other) {
        bits_ |= other.bits_;
        return *this;
    }
    constexpr Premises operator|(Premises other) const { return other |= *this; }
    constexpr Premises without(Premises other) const {
        other.bits_ = static_cast<std::uint16_t>(bits_ & ~other.bits_);
        return other;
    }

private:
    std::uint16_t bits_ = 0;
};

inline constexpr Premises onData = {Premise::GuessedData, Premise::TriedData};
inline constexpr Premises onTrial = {Premise::TriedHost, Premise::TriedData};
/// The shader's own text does not say that these ever hold.
inline constexpr Premises onBounds = onData | Premises{Premise::HostBound, Premise::TriedHost};
inline constexpr Premises onGuesses = onBounds | Premises{Premise::HostBranch, Premise::OwnGroup};

} // namespace clippy::analysis
