#include "analysis/memory/walk_plan.hpp"

namespace clippy::analysis {

WalkPlan::WalkPlan(const Instance& instance, std::span<const Index> targets)
    : instance_(instance), body_(instance.body), needed_(body_.size()), next_(body_.size()) {
    for (const Index jump : instance.all(Op::Jump)) {
        for (Index region = body_[jump].region; region >= body_[jump].target(); region = body_[region].region)
            jumpsOut_[region].push_back(jump);
    }
    needed_[0] = true;
    for (const Index target : targets)
        need(target);
    while (!pending_.empty()) {
        const Index index = pending_.back();
        pending_.pop_back();
        expand(index);
    }
    Index next = body_.size();
    for (Index index = body_.size(); index-- > 0; next = needed_[index] ? index : next)
        next_[index] = next;
}

bool WalkPlan::isEvaluated(const Body& body, const Instruction& instruction) {
    if (sema::isFloat(instruction.kind))
        return false;
    switch (instruction.op) {
    case Op::Unary:
    case Op::Binary:
    case Op::Convert: return !sema::isFloat(instruction.operandKind());
    case Op::Math: return !sema::isFloat(body.kindOf(body.operand(instruction, 0)));
    case Op::Pick:
    case Op::Insert: return instruction.element() != ir::anyElement;
    case Op::Load:
        return body.access(instruction).space == ir::Space::Table &&
               body.access(instruction).type->slots == 1;
    default: return instruction.is(Op::Select) || instruction.is(Op::Phi) || instruction.is(Op::Carry);
    }
}

void WalkPlan::need(Index index) {
    if (needed_[index])
        return;
    needed_[index] = true;
    pending_.push_back(index);
}

void WalkPlan::expand(Index index) {
    const Instruction& instruction = body_[index];
    if (instruction.is(Op::Constant))
        return;
    need(instruction.region);
    const auto needAll = [&](Values values) {
        for (const Value value : values)
            need(value.index());
    };
    if (instruction.is(Op::If) || instruction.is(Op::Block) || instruction.is(Op::Loop)) {
        if (instruction.is(Op::If))
            needed_[instruction.elseAt()] = true;
        needed_[body_.endOf(index)] = true;
        for (const Index jump : jumpsOut_[index])
            need(jump);
    }
    if (instruction.is(Op::If)) {
        needAll(body_.operands(instruction));
        const bool firstArmGoesOn = body_[instruction.elseAt()].isFallenInto;
        const bool leaves = firstArmGoesOn != body_[body_.endOf(index)].isFallenInto;
        const Index reach = reachOf(index);
        addHint(body_.operand(instruction, 0),
                {.goesOn = firstArmGoesOn || !leaves,
                 .leavesLoop = leaves && body_.loopOf(index) >= reach,
                 .endsShader = leaves && body_[reach].region == 0},
                12);
    } else if (instruction.accessesMemory() || instruction.is(Op::Handle)) {
        needAll(body_.operands(instruction).first(1 + body_.access(instruction).stepCount));
    } else if (instruction.is(Op::Subscript) || isEvaluated(body_, instruction) ||
               instance_.facts[index].agreesAcross(Scope::Dispatch)) {
        // Even where it is not evaluated, a shared value is named by its operands, so that equal ones are
        // seen to be.
        needAll(body_.operands(instruction));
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

Index WalkPlan::reachOf(Index branch) const {
    Index reach = branch;
    if (const auto jumps = jumpsOut_.find(branch); jumps != jumpsOut_.end())
        for (const Index jump : jumps->second)
            reach = std::min(reach, body_[jump].target());
    return reach;
}

} // namespace clippy::analysis
