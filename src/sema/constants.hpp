#pragma once

#include "sema/program.hpp"

namespace clippy::sema {

/// Appends the components of a constant expression to `out`. False if it is not one.
bool fold(const Expr& expr, std::vector<Scalar>& out);

bool isConstant(const Expr& expr);

/// The value of a constant expression whose components are all equal.
std::optional<Scalar> foldScalar(const Expr& expr);
std::optional<std::int64_t> foldInteger(const Expr& expr);

/// Like `foldInteger`, but a `const` global that the host can set counts as its default, as in an array's
/// size.
std::optional<std::int64_t> foldSize(const Expr& expr);

/// Which of a numeric value's components becomes component `index` when it is converted.
std::uint32_t convertedFrom(const Type& from, const Type& to, std::uint32_t index);

/// Whether evaluating it may change anything.
bool hasSideEffects(const Expr& expr);

} // namespace clippy::sema
