#pragma once

#include "preprocess/token_stream.hpp"
#include "source/include_search.hpp"
#include "source/target.hpp"

namespace clippy {

struct PreprocessOptions {
    Target target;
    IncludeSearch includes;
    /// `NAME` or `NAME=VALUE`.
    std::vector<std::string> defines;
    /// Read in order before the file itself, and before `defines` apply.
    std::vector<const SourceFile*> preludes;
    /// Read after `defines` apply.
    std::vector<const SourceFile*> engineHeaders;
    /// The parts of the file that are HLSL, each up to its `last` token; empty for all of it.
    std::vector<TokenRange> segments;
    /// The names of `defines` whose values are guesses. Conditions see them; to code they are unknown names.
    std::vector<std::string> openDefines;
    /// The paths of files that are included before the first line.
    std::vector<std::string> forcedIncludes;
    /// Lets the stream leave out tokens, for a caller that reads only its pragmas and files.
    bool needsNoTokens = false;
};

/// Goes on after any error, which it adds to `problems`. Throws `LimitExceeded`.
TokenStream preprocess(SourceCache& cache, const SourceFile& file, const PreprocessOptions& options,
                       Problems& problems);

} // namespace clippy
