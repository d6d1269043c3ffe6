#pragma once

#include "ir/body.hpp"

#include <functional>
#include <string>

namespace clippy::ir {

/// Lists a body for the linter's developers, an instruction a line. `annotate` gives the comment on each.
std::string print(const Body& body, const std::function<std::string(Index)>& annotate);

} // namespace clippy::ir
