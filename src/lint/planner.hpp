#pragma once

#include "dialects/dialects.hpp"
#include "dialects/plan.hpp"
#include "lint/discovery.hpp"
#include "settings/compile_commands.hpp"

namespace clippy::lint {

/// Decides under which settings each file is linted. Safe to share between threads.
class Planner {
public:
    Planner(Project& project, const ShaderSettings& commandLine, const CompileCommands& commands)
        : project_(project), commandLine_(commandLine), commands_(commands) {}

    /// Whether its name says that it is only ever included.
    bool isHeader(const SourceFile& file);
    /// Throws `LimitExceeded`.
    FilePlans plan(const InputFile& input, const SourceFile& file, const Config& config);

private:
    Plan makePlan(const InputFile& input, const SourceFile& file, const Config& config,
                  const Variant& variant);

    Project& project_;
    const ShaderSettings& commandLine_;
    const CompileCommands& commands_;
};

} // namespace clippy::lint
