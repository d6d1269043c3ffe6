#pragma once

#include "analysis/values/slices.hpp"

#include <unordered_map>

namespace clippy::analysis {

/// The integers that follow from a thread's place in its group alone, worked out for each thread.
class ThreadTable {
public:
    /// Lanes are dealt to waves of `waveWidth` in order. With 0, nothing is known of waves.
    ThreadTable(const Body& body, const sema::EntryPoint& entry, std::uint32_t waveWidth)
        : body_(body), entry_(entry), waveWidth_(waveWidth) {}

    /// By flat index; empty if the value depends on anything else. Outside a group, the threads are one
    /// wave's.
    std::span<const std::int64_t> of(Value value) { return find(value, deepest); }

private:
    static constexpr int deepest = 24;

    std::span<const std::int64_t> find(Value value, int depth);
    std::optional<std::int64_t> compute(const Instruction& instruction,
                                        std::span<const std::span<const std::int64_t>> operands,
                                        std::uint32_t thread) const;

    const Body& body_;
    const sema::EntryPoint& entry_;
    std::uint32_t waveWidth_;
    std::unordered_map<Index, std::vector<std::int64_t>> known_;
};

} // namespace clippy::analysis
