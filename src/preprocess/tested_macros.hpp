#pragma once

#include "preprocess/expander.hpp"
#include "preprocess/token_stream.hpp"

namespace clippy {

/// The names in the conditions from the directive `conditional` to `branch`, and in their macros' bodies.
std::vector<TestedMacro> findTestedMacros(const LexedFile& file, std::uint32_t conditional,
                                          std::uint32_t branch, const Expander& expander, SourceCache& cache);

} // namespace clippy
