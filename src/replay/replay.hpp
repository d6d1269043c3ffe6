#pragma once

#include "lint/run.hpp"

/// Looks for inputs under which a lane finding happens, and records the lanes as it does.
namespace clippy::replay {

enum class Status : std::uint8_t { Reproduced, NotReproduced, Unsupported };

std::string_view nameOf(Status status);

enum class LaneState : std::uint8_t {
    Inactive,
    Active,
    Helper,
    /// At the branch that splits the lanes.
    True,
    False,
    /// The fault happens in this lane.
    Fails,
    /// The two ends of a race.
    Reads,
    Writes,
};

struct LaneAtLine {
    LaneState state = LaneState::Inactive;
    /// Such as "`uv * 2` is (0.5, 1)".
    std::vector<std::string> values;
};

/// One pass over one line of source.
struct Row {
    enum class Role : std::uint8_t { Plain, Splits, Fails, Involved };

    /// Empty in the finding's own file.
    std::string file;
    std::uint32_t line = 0;
    std::string text;
    Role role = Role::Plain;
    std::string remark;
    /// How many rows before it were left out.
    std::size_t skipped = 0;
    /// One for each column.
    std::vector<LaneAtLine> lanes;
};

struct Column {
    /// Counts through the whole group, so a quad is four that start at a multiple of 4.
    std::uint32_t lane = 0;
    std::uint32_t wave = 0;
    /// `SV_GroupIndex` where there are groups, and else the lane.
    std::uint32_t thread = 0;
    std::string name;
};

/// One run: lines down, in the order that they ran, and the lanes that matter across.
struct Grid {
    /// Empty where there is one run.
    std::string caption;
    /// "thread" or "lane".
    std::string unit;
    std::vector<Column> columns;
    std::vector<Row> rows;
};

struct GivenInput {
    std::string name;
    std::string value;
};

struct Replay {
    Status status = Status::Unsupported;
    /// What happened, or why nothing did.
    std::string message;
    std::string entryPoint;
    std::vector<GivenInput> inputs;
    std::vector<Grid> grids;
};

struct Options {
    std::uint64_t seed = 0;
    /// 0 leaves it to the search. A shader's `[WaveSize]` comes first.
    std::uint32_t waveSize = 0;
    /// Picks the findings to replay, by index; without it, all.
    std::function<bool(std::size_t, const Finding&)> wants;
    /// Of the permutations that have a finding, those with most of these are tried first.
    std::vector<std::string> preferredDefines;
};

struct ReplayedRun {
    lint::RunResult lint;
    /// One for each finding. Nothing for one that is not about lanes, or was not wanted.
    std::vector<std::optional<Replay>> replays;
};

bool isLaneFinding(const Finding& finding);

/// Lints, then replays. The result depends on the files and the options alone.
ReplayedRun run(lint::RunOptions lintOptions, const Options& options);

} // namespace clippy::replay
