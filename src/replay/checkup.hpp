#pragma once

#include "lint/run.hpp"

namespace clippy::replay {

/// An entry point that was run with no finding to look for. This measures the interpreter and its checks.
struct Checkup {
    std::string file;
    std::string entryPoint;
    Stage stage = Stage::Unknown;
    /// Why no run got to the end with every value known; empty if one did.
    std::string failure;
    /// Each check that tripped, with what it saw.
    std::vector<std::pair<std::string, std::string>> trips;
};

/// Runs each entry point of a unit. With `tripsChecks`, it also looks for each kind of fault everywhere.
std::vector<Checkup> checkUp(const sema::Unit& unit, std::uint64_t seed, bool tripsChecks);

} // namespace clippy::replay
