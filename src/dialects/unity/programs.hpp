#pragma once

#include "dialects/plan.hpp"
#include "dialects/unity/shader_lab.hpp"
#include "project/project.hpp"

namespace clippy::unity {

/// The compilations that Unity makes of a file for Direct3D: one for each stage of a program block, or for
/// each kernel's defines. `block` is null for a file that is not ShaderLab.
std::vector<Plan> planPrograms(Project& project, Plan plan, const ProgramBlock* block);

} // namespace clippy::unity
