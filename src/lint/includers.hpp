#pragma once

#include "preprocess/lexed_file.hpp"

#include <map>
#include <set>
#include <string>
#include <vector>

namespace clippy::lint {

/// Which files on disk include which. It goes by file names in `#include` lines, so only linting one tells.
class IncludeIndex {
public:
    /// Reads the shaders in `folder`. With none to search, it reads the neighbours of `header`.
    IncludeIndex(SourceCache& cache, const std::string& header, const std::string& folder);

    /// The files that may include it, directly or not, nearest first.
    std::vector<std::string> likelyIncludersOf(const std::string& header) const;

private:
    std::set<std::string> searched_;
    std::multimap<std::string, std::string> includersByName_;
};

} // namespace clippy::lint
