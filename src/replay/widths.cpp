// A built-in wave width is shown by two runs that differ only in the width.
#include "replay/trial.hpp"

#include <fmt/core.h>

#include <cmath>

namespace clippy::replay {
namespace {

/// What a run leaves behind, and what its sites read from other lanes.
class ResultLog final : public Probe {
public:
    struct Result {
        std::uint64_t step = 0;
        std::uint32_t lane = 0;
        Datum value;
    };

    ResultLog(Trial& trial, std::uint32_t width)
        : Probe(trial.goal, trial.progress), launch(trial.world.launch(width)) {
        isComplete = trial.run(launch, *this);
    }

    void accessed(const ir::ActiveLanes& active, Index index, const ir::CellVisit& visit) override {
        const Instruction& instruction = active.body()[index];
        if (instruction.is(Op::Load) || active.body().access(instruction).space == ir::Space::GroupShared)
            return;
        if (stored.insert_or_assign(visit.cell, Result{step(), visit.lane, visit.after}).second)
            cells.push_back(visit.cell);
    }

    ir::Launch launch;
    bool isComplete = false;
    std::optional<std::uint64_t> siteStep;
    /// Those in `stored`, as they were first written.
    std::vector<ir::Cell> cells;
    std::unordered_map<ir::Cell, Result, ir::CellHash> stored;
    /// Each lane's reads of another lane at a site, in order.
    std::map<std::uint32_t, std::vector<Result>> laneReads;

private:
    void inspect(const ir::ActiveLanes& active, Index index, bool isSite) override {
        if (!isSite)
            return;
        siteStep = siteStep.value_or(step());
        const Instruction& instruction = active.body()[index];
        for (const std::uint32_t lane :
             instruction.is(Builtin::WaveReadLaneAt) ? active.lanes() : std::span<const std::uint32_t>())
            laneReads[lane].push_back({step(), lane, active.read(Value(index), lane)});
    }
};

using Results = std::array<const ResultLog::Result*, 2>;

Evidence evidenceOfWidths(const std::array<const ResultLog*, 2>& logs, const Results& results,
                          const std::string& what) {
    const auto text = [&](std::size_t run) {
        return results[run] ? textOf(results[run]->value) : "not written";
    };
    Evidence evidence{.message =
                          fmt::format("{} is {} with waves of {} lanes, and {} with waves of {}", what,
                                      text(0), logs[0]->launch.waveSize, text(1), logs[1]->launch.waveSize)};
    for (const std::size_t run : {0U, 1U}) {
        const ResultLog& log = *logs[run];
        Scene& scene =
            evidence.scenes.emplace_back(Scene{.launch = log.launch,
                                               .caption = fmt::format("With waves of {} lanes, {} is {}",
                                                                      log.launch.waveSize, what, text(run))});
        if (results[run])
            scene.marks.push_back(
                {results[run]->step, Row::Role::Fails, {results[run]->lane}, LaneState::Fails, text(run)});
        if (log.siteStep && (!results[run] || results[run]->step != *log.siteStep))
            scene.marks.push_back(
                {.step = *log.siteStep, .role = Row::Role::Involved, .remark = "the width is built in here"});
        evidence.lanes[run] = (results[run] ? results[run] : results[1 - run])->lane;
    }
    return evidence;
}

std::optional<Evidence> compareWidths(const Subject& subject, const std::array<const ResultLog*, 2>& logs) {
    for (const auto& [lane, reads] : logs[0]->laneReads) {
        const auto others = logs[1]->laneReads.find(lane);
        for (std::size_t at = 0;
             others != logs[1]->laneReads.end() && at < std::min(reads.size(), others->second.size()); ++at)
            if (const ResultLog::Result& other = others->second[at];
                reads[at].value.hasNumber() && other.value.hasNumber() &&
                reads[at].value.state != other.value.state)
                return evidenceOfWidths(
                    logs, {&reads[at], &other},
                    fmt::format("what {} reads", subject.nameOfLane(logs[0]->launch, lane)));
    }
    if (!logs[0]->laneReads.empty() && !logs[1]->laneReads.empty())
        return std::nullopt;
    // A stage with no groups has more lanes in the wider run, and so more results.
    if (!logs[0]->isComplete || !logs[1]->isComplete || !subject.hasGroups())
        return std::nullopt;
    for (const ResultLog* log : logs) {
        for (const ir::Cell& cell : log->cells) {
            Results results{};
            for (const std::size_t run : {0U, 1U})
                if (const auto found = logs[run]->stored.find(cell); found != logs[run]->stored.end())
                    results[run] = &found->second;
            const auto isRun = [](const ResultLog::Result* result) {
                return !result || result->value.hasNumber();
            };
            if (!std::ranges::all_of(results, isRun))
                continue;
            // Sums of floats differ a little with their order, in code that is right too.
            const bool isAlike =
                results[0] && results[1] && results[0]->value.state == results[1]->value.state &&
                (textOf(results[0]->value) == textOf(results[1]->value) ||
                 (sema::isFloat(results[0]->value.number.kind()) &&
                  std::abs(results[0]->value.number.real() - results[1]->value.number.real()) <
                      1e-3 * std::abs(results[0]->value.number.real())));
            if (!isAlike)
                return evidenceOfWidths(logs, results, nameOfCell(cell));
        }
    }
    return std::nullopt;
}

} // namespace

std::optional<Evidence> tryWidths(Trial& trial) {
    const ResultLog usual(trial, trial.world.waveSize);
    if (!usual.isComplete && usual.laneReads.empty())
        return std::nullopt;
    std::vector<std::uint32_t> widths = {32, 64, 16, 8, 128, 4};
    std::erase_if(widths, [&](std::uint32_t width) {
        return width == trial.world.waveSize || !trial.subject.allowsWaveSize(width);
    });
    // The rarer widths get a turn in every third trial.
    widths.resize(std::min<std::size_t>(widths.size(), trial.number % 3 == 2 ? widths.size() : 2));
    for (const std::uint32_t width : widths) {
        const ResultLog other(trial, width);
        if (!usual.siteStep && !other.siteStep)
            continue;
        if (std::optional<Evidence> evidence = compareWidths(trial.subject, {&usual, &other}))
            return evidence;
    }
    return std::nullopt;
}

} // namespace clippy::replay
