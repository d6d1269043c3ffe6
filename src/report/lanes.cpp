#include "report/lanes.hpp"

#include "report/formats.hpp"
#include "report/json_text.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <set>
#include <utility>

namespace clippy::report {
namespace {

using replay::LaneState;
using replay::Row;

std::string painted(bool color, std::string_view style, const std::string& text) {
    return color && !style.empty() ? fmt::format("\x1b[{}m{}\x1b[0m", style, text) : text;
}

class GridPrinter {
public:
    GridPrinter(const replay::Grid& grid, bool color) : grid_(grid), color_(color) {
        std::size_t next = 0;
        for (std::size_t at = 0; at < grid.columns.size(); ++at) {
            const std::uint32_t lane = grid.columns[at].lane;
            // Room for the bar before a wave, or the sign of a gap.
            next += at == 0 || lane % 4 != 0 ? 0U : startsPart(at) ? 3U : 1U;
            offsets_.push_back(next++);
        }
        width_ = next;
        for (const Row& row : grid.rows)
            gutter_ = std::max(gutter_, labelOf(row).size());
    }

    std::string print() const {
        std::string out = grid_.caption.empty() ? "" : "    " + printable(grid_.caption) + ":\n";
        std::string waves;
        std::string threads;
        for (std::size_t at = 0; at < grid_.columns.size(); ++at) {
            if (at == 0 || startsPart(at))
                waves = fmt::format("{:<{}}{}", waves, offsets_[at], grid_.columns[at].wave);
            if (grid_.columns[at].lane % 4 == 0)
                threads = fmt::format("{:<{}}{}", threads, offsets_[at], grid_.columns[at].thread);
        }
        out += margin("wave") + waves + "\n" + margin(grid_.unit) + threads + "\n";
        const std::vector<std::string> lines = sourceLinesOf(grid_);
        for (std::size_t at = 0; at < lines.size(); ++at) {
            const Row& row = grid_.rows[at];
            if (row.skipped != 0)
                out += margin("") + painted(color_, "2", fmt::format("({})", counted(row.skipped, "line"))) +
                       "\n";
            out += margin(labelOf(row)) + lanesOf(row) + "  " + lines[at] + "\n";
            if (!row.remark.empty())
                out += margin("") +
                       std::string(width_ + 2 + std::min(lines[at].find_first_not_of(' '), lines[at].size()),
                                   ' ') +
                       painted(color_, row.role == Row::Role::Fails ? "1;31" : "1;33",
                               "^ " + printable(row.remark)) +
                       "\n";
        }
        return out;
    }

private:
    static std::string labelOf(const Row& row) {
        return row.file.empty() ? std::to_string(row.line)
                                : fmt::format("{}:{}", printable(row.file), row.line);
    }
    bool followsGap(std::size_t at) const { return grid_.columns[at - 1].lane + 1 != grid_.columns[at].lane; }
    bool startsPart(std::size_t at) const {
        return followsGap(at) || grid_.columns[at - 1].wave != grid_.columns[at].wave;
    }
    std::string margin(std::string_view label) const {
        return painted(color_, "34", fmt::format("    {:>{}} |", label, gutter_)) + " ";
    }

    std::string lanesOf(const Row& row) const {
        constexpr std::string_view styles[] = {"2", "32", "36", "1;33", "33", "1;31", "1;35", "1;31"};
        std::string out;
        for (std::size_t at = 0; at < row.lanes.size(); ++at) {
            if (at != 0 && grid_.columns[at].lane % 4 == 0)
                out += followsGap(at) ? " ~ " : startsPart(at) ? " | " : " ";
            const LaneState state = row.lanes[at].state;
            out +=
                painted(color_, styles[static_cast<std::size_t>(state)], std::string(1, lookOf(state).glyph));
        }
        return out;
    }

