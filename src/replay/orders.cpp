// A race is shown by two runs that differ only in who goes first.
#include "replay/trial.hpp"

#include <fmt/core.h>

#include <tuple>

namespace clippy::replay {
namespace {

/// One thread at one cell.
struct Visit {
    const Instruction* instruction = nullptr;
    std::uint64_t step = 0;
    /// Its number in the log's cells.
    std::size_t cell = 0;
    ir::GroupId group{};
    std::uint32_t lane = 0;
    /// How many barriers have ordered this kind of memory in the group.
    std::uint32_t phase = 0;
    /// How often this thread has been at this cell by this instruction before.
    std::uint32_t repeat = 0;
    bool isSite = false;
    Datum before;
    Datum after;

    bool reads() const { return instruction->is(Op::Load); }
    bool isLike(const Visit& other) const {
        return std::tie(instruction, lane, group, repeat) ==
               std::tie(other.instruction, other.lane, other.group, other.repeat);
    }
};

/// Each visit to the variables that the sites touch, by cell.
class VisitLog final : public Probe {
public:
    VisitLog(Trial& trial, ir::Launch made) : Probe(trial.goal, trial.progress), launch(std::move(made)) {
        for (const Goal::Site& site : goal().sites)
            roots_.insert(site.body->access((*site.body)[site.index]).root);
        isComplete = trial.run(launch, *this) && !hasSeenEnough();
        trial.steps += 4 * count_;
    }

    void startedGroup(const ir::GroupId& group) override {
        group_ = group;
        phases_ = {};
        repeats_.clear();
    }

    void synchronized(ir::Fences fences) override {
        phases_[0] += fences.groupShared ? 1 : 0;
        phases_[1] += fences.device ? 1 : 0;
    }

    void accessed(const ir::ActiveLanes& active, Index index, const ir::CellVisit& visit) override {
        constexpr std::size_t mostVisits = 400'000;
        const Instruction& instruction = active.body()[index];
        const ir::Access& access = active.body().access(instruction);
        if (!roots_.contains(access.root) || (launch.groups.size() > 1 && access.space != ir::Space::Uav))
            return;
        const auto [known, isNew] = numbers_.try_emplace(visit.cell, cells.size());
        if (isNew)
            cells.emplace_back(visit.cell, std::vector<Visit>());
        const std::uint64_t key =
            ir::mixed(ir::mixed(known->second, visit.lane), std::hash<const void*>()(&instruction));
        cells[known->second].second.push_back({&instruction, step(), known->second, group_, visit.lane,
                                               phases_[access.space == ir::Space::Uav ? 1 : 0],
                                               repeats_[key]++, isAtSite(active, index), visit.before,
                                               visit.after});
        if (++count_ == mostVisits)
            endRun();
    }

    std::span<const Visit> visitsTo(const ir::Cell& cell) const {
        const auto found = numbers_.find(cell);
        return found == numbers_.end() ? std::span<const Visit>() : cells[found->second].second;
    }

    ir::Launch launch;
    bool isComplete = false;
    std::vector<std::pair<ir::Cell, std::vector<Visit>>> cells;

private:
    void inspect(const ir::ActiveLanes& /*active*/, Index /*index*/, bool /*isSite*/) override {}

