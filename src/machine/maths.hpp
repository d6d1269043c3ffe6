#pragma once

#include "ir/body.hpp"

/// The arithmetic that a shader can ask for, as Direct3D defines it.
namespace clippy::ir {

using Scalars = std::vector<Scalar>;

/// Unlike a constant, a float outside an integer's range becomes its nearest end.
Scalar converted(Scalar value, ScalarKind kind);

/// The same bits as another kind of that size.
std::optional<Scalar> withSameBits(Scalar value, ScalarKind kind);

/// One component of what an `Op::Math` computes.
std::optional<Scalar> componentOf(const Instruction& math, std::span<const Scalar> arguments);

/// What a `Role::Pure` call gives for the components of its arguments: its result, then its `out` arguments.
/// Nothing if it is no arithmetic.
std::optional<Scalars> resultsOf(const Expr& call, std::span<const Scalar> arguments);

} // namespace clippy::ir
