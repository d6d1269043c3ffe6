// The race search walks one group through the code that decides its addresses, and remembers who last touched
// each cell. Take a group of 64:
//
//     tile[t] = Load(t);
//     sum = tile[t ^ 1];
//
// `WalkPlan` keeps the two accesses and the integers behind their indices, and drops the rest. `GroupWalk`
// works out `t` and `t ^ 1` for all 64 threads at once. At the store, `AccessTracker` notes in each cell's
// history its thread and how many barriers have run. At the load, thread 0 comes to cell 1, which thread 1
// stored under the same count. That is a race, and the two threads and the cell are its witness.
//
// With `tile[Load(t) & 63]` in place of `tile[t ^ 1]`, the first walks leave that address open. A trial then
// walks again with numbers chosen for the data, or for the host's values. Further walks take other wave
// widths and other groups, where the first ones showed that those matter.

#include "analysis/memory/access_tracker.hpp"
#include "analysis/memory/targets.hpp"

namespace clippy::analysis {
namespace {

class Search {
public:
    Search(const Instance& instance, std::vector<Index> targets)
        : instance_(instance), targets_(std::move(targets)), widths_(expectedWaveWidths(instance.entry)),
          axes_(groupAxesOf(instance)),
          // A long kernel may take longer, but only in proportion.
          allowance_(2'000'000 +
                     16 * std::ssize(targets_) * static_cast<std::int64_t>(instance.entry.threads())) {
        if (widths_.empty())
            widths_.push_back(usual_.waveWidth);
        usual_.waveWidth = std::clamp(usual_.waveWidth, widths_.front(), widths_.back());
        // In a wave that the group does not fill, too much is unusual.
        std::erase_if(widths_, [&](std::uint32_t width) {
            return width == usual_.waveWidth || width > std::bit_ceil(instance.entry.threads());
        });
    }

    MemoryFindings run() {
        const WalkPlan plan(instance_, targets_);
        const Series first = walk(plan, targets_, usual_);
        if (first.premises.has(Premise::WaveWidth) || !first.laneReads.empty())
            walkOtherWidths(plan, first);
        if (hasClamp(plan))
            walk(plan, targets_, with(HostValues::AtClamps, DataValues::Unknown));
        if (first.premises.has(Premise::GroupId) && !axes_.empty()) {
            Scenario interior = usual_;
            for (const std::uint32_t axis : axes_)
                interior.group[axis] = 2;
            walk(plan, targets_, interior);
        }
        tryNumbers(ir::Space::GroupShared,
                   {with(HostValues::Eight, DataValues::Small), with(HostValues::Two, DataValues::Distinct),
                    with(HostValues::GroupSize, DataValues::Small)});
        tryNumbers(ir::Space::Uav, {with(HostValues::FarApart, DataValues::Small),
                                    with(HostValues::FarApart, DataValues::Distinct)});
        // A trial's witness is the better one.
        for (Race& race : atAnyCell_)
            if (reported_.insert(race.later.at).second)
                findings_.races.push_back(std::move(race));
        return std::move(findings_);
    }

private:
    /// What the walks of one scenario showed, beside their findings.
    struct Series {
        Premises premises;
        std::map<Index, MissingLane> laneReads;
        std::map<Index, Race> overlappingSums;
        std::set<Index> raced;
    };

    Scenario with(HostValues host, DataValues data) const {
        return {.waveWidth = usual_.waveWidth, .host = host, .data = data};
    }

    bool hasClamp(const WalkPlan& plan) const {
        return std::ranges::any_of(std::array{Builtin::Min, Builtin::Clamp}, [&](Builtin id) {
            return std::ranges::any_of(instance_.all(id), [&](Index clamp) {
                return plan.widthOf(clamp) != 0 && clampedTo(instance_, clamp);
            });
        });
    }

    /// Whether two groups could meet at a UAV's cell other than by data.
    bool mayMeetOtherGroups(std::span<const Index> targets) const {
        const Body& body = instance_.body;
        return !axes_.empty() && runsAsManyGroups(instance_) &&
               std::ranges::any_of(targets, [&](Index index) {
                   const Instruction& access = body[index];
                   return access.accessesMemory() && body.access(access).space == ir::Space::Uav &&
                          (access.is(Op::Load) ||
                           (access.is(Op::Store) &&
                            !instance_.queries.dependsOn<holdsGroupId>(body.indicesOf(access))));
               });
    }

