#pragma once

#include <string>
#include <vector>

namespace clippy::lsp {

/// The files on disk that may include `header`, directly or not, nearest first. It goes by file names in
/// `#include` lines, so only linting one tells. With no `folder` to search, it reads the header's neighbours.
std::vector<std::string> findLikelyIncluders(const std::string& header, const std::string& folder);

} // namespace clippy::lsp