    std::unordered_set<const sema::Variable*> roots_;
    std::unordered_map<ir::Cell, std::size_t, ir::CellHash> numbers_;
    std::unordered_map<std::uint64_t, std::uint32_t> repeats_;
    ir::GroupId group_{};
    std::array<std::uint32_t, 2> phases_{};
    std::size_t count_ = 0;
};

using VisitPair = std::array<const Visit*, 2>;

/// Loads may go in any order, and so may atomics of one kind.
bool conflict(const Instruction& a, const Instruction& b) {
    return a.op != b.op || a.is(Op::Store) || a.builtin() != b.builtin();
}

/// Pairs of visits that nothing orders. With several groups, only pairs from two of them.
std::vector<VisitPair> findRaces(const VisitLog& log) {
    constexpr std::size_t mostInCell = 24;
    constexpr std::size_t mostInAll = 4000;
    const bool spansGroups = log.launch.groups.size() > 1;
    std::vector<VisitPair> races;
    for (const auto& [cell, visits] : log.cells) {
        // For each instruction, its first visit and the last by another thread.
        std::vector<VisitPair> history;
        std::vector<VisitPair> found;
        for (const Visit& visit : visits) {
            if (!spansGroups && !history.empty() && history[0][0]->phase != visit.phase)
                history.clear();
            for (const VisitPair& ends : history) {
                for (const Visit* earlier : ends) {
                    if (conflict(*earlier->instruction, *visit.instruction) &&
                        (earlier->isSite || visit.isSite) &&
                        (spansGroups ? earlier->group != visit.group : earlier->lane != visit.lane))
                        found.push_back({earlier, &visit});
                }
            }
            const auto own = std::ranges::find(history, visit.instruction,
                                               [](const VisitPair& ends) { return ends[0]->instruction; });
            if (own == history.end())
                history.push_back({&visit, &visit});
            else if ((*own)[0]->lane != visit.lane && (*own)[0]->group == visit.group)
                (*own)[1] = &visit;
        }
        // A sample from start to end, so that it has threads of different waves.
        for (std::size_t at = 0; at < found.size() && races.size() < mostInAll;
             at += found.size() / mostInCell + 1)
            races.push_back(found[at]);
    }
    return races;
}

/// Looks for a race in one run whose result is another in a second run.
class Comparison {
public:
    Comparison(const Subject& subject, const VisitLog& one, const VisitLog& other)
        : subject_(subject), logs_{&one, &other} {}

    std::optional<Evidence> find() const {
        std::optional<Evidence> fallback;
        for (const VisitPair& race : findRaces(*logs_[0])) {
            const ir::Cell& cell = logs_[0]->cells[race[0]->cell].first;
            const VisitPair again = {counterpart(cell, *race[0]), counterpart(cell, *race[1])};
            const bool isTurned = !again[0] || !again[1] || again[1] < again[0];
            if (!isTurned && !logs_[1]->launch.delaysStores)
                continue;
            const std::size_t reader = race[0]->reads() ? 0 : 1;
            const bool isRead = race[reader]->reads();
            const std::optional<Datum> first =
                isRead ? race[reader]->before : lastValue(*logs_[0], cell, *race[1]);
            const std::optional<Datum> second = !isRead         ? lastValue(*logs_[1], cell, *race[1])
                                                : again[reader] ? std::optional(again[reader]->before)
                                                                : std::nullopt;
            if (!first || !second || !first->hasNumber() || !second->hasNumber())
                continue;
            // Where both are undefined, the numbers still show what the order does.
            const bool areUndefined = first->isUndefined() && second->isUndefined();
            const std::string one = areUndefined ? first->number.text() : textOf(*first);
            const std::string other = areUndefined ? second->number.text() : textOf(*second);
            if (one == other)
                continue;
            // Both ends in both runs make the clearer picture.
            if (fallback && (!again[0] || !again[1]))
                continue;
            const std::string what =
                isRead ? fmt::format("{} reads {} as", named(*race[reader]), nameOfCell(cell))
                       : fmt::format("{} ends up as", nameOfCell(cell));
            fallback = {.message = fmt::format("{} {} in one order, and as {} in another{}", what, one, other,
                                               areUndefined ? ", with 0 for what is undefined" : ""),
                        .scenes = {sceneOf(0, race, fmt::format("{} {}", what, one)),
                                   sceneOf(1, again, fmt::format("{} {}", what, other))},
                        .lanes = {race[0]->lane, race[1]->lane}};
            if (again[0] && again[1])
                break;
        }
        return fallback;
    }

private:
    const Visit* counterpart(const ir::Cell& cell, const Visit& visit) const {
        const std::span<const Visit> visits = logs_[1]->visitsTo(cell);
        const auto found =
            std::ranges::find_if(visits, [&](const Visit& other) { return other.isLike(visit); });
        return found == visits.end() ? nullptr : &*found;
    }

    /// What the cell holds at the barrier after `visit`, or when the groups have ended.
    static std::optional<Datum> lastValue(const VisitLog& log, const ir::Cell& cell, const Visit& visit) {
        std::optional<Datum> value;
        for (const Visit& other : log.isComplete ? log.visitsTo(cell) : std::span<const Visit>())
            if (!other.reads() && (log.launch.groups.size() > 1 || other.phase <= visit.phase))
                value = other.after;
        return value;
    }

    std::string named(const Visit& visit) const {
        const std::string thread = subject_.nameOfLane(logs_[0]->launch, visit.lane);
        return logs_[0]->launch.groups.size() == 1
                   ? thread
                   : fmt::format("{} of group ({}, {}, {})", thread, visit.group[0], visit.group[1],
                                 visit.group[2]);
    }

