#pragma once

#include "preprocess/preprocessor.hpp"

namespace clippy {

/// As `preprocess`, but a conditional that has an arm in `forced` takes that arm, whatever its conditions
/// say. An editor reads inactive code this way.
TokenStream preprocessForcing(SourceCache& cache, const SourceFile& file, const PreprocessOptions& options,
                              std::span<const BranchId> forced, Problems& problems);

} // namespace clippy
