#include "replay/trial.hpp"

#include <fmt/core.h>

#include <cmath>

namespace clippy::replay {
namespace {

using Lanes = std::vector<std::uint32_t>;

/// Ends the run at the first fault, or once no site can run again.
class FaultProbe final : public Probe {
public:
    FaultProbe(const Trial& trial, const ir::Launch& launch)
        : Probe(trial.goal, trial.progress), subject_(trial.subject), launch_(launch),
          isLate_(trial.number >= 16) {
        const Body& main = subject_.module().bodies.front();
        for (const Goal::Site& site : goal().sites) {
            Index last = site.index;
            for (Index loop = site.body->loopOf(site.index); loop != 0; loop = site.body->loopOf(loop))
                last = site.body->endOf(loop);
            lastSite_ = site.body != &main || goal().fault == Fault::HelperInGradient
                            ? UINT32_MAX
                            : std::max(lastSite_, last);
        }
    }

    void accessed(const ir::ActiveLanes& active, Index index, const ir::CellVisit& visit) override {
        if (goal().fault == Fault::BlankRead && visit.isBlank && isAtSite(active, index))
            blanks_.push_back(visit);
    }

    std::optional<Evidence> evidence;

private:
    void inspect(const ir::ActiveLanes& active, Index index, bool isSite) override {
        const Instruction& instruction = active.body()[index];
        active_ = &active;

        if (instruction.is(Op::Intrinsic) && instruction.source->intrinsic->name == "GetDimensions")
            measured_.insert(active.body().resourceOf(active.body().operand(instruction, 0)));
        if (leftOutHelpers_ && goal().fault == Fault::HelperInGradient &&
            canShow(Fault::PartialQuad, active.body(), instruction))
            checkGradientOfHelpers(instruction);
        if (leftOutHelpers_ && goal().fault == Fault::HelperInWave && instruction.is(Op::If))
            checkBranchOfHelpers(instruction);
        if (isSite && (goal().fault == Fault::Descriptor || goal().fault == Fault::PastEnd))
            for (const Value operand : instruction.is(Op::Subscript) || instruction.is(Op::Intrinsic)
                                           ? active.body().operands(instruction)
                                           : active.body().indicesOf(instruction))
                progress().lackedIndex |= !active.read(operand, active.lanes()[0]).hasNumber();
        if (isSite)
            check(instruction);
        if (instruction.is(Builtin::SetMeshOutputCounts))
            counts_ = {numberOf(instruction, 0, active.lanes()[0]),
                       numberOf(instruction, 1, active.lanes()[0])};
        if (evidence || (index > lastSite_ && &active.body() == &subject_.module().bodies.front()))
            endRun();
    }

    void check(const Instruction& instruction) {
        switch (goal().fault) {
        case Fault::PartialGroup: return checkGroup(instruction);
        case Fault::PartialQuad: return checkQuads(instruction);
        case Fault::PartialWave:
            return instruction.hasRole(ir::Role::QuadVote) ? checkQuads(instruction)
                   : instruction.hasRole(ir::Role::QuadRead) || instruction.is(Builtin::WaveReadLaneAt)
                       ? checkLaneRead(instruction)
                       : checkWaves(instruction);
        case Fault::Descriptor: return checkDescriptor(instruction);
        case Fault::BlankRead: return checkBlanks(instruction);
        case Fault::PastEnd:
            return instruction.is(Op::Intrinsic) ? checkCounts(instruction) : checkIndex(instruction);
        default: return checkHelpers(instruction);
        }
    }

    std::int64_t numberOf(const Instruction& instruction, std::size_t operand, std::uint32_t lane) const {
        return active_->read(active_->body().operand(instruction, operand), lane).number.integer();
    }
    std::string named(std::uint32_t lane) const { return subject_.nameOfLane(launch_, lane); }
    static std::string_view called(const Instruction& instruction) {
        return instruction.source->intrinsic->name;
    }

    /// The active lanes that pass a test, helpers aside.
    template <class Test>
    Lanes realLanesWhere(Test test) const {
        Lanes lanes;
        for (const std::uint32_t lane : active_->lanes())
            if (!active_->isHelper(lane) && test(lane))
                lanes.push_back(lane);
        return lanes;
    }

    /// An inactive lane among the `width` that `lane` is one of.
    std::optional<std::uint32_t> missingBeside(std::uint32_t lane, std::uint32_t width,
                                               bool countsHelpers) const {
        const std::uint32_t first = lane - lane % width;
        for (std::uint32_t other = first; other < std::min(first + width, launch_.lanes()); ++other)
            if (!active_->isActive(other) && (countsHelpers || !active_->isHelper(other)))
                return other;
        return std::nullopt;
    }

