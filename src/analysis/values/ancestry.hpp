#pragma once

#include "analysis/values/slices.hpp"

#include <algorithm>

namespace clippy::analysis {

/// Which values are computed, at any distance, from an instruction of one kind. Unlike a walk, it takes one
/// pass over the body however many values are asked about.
class Ancestry {
public:
    /// `sources` is in order. `uses` is asked only where a loop hands such a value back.
    Ancestry(const Body& body, std::span<const Index> sources, const std::function<const Uses&()>& uses);

    bool coversAny(Values values) const {
        return !covered_.empty() &&
               std::ranges::any_of(values, [&](Value value) { return covered_[value.index()] != 0; });
    }

private:
    /// Empty if there is no source.
    std::vector<std::uint8_t> covered_;
};

} // namespace clippy::analysis
