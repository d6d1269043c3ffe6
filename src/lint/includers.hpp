#pragma once

#include <string>
#include <vector>

#include "preprocess/lexed_file.hpp"

namespace clippy::lint {

/// The files on disk that may include `header`, directly or not, nearest first. It goes by file names in
/// `#include` lines, so only linting one tells. With no `folder` to search, it reads the header's neighbours.
std::vector<std::string> findLikelyIncluders(SourceCache& cache, const std::string& header,
                                             const std::string& folder);

} // namespace clippy::lint
