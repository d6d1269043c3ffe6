#pragma once

#include "lint/unit_lint.hpp"

namespace clippy::lint {

/// The most permutations that are tried for one plan.
inline constexpr std::size_t mostPermutations = 64;

/// Lints the plan as it is, and then under enough other defines to turn on each keyword, and with `explores`
/// each
/// `#if` branch. Those that don't compile are left out. `plan` must outlive the results.
std::vector<UnitResult> lintPermutations(Session& session, const Plan& plan, bool explores);

Job withChoices(Job job, const Choices& choices);

} // namespace clippy::lint
