#pragma once

#include "lint/unit_lint.hpp"

#include <deque>

namespace clippy::lint {

/// The most permutations that are tried for one plan.
inline constexpr std::size_t mostPermutations = 64;

/// Lints the plan with the defines that it asks for, once a stage if its code tests for the stage. Then it
/// does so under enough other defines to turn on each keyword, and with `--explore` each `#if` branch. Those
/// that don't compile are left out. The results point to plans, which are added to `kept`.
std::vector<UnitResult> lintPlan(Session& session, Plan plan, std::deque<Plan>& kept);

/// Lints one unit of a plan.
UnitResult lintPermutation(Session& session, const Plan& plan, const Choices& choices, const sema::Unit& unit,
                           const Selection& selection = {});

/// Notes that `what` was not linted, since its file does not compile with `choices`.
void addUnreadBranch(Session& session, const Job& job, FileRange at, const std::string& what,
                     const Choices& choices, const std::string& why, UnitResult& result);

} // namespace clippy::lint