    void fail(Lanes lanes, std::uint32_t other, std::string remark, std::string message) {
        evidence = {.message = std::move(message),
                    .lanes = {lanes.front(), other},
                    .partedBefore = active_->isActive(other) ? 0 : step()};
        evidence->scenes.push_back(
            {.launch = launch_,
             .marks = {{.step = step(), .lanes = std::move(lanes), .remark = std::move(remark)}}});
    }

    void checkGroup(const Instruction& instruction) {
        const Lanes here(active_->lanes().begin(), active_->lanes().end());
        if (instruction.is(Op::Store)) {
            if (!counts_)
                fail(here, here[0], "written before the counts",
                     fmt::format("{} writes an output while `SetMeshOutputCounts` has not run",
                                 named(here[0])));
        } else if (const std::optional<std::uint32_t> missing = missingBeside(0, launch_.lanes(), true)) {
            fail(here, *missing, "not all threads are here",
                 fmt::format("only {} of the group's {} threads reach this `{}`", here.size(),
                             launch_.lanes(), called(instruction)));
        } else if (counts_ && instruction.is(Builtin::SetMeshOutputCounts)) {
            fail(here, here[0], "the counts are set already",
                 "the group runs `SetMeshOutputCounts` a second time");
        }
    }

    void checkQuads(const Instruction& instruction) {
        const Lanes lanes =
            realLanesWhere([&](std::uint32_t lane) { return missingBeside(lane, 4, true).has_value(); });
        if (lanes.empty())
            return;
        const std::uint32_t missing = missingBeside(lanes[0], 4, true).value_or(0);
        fail(lanes, missing, "part of a quad is missing",
             fmt::format("{} runs `{}` without {} of its quad, so its result is undefined", named(lanes[0]),
                         called(instruction), named(missing)));
    }

    void checkWaves(const Instruction& instruction) {
        const auto missingIn = [&](std::uint32_t lane) {
            return missingBeside(lane, launch_.waveSize, false);
        };
        const Lanes lanes = realLanesWhere([&](std::uint32_t lane) { return missingIn(lane).has_value(); });
        if (lanes.empty())
            return;
        const std::uint32_t wave = lanes[0] / launch_.waveSize;
        const auto present =
            std::ranges::count_if(lanes, [&](std::uint32_t lane) { return lane / launch_.waveSize == wave; });
        fail(lanes, missingIn(lanes[0]).value_or(0), "part of a wave is missing",
             fmt::format("`{}` takes in only {} of the {} lanes of wave {}", called(instruction), present,
                         std::min(launch_.waveSize, launch_.lanes() - wave * launch_.waveSize), wave));
    }

    void checkLaneRead(const Instruction& instruction) {
        const auto sourceOf = [&](std::uint32_t lane) {
            return ir::laneReadBy(*active_, instruction, lane, launch_.waveSize);
        };
        const Lanes lanes = realLanesWhere([&](std::uint32_t lane) {
            const std::optional<std::uint32_t> source = sourceOf(lane);
            return source && *source < launch_.lanes() && !active_->isActive(*source);
        });
        if (lanes.empty())
            return;
        const std::uint32_t source = sourceOf(lanes[0]).value_or(0);
        fail(lanes, source, "reads an inactive lane",
             fmt::format("{} reads from {}, which is not active, so its result is undefined", named(lanes[0]),
                         named(source)));
    }

    void checkDescriptor(const Instruction& instruction) {
        const Lanes real = realLanesWhere([](std::uint32_t) { return true; });
        const auto leaderOf = [&](std::uint32_t lane) {
            return *std::ranges::lower_bound(real, lane - lane % launch_.waveSize);
        };
        for (const Value index : active_->body().indicesOf(instruction)) {
            const auto indexIn = [&](std::uint32_t lane) { return active_->read(index, lane); };
            const Lanes lanes = realLanesWhere([&](std::uint32_t lane) {
                return indexIn(lane).isKnown() && indexIn(leaderOf(lane)).isKnown() &&
                       indexIn(lane) != indexIn(leaderOf(lane));
            });
            if (lanes.empty())
                continue;
            const std::uint32_t leader = leaderOf(lanes[0]);
            return fail(lanes, leader, "not the descriptor of the wave's first lane",
                        fmt::format("{} picks descriptor {} and {} of the same wave picks {}, but a GPU may "
                                    "give both the same",
                                    named(leader), textOf(indexIn(leader)), named(lanes[0]),
                                    textOf(indexIn(lanes[0]))));
        }
    }

