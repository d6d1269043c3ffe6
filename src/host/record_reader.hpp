#pragma once

#include "host/resolver.hpp"

namespace clippy::host {

/// Reads the members of a struct of C, C++ or C#, and lays them out. Null if it is no struct after all.
const Record* readRecord(Resolver& resolver, const Symbol& symbol, std::vector<Argument> arguments);

} // namespace clippy::host
