// The control flow of a walk. group_walk_values.cpp has its arithmetic, and group_walk_unknowns.cpp its
// guesses.
#include "analysis/memory/group_walk.hpp"

#include <numeric>

namespace clippy::analysis {

GroupWalk::GroupWalk(const Setting& setting, const Scenario& scenario)
    : instance_(setting.instance), body_(instance_.body), plan_(setting.plan), guesses_(setting.guesses),
      assumptions_(setting.assumptions), budget_(setting.budget), scenario_(scenario),
      threads_(static_cast<std::uint32_t>(std::max<std::uint64_t>(instance_.entry.threads(), 1))),
      active_(threads_), frames_(1), slotOf_(body_.size()), values_(1), shared_(threads_),
      epoch_(mixHash(mixHash(scenario.group[0], scenario.group[1]), scenario.group[2])), fresh_(epoch_) {
    std::iota(active_.begin(), active_.end(), 0U);
    for (Index index = plan_.after(0); index < body_.size(); index = plan_.after(index)) {
        slotOf_[index] = static_cast<std::uint32_t>(values_.size());
        values_.resize(values_.size() + plan_.widthOf(index));
        if (const std::optional<ir::Scalar> constant = body_.constant(Value(index)))
            slot(Value(index)).setShared(bitsOf(*constant));
    }
}

void GroupWalk::run(Observer& observer) {
    for (Index index = plan_.after(0); index < body_.size(); budget_ -= 4)
        index = step(index, observer);
}

Index GroupWalk::step(Index index, Observer& observer) {
    const Instruction& instruction = body_[index];
    switch (instruction.op) {
    case Op::If: return enterIf(index, observer);
    case Op::Block: open(index); return plan_.after(index);
    case Op::Loop: {
        Frame& frame = open(index);
        frame.reserve = std::max(frame.reserve, budget_ / 4);
        return carry(index, 0);
    }
    case Op::Jump: arrive(frameOf(instruction.target()), instruction.edge()); break;
    case Op::Else:
        arrive(frames_.back(), 0);
        active_ = std::move(frames_.back().otherArm);
        break;
    case Op::EndLoop: return active_.empty() ? leave(index) : repeat(index, observer);
    case Op::EndIf:
    case Op::EndBlock: return leave(index);
    case Op::Constant: break;
    default:
        if (instruction.accessesMemory() || instruction.is(Op::Subscript) || instruction.is(Op::Opaque) ||
            instruction.is(Op::Call) || instruction.hasRole(Role::Barrier) ||
            instruction.is(Builtin::WaveReadLaneAt))
            observer.reach(index, *this);
        evaluate(index);
    }
    return goOnFrom(index);
}

/// With no thread left, it goes on where some are waiting.
Index GroupWalk::goOnFrom(Index index) const {
    if (!active_.empty())
        return plan_.after(index);
    const Index start = frames_.back().start;
    if (start == 0)
        return body_.size();
    return body_[start].is(Op::If) && index < body_[start].elseAt() ? body_[start].elseAt()
                                                                    : body_.endOf(start);
}

GroupWalk::Frame& GroupWalk::open(Index start) {
    return frames_.emplace_back(Frame{.start = start,
                                      .premises = premises(),
                                      .dataBranch = dataBranch(),
                                      .reserve = frames_.back().reserve});
}

GroupWalk::Frame& GroupWalk::frameOf(Index start) {
    return *std::find_if(frames_.rbegin(), frames_.rend(),
                         [&](const Frame& frame) { return frame.start == start; });
}

std::uint32_t GroupWalk::iterationsSoFar() const {
    const auto loop = std::find_if(frames_.rbegin(), frames_.rend(),
                                   [&](const Frame& frame) { return body_[frame.start].is(Op::Loop); });
    return loop == frames_.rend() ? 0 : loop->iterations;
}

bool GroupWalk::isLoopTest(Index branch) const {
    const Instruction& exit = body_[body_[branch].elseAt() + 1];
    return exit.is(Op::Jump) && !exit.statement && body_[body_[branch].region].is(Op::Loop);
}

Index GroupWalk::enterIf(Index index, Observer& observer) {
    const Value test = body_.operand(body_[index], 0);
    const ThreadValues& condition = valueOf(test);
    const Premises taken = condition.isNumber() ? condition.premises : Premises{Premise::GuessedData};
    Frame& frame = open(index);
    const Index reach = plan_.reachOf(index);
    for (auto affected = frames_.rbegin(); affected->start >= reach; ++affected) {
        affected->premises |= taken;
        affected->ofEdges |= taken;
        if (taken.hasAny(onData) && !instance_.fact(test).agreesAcross(Scope::Group))
            affected->dataBranch = index;
    }
    if (taken.hasAny(onGuesses)) {
        const Index widest = body_[reach].region == 0 && !taken.hasAny(onBounds) ? index : reach;
        observer.guessOver(body_.loopOf(index) >= widest ? widest : index, body_.endOf(widest));
    }
    // Whatever was guessed before, the ranges may show that this loop is over.
    const Frame& outer = frames_[frames_.size() - 2];
    if (isLoopTest(index) &&
        (outer.isLeaving || (outer.iterations == 1 && instance_.queries.runsAtMostOnce(outer.start)))) {
        frame.otherArm.swap(active_);
        return goOnFrom(index);
    }
    if (!condition.isNumber() || condition.isShared()) {
        if (condition.isNumber() ? condition[0] == 0 : !wanted(test.index()))
            frame.otherArm.swap(active_);
        return goOnFrom(index);
    }
    budget_ -= std::ssize(active_);
    std::erase_if(active_, [&](std::uint32_t thread) {
        if (condition[thread] == 0)
            frame.otherArm.push_back(thread);
        return condition[thread] == 0;
    });
    return goOnFrom(index);
}

Index GroupWalk::repeat(Index end, Observer& observer) {
    constexpr std::uint32_t mostBlindIterations = 64;
    // Two iterations show a race across the loop's end. Far over budget, nested loops can't afford even that.
    constexpr std::int64_t overdraft = -500'000;
    Frame& frame = frames_.back();
    ++frame.iterations;
    const bool isBlind = frame.iterations > mostBlindIterations && frame.ofEdges.hasAny(onGuesses);
    if (!frame.isLeaving && !isBlind && budget_ > overdraft &&
        (frame.iterations < 2 || budget_ > frame.reserve))
        return carry(frame.start, 1);
    cutShort(frame.start, observer);
    // The last test of a `while` comes after the last barrier in it, and may race with what follows.
    if (!frame.isLeaving && budget_ > overdraft &&
        body_[frame.start].statement->kind == sema::Stmt::Kind::While) {
        frame.isLeaving = true;
        const Index first = carry(frame.start, 1);
        for (Index carried = plan_.after(frame.start); carried < first; carried = plan_.after(carried))
            slot(Value(carried)).setData();
        return first;
    }
    if (const Index exit = plan_.exitOf(frame.start); exit != 0)
        arrive(frameOf(exit), 0);
    active_.clear();
    return leave(end);
}

void GroupWalk::cutShort(Index loop, Observer& observer) {
    const Index end = body_.endOf(loop);
    observer.skipOver(loop, end);
    for (Index index = loop; index < end; index = plan_.after(index), --budget_)
        if ((body_[index].is(Op::Store) || body_[index].is(Op::Atomic)) &&
            plan_.keepsValuesOf(body_.access(body_[index]).root))
            shared_.forget(body_.access(body_[index]).root);
    ++epoch_;
    const Index reach = plan_.reachOf(loop);
    for (auto affected = frames_.rbegin(); affected->start >= reach; ++affected) {
        affected->hasStrays = true;
        affected->premises |= {Premise::HostBound};
    }
}

void GroupWalk::arrive(Frame& frame, std::uint32_t edge) {
    if (active_.empty())
        return;
    budget_ -= std::ssize(active_) / 4;
    // A loop goes on to overwrite what the threads that leave it have computed, so they hand it over now.
    for (Index index = plan_.after(body_.endOf(frame.start)); index < body_.size();
         index = plan_.after(index)) {
        const Instruction& phi = body_[index];
        if (phi.is(Op::Constant))
            continue;
        if (!phi.is(Op::Phi) || phi.construct() != frame.start)
            break;
        // A trial may take anything for a value that was never set, such as one that only a leader lane gets.
        static const ThreadValues zero = {.known = {0}};
        const Value brought = body_.operand(phi, std::min(edge, phi.operandCount - 1));
        if (plan_.isEvaluated(index))
            bringToJoin(slot(Value(index)),
                        !brought.isDefined() && scenario_.isTrial() ? zero : valueOf(brought),
                        frame.arrived.empty());
    }
    if (frame.arrived.empty()) {
        frame.arrived.swap(active_);
    } else {
        std::vector<std::uint32_t> both(frame.arrived.size() + active_.size());
        std::ranges::merge(frame.arrived, active_, both.begin());
        frame.arrived = std::move(both);
    }
    active_.clear();
}

void GroupWalk::bringToJoin(ThreadValues& joined, const ThreadValues& brought, bool isFirst) {
    budget_ -= std::ssize(brought.known);
    if (isFirst) {
        joined = brought;
    } else if (joined.isData() || brought.isData() || joined.unknown != brought.unknown) {
        joined.setData();
    } else {
        joined.premises |= brought.premises;
        if (joined.isShared() && brought.isShared() && joined[0] == brought[0])
            return;
        joined.known.resize(threads_, std::int64_t{joined[0]});
        for (const std::uint32_t thread : active_)
            joined.known[thread] = brought[thread];
    }
}

Index GroupWalk::leave(Index end) {
    constexpr std::uint32_t lastEdge = UINT32_MAX;
    arrive(frames_.back(), lastEdge);
    ended_ = std::move(frames_.back());
    frames_.pop_back();
    active_ = std::move(ended_.arrived);
    return goOnFrom(end);
}

/// All of a loop's carried values change at once.
Index GroupWalk::carry(Index loop, std::size_t operand) {
    std::vector<ThreadValues> next;
    Index index = plan_.after(loop);
    for (; body_[index].is(Op::Carry); index = plan_.after(index))
        budget_ -= std::ssize(next.emplace_back(valueOf(body_.operand(body_[index], operand))).known);
    Index target = loop;
    for (ThreadValues& value : next) {
        target = plan_.after(target);
        slot(Value(target)) = std::move(value);
    }
    return index;
}

} // namespace clippy::analysis
