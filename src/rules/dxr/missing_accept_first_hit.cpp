#include "analysis/flow/paths.hpp"
#include "rules/common/consensus.hpp"
#include "rules/common/rays.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::missing_accept_first_hit {
namespace {

bool onlyTestsForHit(const Trace& trace, Index status) {
    const Body& body = trace.instance.body;
    // With one kind of primitive left, a test for that kind is a test for any hit.
    const bool mayBeProcedural = !trace.has("RAY_FLAG_SKIP_PROCEDURAL_PRIMITIVES") &&
                                 std::ranges::any_of(trace.instance.all(Builtin::Commit), [&](Index commit) {
                                     return body[commit].operandCount > 1;
                                 });
    return !trace.instance.queries.uses().walkForward(status, [&](analysis::Uses::Use use) {
        const Instruction& user = body[use.user];
        if (user.is(Op::Convert))
            return user.kind == ScalarKind::Bool ? Walk::Prune : Walk::Continue;
        if (!user.isBinary(Operator::Equal) && !user.isBinary(Operator::NotEqual))
            return Walk::Stop;
        const std::optional<std::int64_t> against = body.integer(body.operand(user, 1 - use.operand));
        return against == 0 || (against == 1 && !mayBeProcedural) ? Walk::Prune : Walk::Stop;
    });
}

/// Whether the loop does more with its candidates than accept or reject them.
bool gathersCandidates(const Instance& instance, Index loop) {
    const Body& body = instance.body;
    for (Index index = loop; loop != 0 && index < body.endOf(loop); ++index) {
        const Instruction& step = body[index];
        const bool carriesData = step.is(Op::Carry) && step.construct() == loop &&
                                 body.resolve(Value(index)) == Value(index) &&
                                 instance.queries.uses().isLive(index) &&
                                 analysis::originsOf(body, Value(index), [](const Instruction& source) {
                                     return source.is(Builtin::TraceRayInline);
                                 }).empty();
        if (carriesData || step.is(Op::Store) || step.is(Op::Atomic) || step.is(Op::Opaque) ||
            step.is(Op::Call) || step.hasRole(Role::Effect))
            return true;
    }
    return false;
}

bool asksOnlyWhetherHit(Context& context, const Trace& trace) {
    const Instance& instance = trace.instance;
    if (!trace.isInline())
        return trace.call.is(Builtin::TraceRay) && trace.has("RAY_FLAG_SKIP_CLOSEST_HIT_SHADER") &&
               (trace.has("RAY_FLAG_FORCE_OPAQUE") || trace.has("RAY_FLAG_CULL_NON_OPAQUE"));
    // The query may be read by code that is not in sight.
    const bool escapes = instance.queries.uses().walkForward(trace.index, [&](analysis::Uses::Use use) {
        const Instruction& user = instance.body[use.user];
        if (user.is(Op::Output) || user.is(Op::Opaque) || user.is(Op::Call) || user.is(Op::Mix))
            return Walk::Stop;
        return user.hasRole(Role::Update) || user.is(Op::Phi) || user.is(Op::Carry) ? Walk::Continue
                                                                                    : Walk::Prune;
    });
    bool testsStatus = false;
    for (const Index index : usesOfQuery(context, trace)) {
        const Instruction& use = instance.body[index];
        const Index loop = instance.body.loopOf(index);
        if (use.is(Builtin::CommittedHit) || use.is(Builtin::CommittedTriangle) ||
            use.is(Builtin::CommittedRayT) || use.is(Builtin::Abort) ||
            use.is(Builtin::HitObjectFromRayQuery) ||
            (use.is(Builtin::Proceed) && loop > trace.index && gathersCandidates(instance, loop)) ||
            (use.is(Builtin::CommittedStatus) && !onlyTestsForHit(trace, index)))
            return false;
        testsStatus = testsStatus || use.is(Builtin::CommittedStatus);
    }
    return testsStatus && !escapes;
}

void check(Context& context) {
    const std::string flag = "RAY_FLAG_ACCEPT_FIRST_HIT_AND_END_SEARCH";
    Consensus wasteful;
    for (const Trace& trace : findTraces(context))
        wasteful.vote(trace.instance, trace.index,
                      trace.areFlagsKnown && !trace.has(flag) && asksOnlyWhetherHit(context, trace));
    for (const Consensus::Witness& witness : wasteful.unanimous()) {
        const Expr& call = *witness.instruction().source;
        context.report(call, "this ray only asks whether anything is hit, but searches for the closest hit")
            .suggestion("end the search at the first hit",
                        context.edit().wrap(call.arguments()[1]->range, "(", ") | " + flag));
    }
}

} // namespace

extern const Rule rule = {
    .id = "missing-accept-first-hit",
    .category = "dxr",
    .group = Group::Perf,
    .fix = FixKind::Suggestion,
    .summary = "a visibility ray that searches for the closest hit",
    .check = check,
};

} // namespace clippy::rules::missing_accept_first_hit