    std::string orderOf(std::size_t run) const {
        const ir::Launch& launch = logs_[run]->launch;
        const bool isLast = launch.order == ir::Order::LastWaveFirst;
        if (logs_[1]->launch.delaysStores)
            return run == 0 ? "each store is seen at once" : "a store is seen only when a fence makes it so";
        if (launch.groups.size() > 1)
            return fmt::format("group ({}, {}, {}) goes first", launch.groups[0][0], launch.groups[0][1],
                               launch.groups[0][2]);
        if (launch.order == ir::Order::Lockstep)
            return "the waves keep in step";
        return fmt::format("the {} {} goes first", isLast ? "last" : "first",
                           launch.waveSize == 1 || launch.waveSize >= launch.lanes() ? "lane" : "wave");
    }

    Scene sceneOf(std::size_t run, const VisitPair& race, const std::string& result) const {
        Scene scene{.launch = logs_[run]->launch, .caption = fmt::format("If {}, {}", orderOf(run), result)};
        for (const Visit* visit : race)
            if (visit)
                scene.marks.push_back({visit->step,
                                       visit->isSite ? Row::Role::Fails : Row::Role::Involved,
                                       {visit->lane},
                                       visit->reads() ? LaneState::Reads : LaneState::Writes,
                                       fmt::format("{} {} {}", named(*visit),
                                                   visit->reads()                      ? "reads"
                                                   : visit->instruction->is(Op::Store) ? "writes"
                                                                                       : "makes it",
                                                   textOf(visit->after))});
        return scene;
    }

    const Subject& subject_;
    std::array<const VisitLog*, 2> logs_;
};

std::optional<Evidence> tryLateStores(Trial& trial, const VisitLog& prompt) {
    ir::Launch launch = prompt.launch;
    launch.delaysStores = true;
    return Comparison(trial.subject, prompt, VisitLog(trial, launch)).find();
}

std::optional<Evidence> tryGroups(Trial& trial) {
    const VisitLog forward(trial, trial.world.launch(trial.world.waveSize, 2));
    if (findRaces(forward).empty())
        return std::nullopt;
    trial.progress.closeness = 1;
    if (trial.goal.fault == Fault::UnseenStore)
        return tryLateStores(trial, forward);
    ir::Launch launch = forward.launch;
    std::swap(launch.groups[0], launch.groups[1]);
    return Comparison(trial.subject, forward, VisitLog(trial, launch)).find();
}

} // namespace

std::optional<Evidence> tryOrders(Trial& trial) {
    const Subject& subject = trial.subject;

    if (trial.goal.fault == Fault::RaceAcrossGroups || trial.goal.fault == Fault::UnseenStore)
        return tryGroups(trial);
    // Tickets from an atomic may give each thread its own cell in one order, and not in another.
    ir::Launch usual = trial.world.launch(trial.world.waveSize);
    usual.order = trial.number % 4 == 3 ? ir::Order::LastWaveFirst : ir::Order::Lockstep;
    const VisitLog first(trial, usual);
    const std::vector<VisitPair> races = findRaces(first);
    if (races.empty())
        return std::nullopt;
    trial.progress.closeness = 1;
    // Threads that share a wave get apart in narrower waves. Without wave operations, nothing binds them at
    // all.
    for (const std::uint32_t width : {trial.world.waveSize, 16U, 8U, 4U, 1U}) {
        const auto canTurn = [&](const VisitPair& race) {
            return race[0]->lane / width != race[1]->lane / width || race[0]->step == race[1]->step;
        };
        const bool isAllowed = width == 1 ? !subject.crossesLanes() : subject.allowsWaveSize(width);
        if (!isAllowed || std::ranges::none_of(races, canTurn) ||
            (width != trial.world.waveSize && !subject.hasGroups()))
            continue;
        ir::Launch launch = trial.world.launch(width);
        launch.order = ir::Order::FirstWaveFirst;
        const VisitLog forward(trial, launch);
        launch.order = ir::Order::LastWaveFirst;
        const VisitLog backward(trial, launch);
        std::optional<Evidence> evidence = Comparison(subject, forward, backward).find();
        for (const VisitLog* inTurns : {&forward, &backward})
            if (!evidence && width == trial.world.waveSize)
                evidence = Comparison(subject, first, *inTurns).find();
        if (evidence)
            return evidence;
    }
    return tryLateStores(trial, first);
}

} // namespace clippy::replay
