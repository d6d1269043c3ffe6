// Control flow: masks, loops and calls.
#include "machine/strand.hpp"

#include <numeric>

namespace clippy::ir {

Strand::Strand(Machine& machine, std::uint32_t firstLane, std::uint32_t laneCount)
    : machine_(machine), firstLane_(firstLane), laneCount_(laneCount), active_(laneCount), edges_(laneCount) {
    std::iota(active_.begin(), active_.end(), firstLane);
    for (const std::uint32_t lane : active_)
        helpers_.push_back(lane < 64 && (machine.launch.uncovered >> lane & 1U) != 0);
    enter(machine.plans[0], {});
}

bool Strand::resume() {
    while (!frames_.empty()) {
        Frame& frame = frames_.back();
        const Index at = active_.empty() ? nextBoundary() : frame.next;
        const Instruction& instruction = body()[at];
        frame.next = at + 1;
        if (!frame.plan->runs(at))
            continue;
        spend(active_.size() + 1);
        if (instruction.isControl()) {
            frame.next = steer(at, instruction);
        } else if (instruction.is(Op::Output)) {
            notify(at);
            leave();
        } else if (instruction.is(Op::Call)) {
            notify(at);
            machine_.observer.entered(at);
            enter(machine_.plans[instruction.callee()], gather(body().operands(instruction)));
        } else if (instruction.is(Op::Discard)) {
            notify(at);
            discard(instruction);
        } else {
            execute(at, instruction);
            notify(at);
            if (isGroupSync(body(), instruction))
                return true;
        }
    }
    return false;
}

void Strand::enter(const RegisterPlan& plan, Data arguments) {
    constexpr std::uint64_t mostRegisters = 4'000'000;
    constexpr std::uint64_t registersInStep = 8;
    if (std::uint64_t{plan.registerCount()} * machine_.launch.lanes() > mostRegisters)
        throw RunStop{RunOutcome::OutOfSteps};
    spend(std::uint64_t{plan.registerCount()} * laneCount_ / registersInStep + arguments.size());
    frames_.push_back({.plan = &plan,
                       .registers = Data(std::size_t{plan.registerCount()} * laneCount_),
                       .arguments = std::move(arguments)});
}

void Strand::leave() {
    Data results = gather(body().operands(body()[body().size() - 1]));
    frames_.pop_back();
    if (frames_.empty())
        return;
    frames_.back().returned = std::move(results);
    machine_.observer.returned();
}

/// Where lanes may join in again, once none is active.
Index Strand::nextBoundary() const {
    const Frame& frame = frames_.back();
    if (frame.open.empty())
        return body().size() - 1;
    const Instruction& start = body()[frame.open.back().start];
    return start.is(Op::If) && frame.next <= start.elseAt() ? start.elseAt()
                                                            : body().endOf(frame.open.back().start);
}

Index Strand::steer(Index at, const Instruction& instruction) {
    constexpr std::uint32_t lastEdge = UINT32_MAX;
    std::vector<OpenConstruct>& open = frames_.back().open;
    switch (instruction.op) {
    case Op::If: {
        notify(at);
        Lanes& atElse = open.emplace_back(OpenConstruct{.start = at}).atElse;
        const Column condition = columnOf(body().operand(instruction, 0));
        std::size_t kept = 0;
        for (const std::uint32_t lane : active_)
            (needed(condition[lane]).isTrue() ? active_[kept++] : atElse.emplace_back()) = lane;
        active_.resize(kept);
        break;
    }
    case Op::Block:
    case Op::Loop:
        notify(at);
        open.push_back({.start = at});
        return instruction.is(Op::Loop) ? carry(at, 0) : at + 1;
    case Op::Else:
        arrive(open.back().start, 0);
        active_ = std::move(open.back().atElse);
        break;
    case Op::Jump:
        notify(at);
        arrive(instruction.target(), instruction.edge());
        break;
    default:
        if (instruction.is(Op::EndLoop) && !active_.empty())
            return carry(instruction.construct(), 1);
        arrive(instruction.construct(), lastEdge);
        active_ = std::move(open.back().atEnd);
        open.pop_back();
        if (!std::ranges::is_sorted(active_))
            std::ranges::sort(active_);
    }
    return at + 1;
}

void Strand::arrive(Index construct, std::uint32_t edge) {
    std::vector<OpenConstruct>& open = frames_.back().open;
    Lanes& atEnd = std::ranges::lower_bound(open, construct, {}, &OpenConstruct::start)->atEnd;
    for (const std::uint32_t lane : active_)
        edges_[lane - firstLane_] = edge;
    atEnd.insert(atEnd.end(), active_.begin(), active_.end());
    active_.clear();
}

/// All of a loop's carried values change at once.
Index Strand::carry(Index loop, std::size_t operand) {
    std::vector<Index> carried;
    std::vector<Value> sources;
    Index at = loop + 1;
    for (; body()[at].is(Op::Carry); ++at) {
        if (!frames_.back().plan->runs(at))
            continue;
        carried.push_back(at);
        sources.push_back(body().operand(body()[at], operand));
    }
    spend(carried.size() * laneCount_);
    const Data values = gather(sources);
    for (std::size_t next = 0; next < carried.size(); ++next) {
        for (const std::uint32_t lane : active_)
            write(carried[next], 0, lane, values[next * laneCount_ + lane - firstLane_]);
        notify(carried[next]);
    }
    return at;
}

void Strand::notify(Index at) {
    if (!active_.empty())
        machine_.observer.executed(*this, at);
    if (machine_.observer.hasSeenEnough())
        throw RunStop{RunOutcome::Finished};
}

void Strand::spend(std::uint64_t steps) {
    constexpr std::size_t mostCells = 1'000'000;
    machine_.summary.steps += steps;
    if (machine_.summary.steps > machine_.launch.mostSteps ||
        machine_.memory.size() + machine_.arrays.size() > mostCells)
        throw RunStop{RunOutcome::OutOfSteps};
}

Strand::Data Strand::gather(Values values) const {
    Data all(values.size() * laneCount_);
    for (std::size_t at = 0; at < values.size(); ++at) {
        const Column column = columnOf(values[at]);
        for (const std::uint32_t lane : active_)
            all[at * laneCount_ + lane - firstLane_] = column[lane];
    }
    return all;
}

Strand::Column Strand::columnOf(Value value) const {
    const Frame& frame = frames_.back();
    if (const std::uint32_t held = frame.plan->registerOf(value); held != RegisterPlan::none)
        return {.data = frame.registers.data() + std::size_t{held} * laneCount_, .firstLane = firstLane_};
    if (const std::optional<Scalar> known = body().constant(value))
        return {.everywhere = {*known}};
    return {.everywhere = value.isDefined() ? Datum::unknown() : Datum::undefined(ScalarKind::Int)};
}

/// Lanes that are not active keep what they had, which is what they leave a loop with.
void Strand::write(Index at, std::uint32_t component, std::uint32_t lane, const Datum& value) {
    Frame& frame = frames_.back();
    if (const std::uint32_t held = frame.plan->registerOf(Value(at, component)); held != RegisterPlan::none)
        frame.registers[std::size_t{held} * laneCount_ + lane - firstLane_] =
            component < Value::lastComponent ? value : Datum::unknown();
}

Scalar Strand::needed(const Datum& value) const {
    if (value.hasNumber())
        return value.number;
    if (!machine_.summary.unsupported)
        machine_.summary.unsupported = &body()[frames_.back().next - 1];
    throw RunStop{RunOutcome::Unsupported};
}

void Strand::giveUnknown(Index at) {
    if (!machine_.summary.unsupported)
        machine_.summary.unsupported = &body()[at];
    for (std::uint32_t component = 0; component < frames_.back().plan->resultCount(at); ++component)
        for (const std::uint32_t lane : active_)
            write(at, component, lane, Datum::unknown());
}

void Strand::refuse(const Instruction& instruction) {
    machine_.summary.unsupported = &instruction;
    throw RunStop{RunOutcome::Unsupported};
}

} // namespace clippy::ir
