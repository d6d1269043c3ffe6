#pragma once

#include <string_view>

namespace clippy::rules {

/// The text of a file of docs/rules, by its name; or empty. The build generates it.
std::string_view embeddedPage(std::string_view path);

} // namespace clippy::rules
