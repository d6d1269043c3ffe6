#include "machine/interpreter.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace clippy::ir {
namespace {

/// One value, by thread.
using Lanes = std::vector<Scalar>;

struct Stop {
    RunOutcome outcome;
};

Scalar unsignedOf(std::int64_t value) {
    return Scalar::ofInteger(ScalarKind::Uint, value);
}

Scalar combineOrStop(Builtin id, Scalar a, Scalar b) {
    const std::optional<Scalar> combined = combine(id, a, b);
    if (!combined)
        throw Stop{RunOutcome::Unsupported};
    return *combined;
}

/// What all the bodies of one run share.
struct Machine {
    const Module& module;
    const Launch& launch;
    LaneObserver& observer;
    std::vector<std::uint32_t> threadInLane;
    std::vector<std::uint32_t> laneOfThread;
    std::map<Cell, Scalar> memory;
    std::size_t steps = 0;
};

class Activation {
public:
    Activation(Machine& machine, const Body& body, LaneMask active, std::vector<Lanes> arguments)
        : machine_(machine), body_(body), threads_(static_cast<std::uint32_t>(active.size())),
          active_(std::move(active)), arguments_(std::move(arguments)), results_(body.size()) {}

    /// Returns the operands of the body's `Output`.
    std::vector<Lanes> run() {
        for (Index at = 1; at + 1 < body_.size(); at = step(at))
            if (++machine_.steps > machine_.launch.mostSteps)
                throw Stop{RunOutcome::OutOfSteps};
        return gather(body_.operands(body_[body_.size() - 1]));
    }

private:
    /// The threads that wait at the end of an open construct, and the edge by which each got there.
    struct Waiting {
        LaneMask arrived;
        std::vector<std::uint32_t> edge;
        LaneMask otherArm;
    };

    Scalar read(Value value, std::uint32_t thread) const {
        if (const std::optional<Scalar> known = body_.constant(value))
            return *known;
        const std::vector<Lanes>& result = results_[value.index()];
        return value.component() < result.size() ? result[value.component()][thread]
                                                 : Scalar::ofInteger(body_.kindOf(value), 0);
    }

    std::vector<Lanes> gather(Values values) const {
        std::vector<Lanes> all(values.size(), Lanes(threads_));
        for (std::size_t at = 0; at < values.size(); ++at)
            for (std::uint32_t thread = 0; thread < threads_; ++thread)
                all[at][thread] = read(values[at], thread);
        return all;
    }

    /// Threads that are not active keep what they had, which is what they leave a loop with.
    template <class Compute>
    void produce(Index at, std::size_t components, Compute compute) {
        results_[at].resize(components, Lanes(threads_));
        for (std::uint32_t thread = 0; thread < threads_; ++thread)
            for (std::uint32_t component = 0; active_[thread] && component < components; ++component)
                results_[at][component][thread] = compute(thread, component);
    }

    bool anyActive() const { return std::find(active_.begin(), active_.end(), true) != active_.end(); }

    void notify(Index at) const {
        if (anyActive())
            machine_.observer.executed(body_, at, active_,
                                       results_[at].empty() ? std::span<const Scalar>() : results_[at][0]);
    }

    void arrive(Index construct, std::uint32_t edge) {
        Waiting& waiting = waiting_[construct];
        for (std::uint32_t thread = 0; thread < threads_; ++thread) {
            if (!active_[thread])
                continue;
            waiting.arrived[thread] = true;
            waiting.edge[thread] = edge;
        }
        active_.assign(threads_, false);
    }

    /// All of a loop's carried values change at once.
    Index carry(Index loop, std::size_t operand) {
        std::vector<Value> sources;
        for (Index at = loop + 1; body_[at].is(Op::Carry); ++at)
            sources.push_back(body_.operand(body_[at], operand));
        const std::vector<Lanes> values = gather(sources);
        for (Index at = 0; at < values.size(); ++at) {
            produce(loop + 1 + at, 1,
                    [&](std::uint32_t thread, std::uint32_t) { return values[at][thread]; });
            notify(loop + 1 + at);
        }
        return loop + 1 + static_cast<Index>(values.size());
    }

    Index step(Index at) {
        constexpr std::uint32_t lastEdge = UINT32_MAX;
        const Instruction& instruction = body_[at];
        switch (instruction.op) {
        case Op::If:
        case Op::Block:
        case Op::Loop: {
            notify(at);
            Waiting& waiting =
                waiting_[at] = {LaneMask(threads_), std::vector<std::uint32_t>(threads_), LaneMask(threads_)};
            for (std::uint32_t thread = 0; instruction.is(Op::If) && thread < threads_; ++thread) {
                waiting.otherArm[thread] =
                    active_[thread] && !read(body_.operand(instruction, 0), thread).isTrue();
                if (waiting.otherArm[thread])
                    active_[thread] = false;
            }
            return instruction.is(Op::Loop) ? carry(at, 0) : at + 1;
        }
        case Op::Else:
            arrive(instruction.region, 0);
            active_ = waiting_[instruction.region].otherArm;
            break;
        case Op::Jump: arrive(instruction.target(), instruction.edge()); break;
        case Op::EndLoop:
            if (anyActive())
                return carry(instruction.construct(), 1);
            [[fallthrough]];
        case Op::EndIf:
        case Op::EndBlock:
            arrive(instruction.construct(), lastEdge);
            active_ = waiting_[instruction.construct()].arrived;
            break;
        default:
            if (!anyActive())
                break;
            execute(at, instruction);
            notify(at);
        }
        return at + 1;
    }

