#pragma once

#include "lint/plan.hpp"
#include "lint/project/shader_lab.hpp"

namespace clippy::lint {

/// The compilations that Unity makes of a file for Direct3D: one for each stage of a program block, or for
/// each kernel's defines. `block` is null for a file that is not ShaderLab.
std::vector<Plan> planUnity(SourceCache& cache, Plan plan, const ProgramBlock* block);

} // namespace clippy::lint
