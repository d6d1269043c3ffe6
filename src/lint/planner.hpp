#pragma once

#include "lint/compile_commands.hpp"
#include "lint/discovery.hpp"
#include "lint/plan.hpp"
#include "lint/project/project.hpp"

namespace clippy::lint {

struct FilePlans {
    std::vector<Plan> plans;
    /// What is wrong with the file outside its HLSL.
    std::vector<Finding> findings;
};

/// Decides under which settings each file is linted. Safe to share between threads.
class Planner {
public:
    Planner(SourceCache& cache, const ShaderSettings& commandLine, const CompileCommands& commands)
        : cache_(cache), layout_(cache), commandLine_(commandLine), commands_(commands) {}

    /// Whether its name says that it is only ever included.
    bool isHeader(const SourceFile& file);
    /// Throws `LimitExceeded`.
    FilePlans plan(const InputFile& input, const SourceFile& file, const Config& config);

private:
    Plan makePlan(const InputFile& input, const SourceFile& file, const Config& config,
                  const Variant& variant);

    SourceCache& cache_;
    ProjectLayout layout_;
    const ShaderSettings& commandLine_;
    const CompileCommands& commands_;
};

} // namespace clippy::lint
