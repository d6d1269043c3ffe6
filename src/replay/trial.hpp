#pragma once

#include "replay/guide.hpp"

namespace clippy::replay {

/// One executed instruction of a run that a grid points at.
struct Mark {
    /// How many instructions ran before it.
    std::uint64_t step = 0;
    Row::Role role = Row::Role::Fails;
    std::vector<std::uint32_t> lanes;
    LaneState state = LaneState::Fails;
    std::string remark;
};

/// One run to draw.
struct Scene {
    ir::Launch launch;
    std::string caption;
    std::vector<Mark> marks;
};

/// A fault that happened.
struct Evidence {
    std::string message;
    std::vector<Scene> scenes;
    /// The grids show these two lanes.
    std::array<std::uint32_t, 2> lanes{};
    /// If only the first of them got there, a step before which some branch split them; else 0.
    std::uint64_t partedBefore = 0;
};

/// What the observers of a trial have in common.
class Probe : public ir::LaneObserver {
public:
    Probe(const Goal& goal, Progress& progress) : goal_(goal), progress_(progress) {}

    void executed(const ir::ActiveLanes& active, Index index) final {
        progress_.note(active, index);
        const bool isSite =
            canShow(goal_.fault, active.body(), active.body()[index]) && isAtSite(active, index);
        progress_.reachedSite = progress_.reachedSite || isSite;
        inspect(active, index, isSite);
        ++step_;
    }

protected:
    virtual void inspect(const ir::ActiveLanes& active, Index index, bool isSite) = 0;

    bool isAtSite(const ir::ActiveLanes& active, Index index) const {
        return goal_.instructions.contains(&active.body()[index]);
    }
    const Goal& goal() const { return goal_; }
    Progress& progress() const { return progress_; }
    std::uint64_t step() const { return step_; }

private:
    const Goal& goal_;
    Progress& progress_;
    std::uint64_t step_ = 0;
};

/// The runs that put one world to the test.
struct Trial {
    const Subject& subject;
    const Goal& goal;
    World& world;
    Progress& progress;
    std::uint64_t mostStepsInRun = 0;
    /// How many came before it.
    std::size_t number = 0;
    std::uint64_t steps = 0;
    /// How the first run ended.
    std::optional<ir::RunSummary> first{};

    /// False if it did not finish.
    bool run(ir::Launch& launch, Probe& probe) {
        launch.mostSteps = mostStepsInRun;
        const ir::RunSummary summary = subject.interpreter().run(launch, probe);
        steps += summary.steps;
        first = first.value_or(summary);
        return summary.outcome == ir::RunOutcome::Finished;
    }
};

/// The faults that a single run shows.
std::optional<Evidence> tryOneRun(Trial& trial);
/// Two orders with two results.
std::optional<Evidence> tryOrders(Trial& trial);
/// Two widths with two results.
std::optional<Evidence> tryWidths(Trial& trial);

inline std::optional<Evidence> tryWorld(Trial& trial) {
    return trial.goal.fault == Fault::Width  ? tryWidths(trial)
           : trial.goal.fault >= Fault::Race ? tryOrders(trial)
                                             : tryOneRun(trial);
}

} // namespace clippy::replay
