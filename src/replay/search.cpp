#include "replay/search.hpp"

#include "replay/recorder.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

namespace clippy::replay {
namespace {

constexpr std::uint64_t shortRun = 300'000;

class Search {
public:
    Search(const Subject& subject, const Goal& goal, const Options& options, std::string_view file,
           std::uint64_t& steps)
        : subject_(subject), goal_(goal), options_(options), file_(file), stepsLeft_(steps),
          dice_(options.seed) {
        constexpr std::size_t mostGuides = 8;
        std::vector<Goal::Site> sites = goal.sites;
        // The way to a read that misses a store leads past that store.
        const auto isNoLoad = [](const Goal::Site& site) { return !(*site.body)[site.index].is(Op::Load); };
        if (goal.fault == Fault::UnseenStore && !std::ranges::all_of(sites, isNoLoad))
            std::erase_if(sites, isNoLoad);
        for (std::size_t at = 0; at < sites.size(); at += sites.size() / mostGuides + 1)
            guides_.emplace_back(goal, sites[at]);
    }

    Replay run() {
        // The tame worlds come first, since they are the easiest to believe.
        constexpr std::size_t tameWorlds = 4;
        for (std::size_t attempt = 0; attempt < tameWorlds && goesOn(); ++attempt)
            climb(attempt, 0);
        for (std::size_t attempt = 0; goesOn(); ++attempt)
            climb(attempt, 24 + 12 * attempt);
        if (found_)
            return std::move(*found_);
        if (unsupported_ && !reachedSite_)
            return {.status = Status::Unsupported, .message = describeUnsupported(subject_, *unsupported_)};
        return {.status = Status::NotReproduced,
                .message =
                    fmt::format("{} were tried, and {}", counted(trials_, "input"),
                                reachedSite_ ? "the line ran without the fault" : "none led to the line")};
    }

private:
    bool goesOn() const {
        constexpr std::size_t mostTrials = 4000;
        constexpr std::size_t mostRefusals = 300;
        return !found_ && stepsLeft_ > 0 && trials_ < mostTrials &&
               (reachedSite_ || refusals_ < mostRefusals);
    }

    /// Gives up on a world after `patience` changes that bring nothing.
    void climb(std::size_t attempt, std::size_t patience) {
        Guide& guide = guides_[attempt % guides_.size()];
        numbers_ = guide.influences(guide.gates().size()).numbers;
        World best(subject_, numbers_, options_.seed, attempt);
        best.wantsHelpers = goal_.fault == Fault::HelperInGradient ||
                            (goal_.fault == Fault::HelperInWave ? attempt % 2 == 1 : attempt % 5 == 4);
        const std::uint32_t usual =
            attempt < 4 || attempt % 2 == 0 ? 32 : dice_.pick({64U, 16U, 8U, 4U, 128U});
        best.waveSize = subject_.nearestWaveSize(options_.waveSize != 0 ? options_.waveSize : usual);
        Standing standing = test(best, guide);
        for (std::size_t idle = 0; idle < patience && goesOn(); ++idle) {
            const Influences& influences = guide.influences(standing.gatesPassed);
            numbers_ = dice_.percent(50) && !standing.numbersSeen.empty() ? standing.numbersSeen
                                                                          : influences.numbers;
            World changed = best;
            changed.mutate(dice_, influences.sources);
            Standing next = test(changed, guide);
            const bool isSlower = next.steps > 4 * standing.steps + shortRun / 4;
            if (next.score < standing.score || (isSlower && next.score == standing.score))
                continue;
            if (next.score > standing.score + 0.01)
                idle = 0;
            best = std::move(changed);
            standing = std::move(next);
        }
    }

    struct Standing {
        double score = 0;
        std::uint64_t steps = 0;
        std::size_t gatesPassed = 0;
        std::vector<double> numbersSeen;
    };

    Standing test(World& world, Guide& guide) {
        constexpr std::uint64_t stepsToStart = 2000;
        Progress progress(guide);
        Trial trial{subject_, goal_, world, progress, stepsInRun_ * (trials_ % 16 == 15 ? 4 : 1), trials_};
        const std::optional<Evidence> evidence = tryWorld(trial);
        const ir::RunSummary first = trial.first.value_or(ir::RunSummary());
        ++trials_;
        stepsLeft_ -= std::min(stepsLeft_, trial.steps + stepsToStart);
        reachedSite_ = reachedSite_ || (progress.reachedSite && !progress.lackedIndex);
        if (first.outcome == ir::RunOutcome::Unsupported || progress.lackedIndex) {
            unsupported_ = unsupported_ ? unsupported_ : first.unsupported;
            ++refusals_;
        }
        // Most long runs only have a large count from the host, so runs stay as short as will reach the site.
        if (first.outcome == ir::RunOutcome::Finished && progress.reachedSite) {
            shortestRun_ = std::min(shortestRun_.value_or(first.steps), first.steps);
            stepsInRun_ = shortRun + 6 * *shortestRun_;
        } else if (first.outcome == ir::RunOutcome::OutOfSteps && !shortestRun_) {
            stepsInRun_ = std::min(stepsInRun_ + stepsInRun_ / 2, std::max(stepsLeft_ / 4, shortRun));
        }
        if (evidence)
            found_ = draw(world, guide, *evidence);
        return {progress.score() - (first.outcome == ir::RunOutcome::Finished ? 0 : 0.5), first.steps,
                progress.gatesPassed(), progress.numbersSeen()};
    }

    Replay draw(const World& world, Guide& guide, const Evidence& evidence) const {
        Replay replay{.status = Status::Reproduced, .message = evidence.message};
        Sources shown = guide.influences(guide.gates().size()).sources;
        for (const Scene& scene : evidence.scenes)
            replay.grids.push_back(record(subject_, evidence, scene, file_));
        const ir::Launch& launch = evidence.scenes[0].launch;
        replay.inputs = world.describe(shown, launch);
        if (goal_.fault != Fault::Width)
            replay.inputs.push_back({"wave size", launch.waveSize == 1
                                                      ? "any, with lanes that don't keep in step"
                                                      : std::to_string(launch.waveSize)});
        return replay;
    }

    const Subject& subject_;
    const Goal& goal_;
    const Options& options_;
    std::string_view file_;
    std::uint64_t& stepsLeft_;
    Dice dice_;
    std::vector<Guide> guides_;
    std::vector<double> numbers_;
    std::uint64_t stepsInRun_ = 4 * shortRun;
    std::optional<std::uint64_t> shortestRun_;
    std::size_t trials_ = 0;
    std::size_t refusals_ = 0;
    bool reachedSite_ = false;
    const Instruction* unsupported_ = nullptr;
    std::optional<Replay> found_;
};

} // namespace

Replay search(const Subject& subject, const Goal& goal, const Options& options, std::string_view file,
              std::uint64_t& steps) {
    return Search(subject, goal, options, file, steps).run();
}

std::string describeUnsupported(const Subject& subject, const Instruction& instruction) {
    const sema::Expr* expr = expressionOf(instruction);
    if (!expr)
        return "the run needs a value that did not resolve";
    const FileRange place = subject.unit().stream.shown(expr->range);
    const std::string& path = place.file->path();
    return fmt::format("the interpreter can't run {}, at line {} of {}", subject.quoted(*expr),
                       place.file->lineOf(place.begin), path.substr(path.rfind('/') + 1));
}

} // namespace clippy::replay