    /// Walks the scenario once for each way of guessing, as far as its budget goes.
    Series walk(const WalkPlan& plan, std::span<const Index> targets, const Scenario& scenario,
                bool reports = true) {
        const bool isFirst = std::exchange(isFirst_, false);
        const bool takesNeighbours =
            (isFirst || scenario.host == HostValues::FarApart) && mayMeetOtherGroups(targets);
        // A sort ranks all its keys before it scatters the first, so the first trial needs more than a walk.
        std::int64_t budget = scenario.host == HostValues::Eight ? 2 * allowance_
                              : isFirst                          ? allowance_
                                                                 : allowance_ / 2;
        const AccessTracker::Targets tracked(instance_.body, targets);
        Series series;
        Guesses guesses;
        std::set<Index> unreached(targets.begin(), targets.end());
        do {
            Assumptions assumptions;
            const GroupWalk::Setting setting{.instance = instance_,
                                             .plan = plan,
                                             .guesses = guesses,
                                             .assumptions = assumptions,
                                             .budget = budget};
            const auto run = [&](const Scenario& world, AccessTracker& tracker) {
                GroupWalk group(setting, world);
                group.run(tracker);
                Observations seen = tracker.finish();
                for (const Index target : seen.reached)
                    unreached.erase(target);
                if (group.branchedOnGroupId())
                    seen.premises |= {Premise::GroupId};
                return seen;
            };
            AccessTracker tracker(instance_, tracked, budget);
            take(run(scenario, tracker), scenario, reports, series);
            for (std::size_t at = 0; takesNeighbours && at < axes_.size() && at < 2; ++at) {
                Scenario next = scenario;
                next.group[axes_[at]] = 1;
                AccessTracker neighbour(instance_, tracked, budget, &tracker);
                for (Race& race : run(next, neighbour).findings.acrossGroups)
                    if (reports && acrossGroups_.insert(std::minmax(race.earlier.at, race.later.at)).second)
                        findings_.acrossGroups.push_back(std::move(race));
            }
        } while (budget > 0 && guesses.advance(instance_.body, unreached));
        return series;
    }

    void take(Observations seen, const Scenario& scenario, bool reports, Series& series) {
        series.premises |= seen.premises;
        for (const auto& [index, read] : seen.laneReads)
            if (MissingLane& highest = series.laneReads[index]; read.lane >= highest.lane)
                highest = read;
        for (Race& race : seen.overlappingSums)
            series.overlappingSums.try_emplace(race.later.at, std::move(race));
        for (const Race& race : seen.findings.races)
            series.raced.insert(race.later.at);
        if (!reports)
            return;
        if (!scenario.isTrial())
            open_.merge(seen.open);
        std::ranges::move(seen.atAnyCell, std::back_inserter(atAnyCell_));
        const auto stateWidths = [&](Witness& witness) {
            if (scenario.waveWidth != usual_.waveWidth)
                std::tie(witness.waveWidth, witness.safeWidth) =
                    std::pair(scenario.waveWidth, usual_.waveWidth);
        };
        for (const auto list : {&MemoryFindings::races, &MemoryFindings::collisions}) {
            for (Race& race : seen.findings.*list) {
                // What needs no numbers is for the walks that leave them open to find.
                const bool isOwn =
                    !scenario.isTrial() || open_.contains(race.earlier.at) || open_.contains(race.later.at);
                stateWidths(race.witness);
                if (isOwn && reported_.insert(race.later.at).second)
                    (findings_.*list).push_back(std::move(race));
            }
        }
        for (BlankRead& blank : seen.findings.blankReads) {
            stateWidths(blank.witness);
            if (reported_.insert(blank.read.at).second)
                findings_.blankReads.push_back(std::move(blank));
        }
        findings_.bankLoads.merge(seen.findings.bankLoads);
        for (auto& [index, extent] : seen.findings.extents) {
            const auto leaves = [&,
                                 length = instance_.body[index].arrayLength()](const IndexExtent& indices) {
                return indices.lowest < 0 || indices.highest >= length;
            };
            if (IndexExtent& kept = findings_.extents[index];
                !leaves(kept) && (leaves(extent) || extent.highest > kept.highest))
                kept = std::move(extent);
        }
    }

