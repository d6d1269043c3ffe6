#pragma once

#include "ir/body.hpp"

namespace clippy::analysis {

struct AssumedValue {
    ir::Value value;
    ir::Scalar number;
};

/// What a finding took for granted, beyond its threads and its cell.
struct Witness {
    /// 0 if the width plays no part.
    std::uint32_t waveWidth = 0;
    /// A width at which the same walk finds nothing there, or 0.
    std::uint32_t safeWidth = 0;
    std::array<std::uint32_t, 3> group{};
    std::vector<AssumedValue> values;
    /// Where data comes in that an index is made from, or 0.
    ir::Index data = 0;
};

} // namespace clippy::analysis
