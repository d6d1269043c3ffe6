#pragma once

#include <string>
#include <vector>

namespace clippy::cli {

/// Expands `*`, `?` and `**`, which the shells of Windows leave to the program. A path that exists, or that
/// matches nothing, stays as it is.
std::vector<std::string> expandWildcards(const std::vector<std::string>& written, const std::string& folder);

} // namespace clippy::cli