    void checkBlanks(const Instruction& instruction) {
        Lanes lanes;
        for (const ir::CellVisit& visit : blanks_)
            lanes.push_back(visit.lane);
        if (!lanes.empty())
            fail(lanes, lanes[0], "nothing has written this",
                 fmt::format("{} {} {} before any thread has written it", named(lanes[0]),
                             instruction.is(Op::Load) ? "reads" : "updates", nameOfCell(blanks_[0].cell)));
    }

    /// Nothing if the shader knows of no bound.
    std::optional<std::int64_t> lengthFor(const Instruction& instruction) const {
        if (instruction.is(Op::Subscript))
            return instruction.arrayLength() != 0 ? std::optional<std::int64_t>(instruction.arrayLength())
                                                  : std::nullopt;
        const ir::Access& access = active_->body().access(instruction);
        if (access.space == ir::Space::MeshOutput)
            return counts_ ? std::optional((*counts_)[access.root->has(Modifier::Vertices) ? 0 : 1])
                           : std::nullopt;
        if (!measured_.contains(access.root) || !access.resource->object ||
            access.resource->object->dimensions != 1)
            return std::nullopt;
        return std::int64_t{launch_.resourceSize} * (access.resource->is(sema::Family::RawBuffer) ? 4 : 1);
    }

    void checkIndex(const Instruction& instruction) {
        const std::optional<std::int64_t> length = lengthFor(instruction);
        if (!length)
            return;
        const Value index = active_->body().operand(instruction, instruction.is(Op::Subscript) ? 0 : 1);
        const auto indexIn = [&](std::uint32_t lane) { return active_->read(index, lane).number.integer(); };
        const Lanes lanes = realLanesWhere([&](std::uint32_t lane) {
            if (!active_->read(index, lane).isKnown())
                return false;
            const double room = static_cast<double>(*length) - std::abs(static_cast<double>(indexIn(lane)));
            progress().closeness = std::max(progress().closeness, 1 / (1 + std::max(room, 0.0)));
            return indexIn(lane) < 0 || indexIn(lane) >= *length;
        });
        if (!lanes.empty())
            fail(lanes, lanes[0], "the index is out of range",
                 fmt::format("the index is {} in {}, and there are {} elements", indexIn(lanes[0]),
                             named(lanes[0]), *length));
    }

    void checkCounts(const Instruction& instruction) {
        const std::uint32_t lane = active_->lanes()[0];
        for (const sema::Variable* output : subject_.entry().function->parameters) {
            const bool isVertices = output->has(Modifier::Vertices);
            const Datum count = active_->read(active_->body().operand(instruction, isVertices ? 0 : 1), lane);
            if ((isVertices || output->has(Modifier::Indices)) && count.isKnown() &&
                count.number.integer() > output->type->length)
                return fail({lane}, lane, "the count is too high",
                            fmt::format("the count is {}, and `{}` has {} elements", textOf(count),
                                        output->name.text(), output->type->length));
        }
    }

    void checkHelpers(const Instruction& instruction) {
        const std::span<const std::uint32_t> lanes = active_->lanes();
        Lanes helpers;
        std::ranges::copy_if(lanes, std::back_inserter(helpers),
                             [&](std::uint32_t lane) { return active_->isHelper(lane); });
        if (helpers.empty())
            return;
        if (goal().fault == Fault::HelperInGradient || (isLate_ && !launch_.waveOpsIncludeHelpers)) {
            leftOutHelpers_ = leftOutHelpers_.value_or(
                Mark{step(), Row::Role::Involved, helpers, LaneState::Helper, "helpers get no result"});
        } else if (!launch_.waveOpsIncludeHelpers) {
            if (helpers.size() == lanes.size())
                fail(
                    helpers, helpers[0], "only helpers are left",
                    fmt::format("only helper lanes are still at `{}`, which gives them no result to leave by",
                                called(instruction)));
        } else if (!instruction.is(Builtin::WaveIsFirstLane)) {
            if (helpers.size() < lanes.size())
                fail(
                    helpers, helpers[0], "helpers take part",
                    fmt::format("{} of the {} lanes that `{}` takes in are helpers, whose writes are dropped",
                                helpers.size(), lanes.size(), called(instruction)));
        } else if (helpers[0] == lanes[0]) {
            fail(
                {lanes[0]}, lanes[0], "a helper is elected",
                fmt::format("{} is the first lane and a helper, so its writes are dropped", named(lanes[0])));
        }
    }

