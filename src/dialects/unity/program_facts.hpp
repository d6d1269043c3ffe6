#pragma once

#include "dialects/plan.hpp"
#include "dialects/unity/pragmas.hpp"
#include "dialects/unity/shader_lab.hpp"
#include "rules/frame/unity_program.hpp"

namespace clippy::unity {

struct ProgramFacts {
    /// Those that Unity heeds.
    std::vector<Words> pragmas;
    rules::UnityProgram program;
};

/// Preprocesses a pass, a compute shader or a header for its pragmas. `block` is null outside ShaderLab.
ProgramFacts readProgramFacts(SourceCache& cache, const Job& job, const ProgramBlock* block);

} // namespace clippy::unity
