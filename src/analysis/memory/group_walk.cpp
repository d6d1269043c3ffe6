// The control flow of a walk. group_walk_values.cpp has its arithmetic.
#include "analysis/memory/group_walk.hpp"

#include <numeric>

namespace clippy::analysis {

GroupWalk::GroupWalk(const Instance& instance, const WalkPlan& plan, Guesses& guesses, std::int64_t& budget)
    : instance_(instance), body_(instance.body), plan_(plan), guesses_(guesses), budget_(budget),
      threads_(static_cast<std::uint32_t>(std::max<std::uint64_t>(instance.entry.threads(), 1))),
      waveSize_(static_cast<std::uint32_t>(
          std::clamp(32.0, waveWidths(instance.entry).low, waveWidths(instance.entry).high))),
      active_(threads_), edgeOf_(threads_), frames_(1), slotOf_(body_.size()), values_(1) {
    std::iota(active_.begin(), active_.end(), 0U);
    for (Index index = plan.after(0); index < body_.size(); index = plan.after(index)) {
        slotOf_[index] = static_cast<std::uint32_t>(values_.size());
        ThreadValues& value = values_.emplace_back();
        if (const std::optional<ir::Scalar> constant = body_.constant(Value(index))) {
            if (sema::isFloat(constant->kind()))
                value.setShared(0, mixHash(1, std::bit_cast<std::uint64_t>(constant->real())));
            else
                value.setShared(constant->integer());
        }
    }
}

void GroupWalk::run(Observer& observer) {
    for (Index index = plan_.after(0); index < body_.size() && budget_ > 0;) {
        budget_ -= 4;
        if (!components_.empty())
            components_.clear();
        index = step(index, observer);
    }
}

Index GroupWalk::step(Index index, Observer& observer) {
    constexpr std::uint32_t mostBlindIterations = 64;
    const Instruction& instruction = body_[index];
    switch (instruction.op) {
    case Op::If: return enterIf(index, observer);
    case Op::Block:
    case Op::Loop:
        frames_.push_back({.start = index, .certainty = certainty()});
        return instruction.is(Op::Loop) ? carry(index, 0) : plan_.after(index);
    case Op::Jump:
        arrive(*std::find_if(frames_.rbegin(), frames_.rend(),
                             [&](const Frame& frame) { return frame.start == instruction.target(); }),
               instruction.edge());
        break;
    case Op::Else:
        arrive(frames_.back(), 0);
        active_ = std::move(frames_.back().otherArm);
        break;
    case Op::EndLoop:
        if (active_.empty())
            return leave(index);
        // A loop that its guesses can't end is not worth following.
        if (++frames_.back().iterations > mostBlindIterations && frames_.back().ofEdges != Certainty::Exact)
            return body_.size();
        return carry(instruction.construct(), 1);
    case Op::EndIf:
    case Op::EndBlock: return leave(index);
    case Op::Constant: break;
    default:
        if (instruction.accessesMemory() || instruction.is(Op::Subscript) || instruction.is(Op::Opaque) ||
            instruction.is(Op::Call) || instruction.hasRole(Role::Barrier))
            observer.reach(index, *this);
        evaluate(index, instruction);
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

Index GroupWalk::enterIf(Index index, Observer& observer) {
    const ThreadValues& condition = valueOf(body_.operand(body_[index], 0));
    const Certainty sure = condition.isNumber() ? condition.certainty : Certainty::GuessedData;
    Frame& frame = frames_.emplace_back(Frame{.start = index, .certainty = certainty()});
    if (sure != Certainty::Exact) {
        const Index reach = plan_.reachOf(index);
        for (auto affected = frames_.rbegin(); affected->start >= reach; ++affected) {
            affected->certainty = std::max(affected->certainty, sure);
            affected->ofEdges = std::max(affected->ofEdges, sure);
        }
        const Index widest = body_[reach].region == 0 && sure == Certainty::GuessedBranch ? index : reach;
        observer.guessOver(body_.loopOf(index) >= widest ? widest : index, body_.endOf(widest));
    }
    // Whatever was guessed before, the ranges show that this loop is over.
    const Frame& outer = frames_[frames_.size() - 2];
    if (outer.iterations == 1 && body_[body_[index].elseAt() + 1].is(Op::Jump) &&
        instance_.queries.runsAtMostOnce(outer.start)) {
        frame.otherArm.swap(active_);
        return goOnFrom(index);
    }
    const bool guess = !condition.isNumber() && wanted(body_.operand(body_[index], 0).index());
    if (!condition.isNumber() || condition.isShared()) {
        if (condition.isNumber() ? condition[0] == 0 : !guess)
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

void GroupWalk::arrive(Frame& frame, std::uint32_t edge) {
    budget_ -= std::ssize(active_) / 4;
    for (const std::uint32_t thread : active_)
        edgeOf_[thread] = edge;
    if (frame.arrived.empty()) {
        frame.arrived.swap(active_);
    } else if (!active_.empty()) {
        std::vector<std::uint32_t> both(frame.arrived.size() + active_.size());
        std::ranges::merge(frame.arrived, active_, both.begin());
        frame.arrived = std::move(both);
    }
    active_.clear();
}

Index GroupWalk::leave(Index end) {
    constexpr std::uint32_t lastEdge = UINT32_MAX;
    arrive(frames_.back(), lastEdge);
    active_ = std::move(frames_.back().arrived);
    ofLastEdges_ = frames_.back().ofEdges;
    frames_.pop_back();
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
        slot(target) = std::move(value);
    }
    return index;
}

bool GroupWalk::wanted(Index condition) {
    constexpr std::uint32_t guessedIterations = 2;
    const WalkPlan::Hint hint = plan_.hint(condition);
    const auto loop = std::find_if(frames_.rbegin(), frames_.rend(),
                                   [&](const Frame& frame) { return body_[frame.start].is(Op::Loop); });
    if (hint.leavesLoop)
        return hint.goesOn == (loop == frames_.rend() || loop->iterations < guessedIterations);
    return hint.goesOn != (!hint.endsShader && guesses_.flips(condition));
}

} // namespace clippy::analysis
