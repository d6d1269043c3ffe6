#include "analysis/memory/scenario.hpp"

#include "analysis/memory/thread_values.hpp"

namespace clippy::analysis {

using ir::Scalar;

std::optional<Scalar> Scenario::hostValue(ScalarKind kind, std::uint64_t name, std::uint32_t threads) const {
    if (kind == ScalarKind::Bool)
        return std::nullopt;
    const auto either = [&](std::int64_t whole, double fraction) {
        return sema::isFloat(kind) ? Scalar::ofFloat(kind, fraction) : Scalar::ofInteger(kind, whole);
    };
    switch (host) {
    case HostValues::Two: return either(2, 0.25);
    case HostValues::Eight: return either(8, 0.5);
    case HostValues::GroupSize: return either(threads, 1);
    case HostValues::FarApart:
        // Two floats are too often a size and its inverse to be chosen one by one.
        if (sema::isFloat(kind) || sema::bytesOf(kind) < 4)
            return std::nullopt;
        return Scalar::ofInteger(kind, static_cast<std::int64_t>(8 + name % 1021) * 1024);
    default: return std::nullopt;
    }
}

Scalar Scenario::dataValue(ScalarKind kind, std::uint64_t name, std::uint64_t cell) const {
    // Multiples of this odd number differ in their low bits, and spread evenly over the high ones.
    constexpr std::uint64_t goldenRatio = 0x9E3779B1;
    constexpr std::uint64_t steps = 1U << 16U;
    if (data == DataValues::Small || kind == ScalarKind::Bool) {
        const std::uint64_t random = mixHash(name + static_cast<std::uint64_t>(host), cell) >> 8U;
        return sema::isFloat(kind) ? Scalar::ofFloat(kind, static_cast<double>(random % steps) / steps)
                                   : Scalar::ofInteger(kind, static_cast<std::int64_t>(random % 2));
    }
    const std::uint64_t spread = (cell + name) * goldenRatio & UINT32_MAX;
    return sema::isFloat(kind) ? Scalar::ofFloat(kind, static_cast<double>(spread % steps) + 0.5)
                               : Scalar::ofInteger(kind, static_cast<std::int64_t>(spread));
}

} // namespace clippy::analysis
