#include "analysis/flow/loops.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::spin_wait_without_sync {
namespace {

bool canSeeProgress(const Body& body, Index loop) {
    for (Index index = loop; index < body.endOf(loop); ++index) {
        const Instruction& step = body[index];
        if (step.is(Op::Store) || step.is(Op::Atomic) || step.is(Op::Call) || step.is(Op::Opaque) ||
            step.is(Op::Discard) || step.hasRole(Role::Barrier) || step.hasRole(Role::MemoryStore) ||
            step.hasRole(Role::Effect))
            return true;
    }
    return false;
}

/// The load that the exits of the loop wait on, if nothing else in them changes.
Index findPolledLoad(const Instance& instance, Index loop) {
    const Body& body = instance.body;
    std::vector<Value> conditions;
    std::unordered_set<std::uint32_t> seen = {0, body[loop].guard};
    for (const Index exit : analysis::exitsOf(instance, loop))
        for (std::uint32_t guard = body[exit].guard; seen.insert(guard).second;
             guard = body.guards[guard].parent)
            conditions.push_back(body.guards[guard].condition);
    Index polled = 0;
    const auto changing = analysis::walkBack(body, conditions, [&](Value value) {
        const Instruction& source = body[value];
        if (analysis::areInvariant(body, {&value, 1}, loop))
            return Walk::Prune;
        if (source.is(Op::Load) &&
            (body.access(source).space == Space::Uav || body.access(source).space == Space::GroupShared)) {
            polled = value.index();
            return analysis::areInvariant(body, body.operands(source), loop) ? Walk::Prune : Walk::Stop;
        }
        // A variable that is loaded afresh carries nothing of its own from pass to pass.
        const bool isReloaded = source.is(Op::Carry) && body[body.operand(source, 1)].is(Op::Load);
        return isReloaded || (source.op >= Op::Unary && source.op <= Op::Math) ? Walk::Continue : Walk::Stop;
    });
    return changing ? 0 : polled;
}

void check(Context& context) {
    context.forEach(Op::Loop, [&](const Instance& instance, Index index, const Instruction& loop) {
        const Body& body = instance.body;
        if (!body[body.endOf(index)].isFallenInto || canSeeProgress(body, index))
            return;
        const Index polled = findPolledLoad(instance, index);
        if (polled == 0 || !context.isFirstVisit(loop.statement))
            return;
        const std::uint32_t keyword = loop.statement->range.first;
        context
            .report(TokenRange{keyword, keyword}, "this loop waits for another thread, but the compiler may "
                                                  "read the memory once or delete the loop")
            .note(*body[polled].source, "it polls with this plain load")
            .help("poll with an atomic, or put a memory barrier in the loop");
    });
}

} // namespace

extern const Rule rule = {
    .id = "spin-wait-without-sync",
    .category = "control-flow",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "a loop that polls memory with plain loads",
    .check = check,
};

} // namespace clippy::rules::spin_wait_without_sync
