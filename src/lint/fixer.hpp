#pragma once

#include "lint/run.hpp"

namespace clippy::lint {

struct FixedFile {
    std::string file;
    /// As it is shown to the user.
    std::string path;
    DecodedText before;
    std::string after;
    std::size_t fixes = 0;
};

struct FixPlan {
    std::vector<FixedFile> files;
    /// The run over the fixed text.
    RunResult remaining;
    /// The exit status that the text had before.
    int statusBefore = 0;
};

/// Applies fixes in memory until none is left. Suggestions count only with `unsafe`.
FixPlan planFixes(RunOptions options, bool unsafe);

/// Replaces the file in one step. Throws `disk::Error`, also if the file has changed since it was read.
void save(const FixedFile& fixed);

} // namespace clippy::lint
