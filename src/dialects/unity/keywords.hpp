#pragma once

#include "dialects/plan.hpp"
#include "dialects/unity/pragmas.hpp"

namespace clippy::unity {

/// Defines the default of each line of keywords that the stage sees, and adds the others as choices.
void addKeywords(Plan& plan, const std::vector<Words>& pragmas, const UnityStage* stage);

/// `if (KEYWORD)` is valid for each keyword. One of `dynamic_branch` is a uniform, and any other is 0 where
/// it is off.
std::string declareBranchKeywords(const std::vector<Words>& pragmas);

} // namespace clippy::unity
