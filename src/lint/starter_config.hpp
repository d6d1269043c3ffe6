#pragma once

#include <string>

namespace clippy::lint {

/// Writes a config for the project in `folder`, and returns its path. Throws `UsageError` if there is one.
std::string writeStarterConfig(const std::string& folder);

} // namespace clippy::lint
