#pragma once

#include "lint/planner.hpp"
#include "lint/run.hpp"

namespace clippy::lint {

struct Input {
    InputFile file;
    const Config* config = nullptr;
    /// Null if it can't be read.
    const SourceFile* source = nullptr;
    /// It was found in a folder, and its name says that it is only ever included.
    bool isHeader = false;
};

/// The files of a run, each once and in the order of their paths. It reads their configs and build files too,
/// and adds what is wrong with any of them to `result`.
std::vector<Input> collectInputs(Session& session, const RunOptions& options, const CompileCommands& commands,
                                 Planner& planner, BuildFiles& builds, RunResult& result);

/// Call it on each thread that is about to work on one of that many files.
void prepareHeap(std::size_t files);

} // namespace clippy::lint
