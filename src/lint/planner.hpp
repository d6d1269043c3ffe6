#pragma once

#include "dialects/dialects.hpp"
#include "dialects/plan.hpp"
#include "lint/discovery.hpp"
#include "project/own_build/build_files.hpp"
#include "settings/compile_commands.hpp"

namespace clippy::lint {

/// Decides under which settings each file is linted. Safe to share between threads.
class Planner {
public:
    Planner(Project& project, const ShaderSettings& commandLine, const CompileCommands& commands,
            const BuildFiles& builds)
        : project_(project), commandLine_(commandLine), commands_(commands), builds_(builds) {}

    /// Whether its name says that it is only ever included.
    bool isHeader(const SourceFile& file);
    /// Throws `LimitExceeded`.
    FilePlans plan(const InputFile& input, const SourceFile& file, const Config& config);

private:
    Plan makePlan(const InputFile& input, const SourceFile& file, const Config& config,
                  const Variant& variant, bool isFromBuild);

    Project& project_;
    const ShaderSettings& commandLine_;
    const CompileCommands& commands_;
    const BuildFiles& builds_;
};

} // namespace clippy::lint
