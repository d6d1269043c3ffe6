#pragma once

#include "ir/body.hpp"

namespace clippy::analysis {

/// What a walk takes for the values that the host gives a whole group.
enum class HostValues : std::uint8_t {
    Unknown,
    /// Unknown too, but one that the shader clamps is at its limit.
    AtClamps,
    Two,
    Eight,
    GroupSize,
    /// Each is another large number, so that rows and regions that they set apart stay apart.
    FarApart,
};

/// What it takes for each thread's own data.
enum class DataValues : std::uint8_t {
    Unknown,
    /// 0 or 1, or a fraction: an index from it stays at the start of whatever region it is meant for.
    Small,
    /// No two cells hold the same, so that indices meet only where the shader's own arithmetic merges them.
    Distinct,
};

/// The world in which one group is walked.
struct Scenario {
    std::array<std::uint32_t, 3> group{};
    std::uint32_t waveWidth = 32;
    HostValues host = HostValues::Unknown;
    DataValues data = DataValues::Unknown;

    bool isTrial() const { return data != DataValues::Unknown; }
    bool isFirstGroup() const { return group == std::array<std::uint32_t, 3>{}; }

    /// `name` tells the host's values apart. Nothing if this one stays unknown.
    std::optional<ir::Scalar> hostValue(ScalarKind kind, std::uint64_t name, std::uint32_t threads) const;
    /// `cell` counts along the source that `name` stands for.
    ir::Scalar dataValue(ScalarKind kind, std::uint64_t name, std::uint64_t cell) const;
};

} // namespace clippy::analysis
