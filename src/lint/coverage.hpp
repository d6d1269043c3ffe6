#pragma once

#include "findings/finding.hpp"
#include "sema/unit.hpp"

namespace clippy::lint {

struct EntryCoverage {
    /// Each is better than the one before.
    enum class Status : std::uint8_t { Skipped, Partly, Analysed };

    Place place;
    std::string name;
    Stage stage = Stage::Unknown;
    Status status = Status::Skipped;
};

std::string_view nameOf(EntryCoverage::Status status);

/// The unit's entry points. One is analysed in part if it reaches anything that did not resolve.
std::vector<EntryCoverage> coverageOf(const sema::Unit& unit);

/// Each entry point once, with the best status that any unit gave it, by file and position.
std::vector<EntryCoverage> mergeCoverage(std::vector<EntryCoverage> entries);

} // namespace clippy::lint
