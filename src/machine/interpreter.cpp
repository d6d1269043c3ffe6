#include "machine/interpreter.hpp"

#include "machine/strand.hpp"

#include <list>
#include <utility>

namespace clippy::ir {
namespace {

/// A barrier lets its waves go once each of the others has reached one too, or has ended.
void runGroup(Machine& machine) {
    const Launch& launch = machine.launch;
    const std::uint32_t width = launch.order == Order::Lockstep ? launch.lanes() : launch.waveSize;
    std::list<Strand> strands;
    for (std::uint32_t first = 0; first < launch.lanes(); first += width)
        strands.emplace(launch.order == Order::LastWaveFirst ? strands.begin() : strands.end(), machine,
                        first, std::min(width, launch.lanes() - first));
    for (;;) {
        for (auto strand = strands.begin(); strand != strands.end();)
            strand = strand->resume() ? std::next(strand) : strands.erase(strand);
        if (strands.empty())
            return;
        machine.observer.synchronized(std::exchange(machine.fences, {}));
    }
}

} // namespace

Interpreter::Interpreter(const Module& module, bool skipsUnused) {
    for (const Body& body : module.bodies)
        plans_.emplace_back(body, skipsUnused);
}

RunSummary Interpreter::run(const Launch& launch, LaneObserver& observer) const {
    Machine machine{.plans = plans_, .launch = launch, .observer = observer};
    try {
        for (const GroupId& group : launch.groups) {
            machine.group = group;
            machine.fences = {};
            machine.memory.startGroup();
            observer.startedGroup(group);
            runGroup(machine);
        }
    } catch (const RunStop& stop) {
        machine.summary.outcome = stop.outcome;
    }
    return machine.summary;
}

} // namespace clippy::ir
