#pragma once

#include <string>
#include <string_view>

namespace clippy::playground {

/// Answers a request of the page about `source`. Both are JSON; src/protocol.ts has their shapes.
std::string answer(std::string_view request, std::string source);

} // namespace clippy::playground
