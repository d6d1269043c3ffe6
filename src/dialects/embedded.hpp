#pragma once

#include <string_view>

namespace clippy {

/// The text of a stand-in, by its path from this folder; or empty. The build generates it.
std::string_view embeddedStandIn(std::string_view path);

} // namespace clippy
