#include "analysis/memory/walk_plan.hpp"

#include "analysis/memory/lane_values.hpp"

namespace clippy::analysis {

WalkPlan::WalkPlan(const Instance& instance, std::span<const Index> targets, std::span<const Index> open)
    : instance_(instance), body_(instance.body), isTrial_(!open.empty()), needed_(body_.size()),
      widths_(body_.size()), next_(body_.size()) {
    for (const Index jump : instance.all(Op::Jump)) {
        for (Index region = body_[jump].region; region >= body_[jump].target(); region = body_[region].region)
            jumpsOut_[region].push_back(jump);
    }
    if (isTrial_)
        writes_ = sharedWritesOf(instance);
    needed_[0] = true;
    for (const Index target : targets) {
        need(target);
        if (body_[target].is(Builtin::WaveReadLaneAt))
            need(body_.argument(body_[target], 1));
    }
    while (!pending_.empty()) {
        const Index index = pending_.back();
        pending_.pop_back();
        expand(index);
    }
    Index next = body_.size();
    for (Index index = body_.size(); index-- > 0; next = needed_[index] ? index : next)
        next_[index] = next;
    if (isTrial_)
        findTriedHostValues(open);
}

bool WalkPlan::isEvaluated(Index index) const {
    const Instruction& instruction = body_[index];
    bool involvesFloats = sema::isFloat(instruction.kind);
    switch (instruction.op) {
    case Op::Unary:
    case Op::Binary:
    case Op::Convert: involvesFloats = involvesFloats || sema::isFloat(instruction.operandKind()); break;
    case Op::Math:
        involvesFloats = involvesFloats || sema::isFloat(body_.kindOf(body_.operand(instruction, 0)));
        break;
    case Op::Pick:
    case Op::Insert:
        if (instruction.element() == ir::anyElement)
            return false;
        break;
    case Op::Load: return body_.access(instruction).space == ir::Space::Table;
    case Op::Intrinsic:
        if (!instruction.is(Builtin::Dot) &&
            !(isComputedAcrossLanes(instruction) && instance_.entry.threads() != 0))
            return false;
        break;
    case Op::Select:
    case Op::Phi:
    case Op::Carry: break;
    default: return false;
    }
    // Most floats come from data, and following them would only lead to a guess at the end.
    return !involvesFloats || isTrial_ ||
           !instance_.queries.dependsOn<bringsDataIn>(body_.operands(instruction));
}

bool WalkPlan::needs(Value value) const {
    return value.component() == 0 ? widths_[value.index()] != 0 : laterResults_.contains(value);
}

void WalkPlan::need(Index index) {
    if (needed_[index])
        return;
    needed_[index] = true;
    pending_.push_back(index);
}

void WalkPlan::need(Values values) {
    for (const Value value : values) {
        if (!value.isDefined())
            continue;
        std::uint16_t& width = widths_[value.index()];
        // An instruction that is a target is expanded again once its result matters too.
        if (width == 0)
            needed_[value.index()] = false;
        width = std::max(width, static_cast<std::uint16_t>(value.component() + 1));
        if (value.component() != 0)
            laterResults_.insert(value);
        need(value.index());
    }
}

void WalkPlan::keep(const sema::Variable* variable) {
    if (!kept_.insert(variable).second)
        return;
    for (const Index write : writes_[variable]) {
        need(write);
        need(body_.storedBy(body_[write]));
    }
}

void WalkPlan::expand(Index index) {
    const Instruction& instruction = body_[index];
    if (instruction.is(Op::Constant))
        return;
    need(instruction.region);
    if (instruction.is(Op::If) || instruction.is(Op::Block) || instruction.is(Op::Loop)) {
        if (instruction.is(Op::If))
            needed_[instruction.elseAt()] = true;
        needed_[body_.endOf(index)] = true;
        for (const Index jump : jumpsOut_[index])
            need(jump);
    }
    if (instruction.is(Op::If)) {
        need(body_.operands(instruction));
        const bool firstArmGoesOn = body_[instruction.elseAt()].isFallenInto;
        const bool leaves = firstArmGoesOn != body_[body_.endOf(index)].isFallenInto;
        const Index reach = reachOf(index);
        addHint(body_.operand(instruction, 0),
                {.goesOn = firstArmGoesOn || !leaves,
                 .leavesLoop = leaves && body_.loopOf(index) >= reach,
                 .endsShader = leaves && body_[reach].region == 0},
                12);
    } else if (instruction.accessesMemory() || instruction.is(Op::Handle)) {
        const ir::Access& access = body_.access(instruction);
        need(body_.operands(instruction).first(1 + access.stepCount));
        if (isTrial_ && widths_[index] != 0 && access.space == ir::Space::GroupShared)
            keep(access.root);
    } else if (instruction.is(Op::Subscript) ||
               (widths_[index] != 0 &&
                (isTrial_ || isEvaluated(index) || instance_.facts[index].agreesAcross(Scope::Dispatch)))) {
        // Even where it is not evaluated, a shared value is named by its operands, so that equal ones are
        // seen to be.
        need(body_.operands(instruction));
        if (instruction.is(Op::Phi))
            need(instruction.construct());
    }
}

void WalkPlan::addHint(Value condition, Hint hint, int depth) {
    const Instruction& instruction = body_[condition];
    const auto [known, isNew] = hints_.try_emplace(condition.index(), hint);
    if (depth == 0 || (!isNew && (known->second.leavesLoop || !hint.leavesLoop)))
        return;
    known->second = hint;
    if (instruction.is(Op::Unary) && instruction.operation == Operator::Not)
        hint.goesOn = !hint.goesOn;
    else if (!instruction.is(Op::Phi) && !instruction.is(Op::Carry) && !instruction.isBinary(Operator::And) &&
             !instruction.isBinary(Operator::Or))
        return;
    for (const Value operand : body_.operands(instruction))
        addHint(operand, hint, depth - 1);
}

WalkPlan::Hint WalkPlan::hint(Index condition) const {
    const auto found = hints_.find(condition);
    return found == hints_.end() ? Hint() : found->second;
}

Index WalkPlan::reachOf(Index construct) const {
    Index reach = construct;
    if (const auto jumps = jumpsOut_.find(construct); jumps != jumpsOut_.end())
        for (const Index jump : jumps->second)
            reach = std::min(reach, body_[jump].target());
    return reach;
}

Index WalkPlan::exitOf(Index loop) const {
    Index exit = 0;
    if (const auto jumps = jumpsOut_.find(loop); jumps != jumpsOut_.end())
        for (const Index jump : jumps->second)
            exit = std::max(exit, body_[jump].target());
    return exit;
}

/// A constant that is loaded in two places must get one number.
WalkPlan::HostValue WalkPlan::nameOf(Value value) const {
    const Instruction& source = body_[value];
    if (source.is(Op::Load) && body_.access(source).root)
        return {body_.access(source).root, body_.access(source).offsetOf(value.component())};
    return {source.source, value.component()};
}

void WalkPlan::findTriedHostValues(std::span<const Index> open) {
    std::vector<Value> indices;
    for (const Index access : open)
        std::ranges::copy(body_.indicesOf(body_[access]), std::back_inserter(indices));
    const std::vector<bool> feedsAddress = sliceBehind(instance_, writes_, indices);
    const auto add = [&](Values values) {
        for (const Value value : values)
            if (body_[value].is(Op::Load)
                    ? body_.access(body_[value]).space != ir::Space::GroupShared
                    : body_[value].is(Op::Intrinsic) && bringsValueIn(body_, body_[value]))
                tried_.insert(nameOf(value));
    };
    add(indices);
    for (Index index = 1; index < body_.size(); ++index) {
        const Instruction& user = body_[index];
        if (feedsAddress[index] && !bringsValueIn(body_, user))
            add(body_.operands(user));
    }
}

bool WalkPlan::triesHostValue(Value value) const {
    return tried_.contains(nameOf(value));
}

} // namespace clippy::analysis
