#include "rules/common/discards.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::discard_then_work {
namespace {

/// A loop after the discard, or the third fetch; else 0.
Index findWorkAfter(const Instance& instance, Index discard) {
    constexpr int severalFetches = 3;
    const Body& body = instance.body;
    int fetches = 0;
    for (Index index = discard + 1; index < body.size(); ++index) {
        const Instruction& instruction = body[index];
        // The other arm, and whatever a jump passes over, is not run by these lanes.
        const bool isOwnWay = instruction.region == 0 || body.contains(instruction.region, discard);
        if (isOwnWay && instruction.is(Op::Else) && instruction.region < discard)
            index = body.endOf(instruction.region);
        else if (isOwnWay && instruction.is(Op::Jump) &&
                 (!body[instruction.region].is(Op::If) || (discard < body[instruction.region].elseAt()) ==
                                                              (index < body[instruction.region].elseAt())))
            index = body.endOf(instruction.target());
        else if (!instance.flow(index).isReachable)
            continue;
        else if (instruction.is(Op::Loop) ||
                 ((instruction.hasRole(Role::Fetch) || instruction.hasRole(Role::ImplicitSample)) &&
                  ++fetches == severalFetches))
            return index;
    }
    return 0;
}

void check(Context& context) {
    context.forEach(Op::Discard, [&](const Instance& instance, Index index, const Instruction& discard) {
        if (instance.entry.attribute("earlydepthstencil") || !isVaryingDiscard(instance, index))
            return;
        const Anchor at = discardAnchor(discard);
        const Index work = findWorkAfter(instance, index);
        if (work == 0 || !context.isFirstVisit(&context.stream().tokens[at.token]))
            return;
        const Instruction& heavy = instance.body[work];
        context.report(at, "lanes that are discarded here go on as helpers through the work that follows")
            .explain(analysis::explainCalls(instance, index))
            .note(heavy.is(Op::Loop) ? Anchor(*heavy.statement) : Anchor(*heavy.source),
                  heavy.is(Op::Loop) ? "they still run this loop"
                                     : "they still run this fetch, and those before it")
            .help("if nothing later takes a gradient, return straight after the discard");
    });
}

} // namespace

extern const Rule rule = {
    .id = "discard-then-work",
    .category = "control-flow",
    .group = Group::Pedantic,
    .fix = FixKind::None,
    .summary = "heavy work that discarded lanes still do",
    .check = check,
};

} // namespace clippy::rules::discard_then_work
