#include "replay/checkup.hpp"

#include "ir/builder.hpp"
#include "replay/search.hpp"
#include "rules/common/descriptors.hpp"

namespace clippy::replay {
namespace {

constexpr std::size_t checkupWorlds = 5;
constexpr std::uint64_t stepsInCheckup = 30'000'000;
constexpr std::uint64_t stepsInCheck = 400'000;

/// What the specifications allow, though it looks like the fault.
bool isAllowed(const Subject& subject, Fault fault, const Body& body, const Instruction& instruction) {
    if (fault == Fault::Descriptor)
        return rules::isMarked(body, instruction);
    if (fault == Fault::PartialWave)
        return instruction.source->intrinsic->isWaveOperation() && !instruction.is(Builtin::WaveReadLaneAt);
    // Threads may order their visits to such memory by atomics.
    if (fault == Fault::Race)
        return body.access(instruction).root &&
               body.access(instruction).root->has(Modifier::GloballyCoherent);
    // A resource may be read past its end.
    if (fault == Fault::PastEnd)
        return instruction.accessesMemory() && body.access(instruction).resource;
    if (fault != Fault::PartialQuad)
        return false;
    for (Index region = instruction.region; region != 0; region = body[region].region)
        if (body[region].hint() == ir::BranchHint::Flatten)
            return true;
    return subject.isForFxc() || std::ranges::all_of(body.coordinate(instruction), [&](Value value) {
               return body[body.resolve(value)].is(Op::Input) || body[body.resolve(value)].is(Op::Constant);
           });
}

std::string failureOf(const Subject& subject, std::uint64_t seed) {
    const std::vector<double> numbers;

    for (std::size_t attempt = 0; attempt < checkupWorlds; ++attempt) {
        World world(subject, numbers, seed, attempt);
        ir::Launch launch = world.launch(subject.nearestWaveSize(32));
        launch.mostSteps = stepsInCheckup;
        ir::LaneObserver nobody;
        const ir::RunSummary summary = subject.interpreter().run(launch, nobody);
        // Other inputs might get round what can't be run, but that would flatter the interpreter.
        if (summary.unsupported)
            return describeUnsupported(subject, *summary.unsupported);
        if (summary.outcome == ir::RunOutcome::Finished)
            return {};
    }
    return "each run took too many steps";
}

std::optional<Evidence> lookEverywhere(const Subject& subject, Fault fault, std::uint64_t seed) {
    Goal goal{.fault = fault};
    for (const Body& body : subject.module().bodies)
        for (Index index = 1; index < body.size(); ++index)
            if (canShow(fault, body, body[index]) && !isAllowed(subject, fault, body, body[index]))
                goal.add(body, index);
    if (goal.sites.empty())
        return std::nullopt;
    const std::vector<double> numbers;
    const Guide guide(goal, goal.sites[0]);
    for (std::size_t attempt = 0; attempt < checkupWorlds; ++attempt) {
        World world(subject, numbers, seed, attempt);
        world.waveSize = subject.nearestWaveSize(32);
        world.hasOrderlyData = true;
        world.wantsHelpers = fault == Fault::HelperInGradient;
        Progress progress(guide);
        Trial trial{subject, goal, world, progress, stepsInCheck};
        if (std::optional<Evidence> evidence = tryWorld(trial))
            return evidence;
    }
    return std::nullopt;
}

} // namespace

std::vector<Checkup> checkUp(const sema::Unit& unit, std::uint64_t seed, bool tripsChecks) {
    std::vector<Checkup> checkups;
    ir::Summaries summaries(unit.program);
    for (const sema::EntryPoint& entry : unit.program.entryPoints) {
        Checkup& checkup = checkups.emplace_back(Checkup{unit.stream.mainFile->path(),
                                                         std::string(entry.function->name.text()),
                                                         entry.stage, whyNotRunnable(entry).value_or("")});
        if (!checkup.failure.empty())
            continue;
        try {
            const Subject subject(unit, entry, summaries);
            checkup.failure = failureOf(subject, seed);
            for (const Fault fault :
                 {Fault::PartialGroup, Fault::PartialQuad, Fault::PartialWave, Fault::Descriptor,
                  Fault::BlankRead, Fault::PastEnd, Fault::HelperInGradient, Fault::Race})
                if (tripsChecks && (subject.hasGroups() || fault < Fault::Race))
                    if (const std::optional<Evidence> evidence = lookEverywhere(subject, fault, seed))
                        checkup.trips.emplace_back(nameOf(fault), evidence->message);
        } catch (const ir::TooComplex& limit) {
            checkup.failure = limit.what();
        }
    }
    return checkups;
}

} // namespace clippy::replay