    void execute(Index at, const Instruction& instruction) {
        switch (instruction.op) {
        case Op::Constant:
        case Op::Unknown:
        case Op::Handle:
        case Op::Subscript:
        case Op::Discard: return;
        case Op::Load:
        case Op::Store:
        case Op::Atomic: return accessMemory(at, instruction);
        case Op::Call:
            machine_.observer.entered(at);
            returned_[at] = Activation(machine_, machine_.module.bodies[instruction.callee()], active_,
                                       gather(body_.operands(instruction)))
                                .run();
            return machine_.observer.returned();
        case Op::Intrinsic:
            return produce(at, instruction.source->type->slots,
                           [&](std::uint32_t thread, std::uint32_t component) {
                               return crossLane(instruction, thread, component);
                           });
        default:
            return produce(at, 1,
                           [&](std::uint32_t thread, std::uint32_t) { return compute(instruction, thread); });
        }
    }

    Scalar compute(const Instruction& instruction, std::uint32_t thread) {
        const auto operand = [&](std::size_t at) { return read(body_.operand(instruction, at), thread); };
        const std::size_t last = instruction.operandCount - 1;
        switch (instruction.op) {
        case Op::Input: {
            const Input& input = body_.input(instruction);
            const Launch& launch = machine_.launch;
            if (input.id == ThreadId::None)
                return Scalar::ofFloat(instruction.kind, launch.input ? launch.input(input, thread) : 0);
            return Scalar::ofInteger(instruction.kind,
                                     threadIdValue(input, launch.groupSize, launch.groupId, thread));
        }
        case Op::Parameter: return arguments_[instruction.position()][thread];
        case Op::Result:
            return returned_[body_.operand(instruction, 0).index()][instruction.position()][thread];
        case Op::Unary: return sema::apply(instruction.operation, operand(0));
        // Integer division by zero gives all ones on a GPU.
        case Op::Binary:
            return sema::apply(instruction.operation, operand(0), operand(1))
                .value_or(Scalar::ofInteger(instruction.kind, -1));
        case Op::Convert: return operand(0).to(instruction.kind);
        case Op::Select: return operand(operand(0).isTrue() ? 1 : 2);
        case Op::Phi:
            return operand(std::min<std::size_t>(waiting_[instruction.construct()].edge[thread], last));
        case Op::Pick:
        case Op::Insert:
            if (instruction.element() == anyElement)
                break;
            if (instruction.is(Op::Insert))
                return operand(operand(0).integer() == instruction.element() ? 1 : 2);
            return operand(std::min(
                static_cast<std::size_t>(static_cast<std::uint32_t>(operand(0).integer())) + 1, last));
        case Op::Math: {
            std::vector<Scalar> arguments;
            for (std::size_t at = 0; at <= last; ++at)
                arguments.push_back(operand(at));
            if (const std::optional<Scalar> folded =
                    sema::foldIntrinsic(instruction.builtin(), instruction.kind, arguments))
                return *folded;
            break;
        }
        default: break;
        }
        throw Stop{RunOutcome::Unsupported};
    }

