#pragma once

#include "analysis/uniformity/shader.hpp"

namespace clippy::analysis {

/// Appends an instance for the module's first body, and one for each context in which another is called.
void analyzeUniformity(const ir::Module& module, const sema::EntryPoint& entry,
                       const AnalysisOptions& options, std::deque<BodyQueries>& queries,
                       std::deque<Instance>& instances);

} // namespace clippy::analysis