    void walkOtherWidths(const WalkPlan& plan, const Series& usual) {
        std::map<std::uint32_t, Series> byWidth = {{usual_.waveWidth, usual}};
        for (const std::uint32_t width : widths_)
            byWidth[width] = walk(plan, targets_, {.waveWidth = width});
        for (Race& race : findings_.races)
            for (const auto& [width, series] : byWidth)
                if (race.witness.waveWidth != 0 && race.witness.safeWidth == 0 &&
                    !series.raced.contains(race.later.at))
                    race.witness.safeWidth = width;
        // A read that leaves every wave, as at the end of a shuffle, is one whose result the shader ignores.
        std::map<Index, MissingLane> missing;
        for (const auto& [width, series] : byWidth) {
            for (const auto& [index, read] : series.laneReads) {
                if (read.lane >= width)
                    missing.insert_or_assign(index, read);
                else if (auto found = missing.extract(index); found && isAlwaysUsed(instance_, index))
                    findings_.missingLanes.emplace_back(std::move(found.mapped())).witness.safeWidth = width;
            }
        }
    }

    void tryNumbers(ir::Space space, std::initializer_list<Scenario> scenarios) {
        const std::vector<Index> tried = worthTrying(instance_, space, open_);
        if (tried.empty())
            return;
        const std::vector<Index> targets = targetsOfTrial(instance_, targets_, tried);
        const WalkPlan plan(instance_, targets, tried);
        Premises premises;
        for (const Scenario& scenario : scenarios) {
            if (scenario.host == HostValues::GroupSize && !premises.has(Premise::TriedHost))
                continue;
            const Series series = walk(plan, targets, scenario);
            premises |= series.premises;
            if (scenario.data == DataValues::Small)
                blameWaveWidth(plan, targets, scenario, series);
        }
        // Kernels often have a path of their own for narrow waves.
        if (Scenario narrow = *scenarios.begin();
            premises.has(Premise::WaveWidth) && !widths_.empty() && widths_.front() < narrow.waveWidth) {
            narrow.waveWidth = widths_.front();
            walk(plan, targets, narrow);
        }
    }

    /// Stores that meet in several waves, and not where the whole group is one, take a wave for the group.
    void blameWaveWidth(const WalkPlan& plan, std::span<const Index> targets, Scenario scenario,
                        const Series& series) {
        if (series.overlappingSums.empty() || instance_.entry.threads() <= scenario.waveWidth)
            return;
        scenario.waveWidth = static_cast<std::uint32_t>(std::bit_ceil(instance_.entry.threads()));
        const Series asOneWave = walk(plan, targets, scenario, false);
        for (const auto& [index, race] : series.overlappingSums)
            if (!asOneWave.overlappingSums.contains(index) &&
                isPlacedByWavePrefix(instance_, instance_.body[index]) && reported_.insert(index).second)
                findings_.collisions.emplace_back(race).witness.safeWidth = scenario.waveWidth;
    }

    const Instance& instance_;
    std::vector<Index> targets_;
    Scenario usual_;
    /// The others that the entry point allows.
    std::vector<std::uint32_t> widths_;
    std::vector<std::uint32_t> axes_;
    std::int64_t allowance_;
    bool isFirst_ = true;
    MemoryFindings findings_;
    std::set<Index> reported_;
    std::set<std::pair<Index, Index>> acrossGroups_;
    std::set<Index> open_;
    std::vector<Race> atAnyCell_;
};

} // namespace

MemoryFindings analyzeMemory(const Instance& instance) {
    std::vector<Index> targets = instance.caller ? std::vector<Index>() : targetsOf(instance);
    return targets.empty() ? MemoryFindings() : Search(instance, std::move(targets)).run();
}

} // namespace clippy::analysis
