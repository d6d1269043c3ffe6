#pragma once

#include "lint/branch_solver.hpp"

namespace clippy::lsp {

/// A way to read some inactive arms. The defines bring in what else those arms count on, where any can.
struct ArmChoice {
    std::vector<BranchId> forced;
    Choices choices;

    /// Adds the way to a token in an inactive branch. False, with nothing added, if an arm here rules it out.
    bool add(const Branch& branch, std::uint32_t token, const lint::BranchSolver& solver);
};

} // namespace clippy::lsp
