#pragma once

#include "analysis/shader.hpp"

namespace clippy::analysis {

/// Appends an instance for the module's first body, and one for each context in which another is called.
///
/// Everything starts out uniform, and one pass in program order narrows it; a loop is passed over again until
/// nothing in it changes. Take this loop, where `v` varies:
///
///     for (i = 0; i < 8; ++i) { A; if (v) break; B; }
///     use(i);
///
/// The first pass finds a jump out of the loop under a varying condition, and records it as an exit that
/// narrows `B`. The second starts with that exit, and so narrows `A` too. Inside, `i` agrees among the
/// threads that are still running. The `Phi` that takes it out of the loop varies, since they left at
/// different times.
void analyzeUniformity(const ir::Module& module, const sema::EntryPoint& entry,
                       const AnalysisOptions& options, std::deque<BodyQueries>& queries,
                       std::deque<Instance>& instances);

} // namespace clippy::analysis
