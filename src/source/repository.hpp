#pragma once

#include <string>
#include <string_view>

namespace clippy {

/// The nearest folder at or above `folder` that holds `.git`, or empty.
std::string findRepository(std::string_view folder);
/// Whether a search upwards ends here: at a repository's root, or the disk's.
bool isTopFolder(std::string_view folder);

} // namespace clippy
