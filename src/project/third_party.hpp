#pragma once

#include <string>
#include <string_view>

namespace clippy {

/// The start of a relative path, up to the first folder whose name says that it holds others' code; or empty.
std::string thirdPartyFolderOf(std::string_view path);

} // namespace clippy
