#pragma once

#include "replay/checkup.hpp"
#include "replay/replay.hpp"

/// The formats of `replay`.
namespace clippy::report {

/// As `human`, with a grid under each finding that was replayed.
std::string humanWithLanes(const replay::ReplayedRun& run, bool color);
std::string jsonWithLanes(const replay::ReplayedRun& run);
/// One page that loads nothing and runs no script. With `only`, it holds that finding alone.
std::string lanesPage(const replay::ReplayedRun& run, std::optional<std::size_t> only = std::nullopt);
std::string checkupsJson(std::span<const replay::Checkup> checkups);

/// What all three call a lane's state.
struct LaneLook {
    char glyph;
    std::string_view name;
    std::string_view meaning;
};

LaneLook lookOf(replay::LaneState state);
/// The states that some lane has, in the order of the key.
std::vector<replay::LaneState> statesIn(const replay::Replay& replay);
/// "reproduced in `main`: ..."
std::string verdictOf(const replay::Replay& replay);
/// The rows' source, less the indent that they share.
std::vector<std::string> sourceLinesOf(const replay::Grid& grid);

} // namespace clippy::report