    Scalar crossLane(const Instruction& instruction, std::uint32_t thread, std::uint32_t component) const {
        const Builtin id = instruction.builtin();
        const std::uint32_t width =
            instruction.source->intrinsic->isQuadOperation() ? 4 : machine_.launch.waveSize;
        const std::uint32_t own = machine_.laneOfThread[thread] % width;
        const std::uint32_t first = machine_.laneOfThread[thread] - own;
        const auto isActive = [&](std::uint32_t lane) {
            return first + lane < threads_ && active_[machine_.threadInLane[first + lane]];
        };
        const auto valueIn = [&](std::uint32_t lane) {
            const Values argument = body_.argument(instruction, 0);
            return read(argument[component % argument.size()], machine_.threadInLane[first + lane]);
        };
        // Reading an inactive lane is undefined; here it gives the first active one's value.
        const auto readLane = [&](std::uint32_t lane) {
            if (!isActive(lane))
                for (lane = 0; !isActive(lane);)
                    ++lane;
            return valueIn(lane);
        };
        std::vector<std::uint32_t> lanes;
        for (std::uint32_t lane = 0; lane < (instruction.hasRole(Role::WavePrefix) ? own : width); ++lane)
            if (isActive(lane))
                lanes.push_back(lane);

        switch (id) {
        case Builtin::WaveGetLaneIndex: return unsignedOf(own);
        case Builtin::WaveGetLaneCount: return unsignedOf(width);
        case Builtin::WaveIsFirstLane: return Scalar::ofBool(lanes.front() == own);
        case Builtin::WaveReadLaneAt:
        case Builtin::QuadReadLaneAt:
            return readLane(
                static_cast<std::uint32_t>(read(body_.argument(instruction, 1)[0], thread).integer()) %
                width);
        case Builtin::QuadReadAcrossX: return readLane(own ^ 1U);
        case Builtin::QuadReadAcrossY: return readLane(own ^ 2U);
        case Builtin::QuadReadAcrossDiagonal: return readLane(own ^ 3U);
        case Builtin::WaveAllEqual:
            return Scalar::ofBool(std::ranges::all_of(
                lanes, [&](std::uint32_t lane) { return valueIn(lane) == valueIn(own); }));
        case Builtin::WaveBallot:
            return unsignedOf(
                std::accumulate(lanes.begin(), lanes.end(), 0U, [&](std::uint32_t bits, std::uint32_t lane) {
                    return lane / 32 == component && valueIn(lane).isTrue() ? bits | 1U << (lane % 32) : bits;
                }));
        default: break;
        }
        if (instruction.operandCount == 0)
            throw Stop{RunOutcome::Unsupported};
        if (lanes.empty())
            return Scalar::ofInteger(instruction.kind, id == Builtin::WavePrefixProduct ? 1 : 0);
        Scalar total = valueIn(lanes.front()).to(instruction.kind);
        for (const std::uint32_t lane : std::span(lanes).subspan(1))
            total = combineOrStop(id, total, valueIn(lane).to(instruction.kind));
        return total;
    }

    Scalar& cellOf(Index at, std::uint32_t thread, std::uint32_t component) {
        const Instruction& instruction = body_[at];
        const Access& access = body_.access(instruction);
        if (!access.root || access.type->slots != access.type->components)
            throw Stop{RunOutcome::Unsupported};
        Cell cell{access.root, {}, access.offsetOf(component)};
        const Values indices = body_.indicesOf(instruction);
        for (std::size_t step = 0; step < indices.size(); ++step) {
            const std::int64_t index = read(indices[step], thread).integer();
            if (const std::uint32_t stride = body_.stepsOf(access)[step].stride; stride != 0)
                cell.offset += index * stride;
            else
                cell.coordinates.push_back(index);
        }
        machine_.observer.accessed(body_, at, thread, cell);
        const auto [known, isNew] = machine_.memory.try_emplace(cell);
        const auto position = static_cast<std::size_t>(cell.offset);
        if (isNew && access.space == Space::Table && position < access.root->value.size())
            known->second = access.root->value[position];
        else if (isNew)
            known->second = Scalar::ofInteger(sema::slotKind(*access.type, component),
                                              machine_.launch.memory ? machine_.launch.memory(cell) : 0);
        return known->second;
    }

    void accessMemory(Index at, const Instruction& instruction) {
        const Values stored = body_.storedBy(instruction);
        produce(at, body_.access(instruction).type->slots,
                [&](std::uint32_t thread, std::uint32_t component) {
                    Scalar& cell = cellOf(at, thread, component);
                    const Scalar old = cell;
                    if (instruction.is(Op::Store))
                        cell = read(stored[component], thread);
                    else if (stored.size() == 2)
                        cell = old == read(stored[0], thread) ? read(stored[1], thread) : old;
                    else if (instruction.is(Op::Atomic))
                        cell = combineOrStop(instruction.builtin(), old, read(stored[0], thread));
                    return old;
                });
        if (instruction.is(Op::Store))
            results_[at].clear();
    }

    Machine& machine_;
    const Body& body_;
    std::uint32_t threads_;
    LaneMask active_;
    std::vector<Lanes> arguments_;
    std::vector<std::vector<Lanes>> results_;
    std::map<Index, Waiting> waiting_;
    std::map<Index, std::vector<Lanes>> returned_;
};

} // namespace

RunOutcome interpret(const Module& module, const Launch& launch, LaneObserver& observer) {
    Machine machine{.module = module,
                    .launch = launch,
                    .observer = observer,
                    .threadInLane = laneOrder(launch.groupSize)};
    machine.laneOfThread.resize(machine.threadInLane.size());
    for (std::uint32_t lane = 0; lane < machine.threadInLane.size(); ++lane)
        machine.laneOfThread[machine.threadInLane[lane]] = lane;
    try {
        Activation(machine, module.bodies.front(), LaneMask(machine.threadInLane.size(), true), {}).run();
    } catch (const Stop& stop) {
        return stop.outcome;
    }
    return RunOutcome::Finished;
}

} // namespace clippy::ir
