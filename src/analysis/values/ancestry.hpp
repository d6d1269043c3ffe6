#pragma once

#include "analysis/values/slices.hpp"

namespace clippy::analysis {

/// Which values are computed, at any distance, from an instruction of one kind. Unlike a walk, it takes one
/// pass over the body however many values are asked about.
class Ancestry {
public:
    using Test = bool (*)(const Body&, const Instruction&);

    Ancestry(const Body& body, const Uses& uses, Test isSource);

    bool coversAny(Values values) const;

private:
    std::vector<bool> covered_;
};

} // namespace clippy::analysis
