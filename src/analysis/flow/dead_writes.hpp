#pragma once

#include "sema/program.hpp"

namespace clippy::analysis {

/// An initializer or an assignment, no component of whose value is read on any path.
struct DeadWrite {
    const sema::Variable* variable = nullptr;
    const sema::Expr* value = nullptr;
    /// Null for an initializer.
    const sema::Expr* assignment = nullptr;
};

/// Those to a function's locals and `in` parameters, last first. It goes by the typed tree, so that a branch
/// which a constant turns off still reads what it names.
std::vector<DeadWrite> findDeadWrites(const sema::Function& function);

} // namespace clippy::analysis
