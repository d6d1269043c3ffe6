#include "rules/frame/context.hpp"

namespace clippy::rules::barrier_in_divergent_cf {
namespace {

void check(Context& context) {
    context.forEach(Op::Intrinsic, [&](const Instance& instance, Index index,
                                       const Instruction& instruction) {
        const std::optional<analysis::BarrierEffect> effect =
            analysis::barrierEffect(instance.body, instruction);
        if (!effect || !effect->syncsGroup || !instance.flow(index).variesWithin(Scope::Group) ||
            !context.isFirstVisit(writtenSource(instance.body, instruction)))
            return;
        const bool afterExit = analysis::findSplit(instance, index).flow.exit != 0;
        blameSplit(context.report(
                       *instruction.source,
                       fmt::format("`{}` waits for the whole group, but some of its threads may not get here",
                                   instruction.source->intrinsic->name)),
                   instance, index, Scope::Group)
            .help(afterExit ? "keep every thread running up to the barrier, and guard the work with the "
                              "condition instead"
                            : "move the barrier out of the branch, so that every thread reaches it");
    });
}

} // namespace

extern const Rule rule = {
    .id = "barrier-in-divergent-cf",
    .category = "control-flow",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "a group sync that part of the group can skip",
    .check = check,
};

} // namespace clippy::rules::barrier_in_divergent_cf