    const replay::Grid& grid_;
    bool color_;
    std::vector<std::size_t> offsets_;
    std::size_t width_ = 0;
    std::size_t gutter_ = std::string_view("thread").size();
};

std::string linesOfReplay(const replay::Replay& replay, bool color) {
    constexpr std::size_t mostInputs = 10;
    std::string out =
        fmt::format("  {} {}\n", painted(color, "1;35", "replay:"), printable(verdictOf(replay)));
    if (replay.grids.empty())
        return out;
    for (const replay::Grid& grid : replay.grids)
        out += GridPrinter(grid, color).print();
    std::vector<std::string> key;
    for (const LaneState state : statesIn(replay))
        key.push_back(fmt::format("{} {}", lookOf(state).glyph, lookOf(state).meaning));
    out += "    key:    " + join(key, "   ") + "\n";
    // The last are the group and the wave size, and the nearest to the fault come just before.
    const std::size_t shown = std::min(replay.inputs.size(), mostInputs);
    std::string_view label = "inputs:";
    for (const replay::GivenInput& input : std::span(replay.inputs).last(shown))
        out +=
            fmt::format("    {:<7} {} = {}\n", std::exchange(label, ""), printable(input.name), input.value);
    if (shown < replay.inputs.size())
        out +=
            fmt::format("            and {} more, which --format=html lists\n", replay.inputs.size() - shown);
    return out;
}

Json gridAsJson(const replay::Grid& grid) {
    constexpr std::string_view roles[] = {"plain", "splits", "fails", "involved"};
    Json columns = Json::array();
    for (const replay::Column& column : grid.columns)
        columns.push_back({{"thread", column.thread}, {"quad", column.lane / 4}, {"wave", column.wave}});
    Json rows = Json::array();
    for (const Row& row : grid.rows) {
        std::string lanes;
        for (const replay::LaneAtLine& lane : row.lanes)
            lanes += lookOf(lane.state).glyph;
        rows.push_back({{"file", row.file.empty() ? Json() : Json(row.file)},
                        {"line", row.line},
                        {"role", roles[static_cast<std::size_t>(row.role)]},
                        {"lanes", lanes},
                        {"remark", row.remark}});
    }
    return {{"caption", grid.caption}, {"columns", columns}, {"rows", rows}};
}

} // namespace

LaneLook lookOf(LaneState state) {
    constexpr LaneLook looks[] = {{'.', "inactive", "inactive"},     {'#', "active", "active"},
                                  {'h', "helper", "helper"},         {'T', "true", "condition true"},
                                  {'F', "false", "condition false"}, {'!', "fails", "goes wrong"},
                                  {'R', "reads", "reads the cell"},  {'W', "writes", "writes the cell"}};
    return looks[static_cast<std::size_t>(state)];
}

std::vector<LaneState> statesIn(const replay::Replay& replay) {
    std::set<LaneState> states;
    for (const replay::Grid& grid : replay.grids)
        for (const Row& row : grid.rows)
            for (const replay::LaneAtLine& lane : row.lanes)
                states.insert(lane.state);
    return {states.begin(), states.end()};
}

std::string verdictOf(const replay::Replay& replay) {
    constexpr std::string_view verdicts[] = {"reproduced", "not reproduced", "unsupported"};
    return fmt::format("{}{}: {}", verdicts[static_cast<std::size_t>(replay.status)],
                       replay.entryPoint.empty() ? "" : fmt::format(" in `{}`", replay.entryPoint),
                       replay.message);
}

std::vector<std::string> sourceLinesOf(const replay::Grid& grid) {
    std::vector<std::string> lines;
    std::size_t indent = std::string::npos;
    for (const Row& row : grid.rows)
        indent = std::min(indent, lines.emplace_back(printable(row.text)).find_first_not_of(' '));
    for (std::string& line : lines)
        line.erase(0, indent);
    return lines;
}

std::string humanWithLanes(const replay::ReplayedRun& run, bool color) {
    std::array<std::size_t, 3> counts{};
    for (const std::optional<replay::Replay>& replay : run.replays)
        if (replay)
            ++counts[static_cast<std::size_t>(replay->status)];
    const std::string findings = human(run.lint, color, [&](std::size_t index) {
        const std::optional<replay::Replay>& replay = run.replays[index];
        return replay ? linesOfReplay(*replay, color) : "";
    });
    const std::size_t total = counts[0] + counts[1] + counts[2];
    if (total == 0)
        return findings.empty() ? "" : findings + "no lane finding to replay\n";
    return findings + fmt::format("replayed {}: {} reproduced, {} not reproduced, {} unsupported\n",
                                  counted(total, "lane finding"), counts[0], counts[1], counts[2]);
}

std::string jsonWithLanes(const replay::ReplayedRun& run) {
    const replay::Replay notAboutLanes{.message = "the finding is not about lanes"};
    Json findings = findingsAsJson(run.lint.findings);
    for (std::size_t index = 0; index < findings.size(); ++index) {
        const std::optional<replay::Replay>& made = run.replays[index];
        const replay::Replay& replay = made ? *made : notAboutLanes;
        Json inputs = Json::array();
        for (const replay::GivenInput& input : replay.inputs)
            inputs.push_back({{"name", input.name}, {"value", input.value}});
        Json grids = Json::array();
        for (const replay::Grid& grid : replay.grids)
            grids.push_back(gridAsJson(grid));
        findings[index]["replay"] = {
            {"status", nameOf(replay.status)},
            {"lane_finding", made.has_value()},
            {"message", replay.message},
            {"entry_point", replay.entryPoint.empty() ? Json() : Json(replay.entryPoint)},
            {"inputs", inputs},
            {"runs", grids}};
    }
    return toText(findings);
}

std::string checkupsJson(std::span<const replay::Checkup> checkups) {
    Json list = Json::array();
    for (const replay::Checkup& checkup : checkups) {
        Json trips = Json::object();
        for (const auto& [check, message] : checkup.trips)
            trips[check] = message;
        list.push_back({{"file", checkup.file},
                        {"entry_point", checkup.entryPoint},
                        {"stage", stageName(checkup.stage)},
                        {"failure", checkup.failure},
                        {"trips", trips}});
    }
    return toText(list);
}

} // namespace clippy::report