    void checkGradientOfHelpers(const Instruction& instruction) {
        const auto isSpoilt = [&](std::uint32_t lane) {
            return active_->isActive(lane) && active_->isHelper(lane) &&
                   std::ranges::any_of(active_->body().coordinate(instruction),
                                       [&](Value value) { return active_->read(value, lane).isUndefined(); });
        };
        const Lanes lanes =
            realLanesWhere([&](std::uint32_t lane) { return isSpoilt(lane ^ 1U) || isSpoilt(lane ^ 2U); });
        if (!lanes.empty())
            failAfterHelpers(
                lanes, "the gradient is undefined",
                fmt::format("in {}, `{}` takes its gradient from a helper whose value is undefined",
                            named(lanes[0]), called(instruction)));
    }

    void checkBranchOfHelpers(const Instruction& branch) {
        for (const std::uint32_t lane : active_->lanes())
            if (active_->isHelper(lane) &&
                active_->read(active_->body().operand(branch, 0), lane).isUndefined())
                return failAfterHelpers(
                    {lane}, "a helper may go either way",
                    fmt::format(
                        "{} is a helper, so this condition is undefined for it, and may keep it in the loop",
                        named(lane)));
    }

    void failAfterHelpers(const Lanes& lanes, std::string remark, std::string message) {
        fail(lanes, lanes[0], std::move(remark), std::move(message));
        if (evidence && leftOutHelpers_)
            evidence->scenes[0].marks.push_back(*leftOutHelpers_);
    }

    const Subject& subject_;
    const ir::Launch& launch_;
    /// No trial has left helpers alone in a loop, so it is enough that their way out is undefined.
    bool isLate_;
    const ir::ActiveLanes* active_ = nullptr;
    Index lastSite_ = 0;
    std::vector<ir::CellVisit> blanks_;
    std::optional<std::array<std::int64_t, 2>> counts_;
    std::unordered_set<const sema::Variable*> measured_;
    std::optional<Mark> leftOutHelpers_;
};

/// Waves that take turns can disagree about memory that they race on, and then part ways before a barrier.
class WaitProbe final : public Probe {
public:
    WaitProbe(const Trial& trial, const ir::Launch& launch)
        : Probe(trial.goal, trial.progress), launch_(launch) {}

    void synchronized(ir::Fences /*fences*/) override {
        if (!waiting_.empty() && waiting_.size() < launch_.lanes()) {
            std::ranges::sort(waiting_);
            std::uint32_t missing = 0;
            while (missing < waiting_.size() && waiting_[missing] == missing)
                ++missing;
            const bool isLast = launch_.order == ir::Order::LastWaveFirst;
            evidence = {.message = fmt::format(
                            "if the {} wave goes first, only {} of the group's {} threads reach this barrier",
                            isLast ? "last" : "first", waiting_.size(), launch_.lanes()),
                        .scenes = {{.launch = launch_, .marks = {mark_}}},
                        .lanes = {mark_.lanes[0], missing},
                        .partedBefore = step()};
            endRun();
        }
        waiting_.clear();
    }

    std::optional<Evidence> evidence;

private:
    void inspect(const ir::ActiveLanes& active, Index index, bool isSite) override {
        if (!isSite || !ir::isGroupSync(active.body(), active.body()[index]))
            return;
        const Lanes here(active.lanes().begin(), active.lanes().end());
        if (waiting_.empty())
            mark_ = {.step = step(), .lanes = here, .remark = "not all threads come here"};
        waiting_.insert(waiting_.end(), here.begin(), here.end());
    }

    const ir::Launch& launch_;
    Lanes waiting_;
    Mark mark_;
};

} // namespace

std::optional<Evidence> tryOneRun(Trial& trial) {
    ir::Launch launch = trial.world.launch(trial.world.waveSize);
    FaultProbe probe(trial, launch);
    trial.run(launch, probe);
    if (probe.evidence || trial.goal.fault != Fault::PartialGroup || !trial.progress.reachedSite ||
        launch.lanes() <= launch.waveSize)
        return std::move(probe.evidence);
    for (const ir::Order order : {ir::Order::FirstWaveFirst, ir::Order::LastWaveFirst}) {
        launch.order = order;
        WaitProbe inTurns(trial, launch);
        trial.run(launch, inTurns);
        if (inTurns.evidence)
            return std::move(inTurns.evidence);
    }
    return std::nullopt;
}

} // namespace clippy::replay
