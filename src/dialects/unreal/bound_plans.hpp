#pragma once

#include "dialects/plan.hpp"
#include "project/project.hpp"

namespace clippy::unreal {

/// Adds a plan for each class of shader that the C++ binds to the file; or `plan` itself if there is none.
void addBoundPlans(Project& project, Plan plan, std::vector<Plan>& plans);

} // namespace clippy::unreal
