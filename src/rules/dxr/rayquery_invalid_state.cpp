#include "analysis/flow/loops.hpp"
#include "analysis/flow/paths.hpp"
#include "rules/common/rays.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::rayquery_invalid_state {
namespace {

constexpr analysis::States idle = 1;
constexpr analysis::States started = 2;
constexpr analysis::States stepped = 4;
constexpr analysis::States followed = 8;

bool readsCandidate(const Instruction& use) {
    return use.is(Builtin::Candidate) || use.is(Builtin::CandidateTriangle) ||
           use.is(Builtin::CandidateProcedural) || use.is(Builtin::CandidateType);
}

bool readsCommitted(const Instruction& use) {
    return use.is(Builtin::CommittedHit) || use.is(Builtin::CommittedTriangle) ||
           use.is(Builtin::CommittedStatus);
}

/// Whether `test` on the state's kind leaves none in which `use` is valid.
bool rulesOut(const Body& body, const analysis::Condition& condition, const Instruction& use) {
    const Instruction& test = body[condition.value];
    const Value query = body.resolve(body.operand(use, 0));
    if (test.is(Builtin::Proceed))
        return !condition.holds && readsCandidate(use) && query.index() == condition.value.index();
    if (!test.isBinary(Operator::Equal) && !test.isBinary(Operator::NotEqual))
        return false;
    const std::size_t side = body.integer(body.operand(test, 0)) ? 1 : 0;
    const Instruction& kind = body[body.withoutCasts(body.operand(test, side))];
    const std::optional<std::int64_t> value = body.integer(body.operand(test, 1 - side));
    const bool isEqual = condition.holds == (test.operation == Operator::Equal);
    if (!value || !kind.is(readsCandidate(use) ? Builtin::CandidateType : Builtin::CommittedStatus) ||
        body.resolve(body.operand(kind, 0)) != query)
        return false;
    if (use.is(Builtin::CommittedHit))
        return isEqual && value == 0;
    if (!use.is(Builtin::CommittedTriangle) && !use.is(Builtin::CandidateTriangle) &&
        !use.is(Builtin::CandidateProcedural))
        return false;
    return (value == (use.is(Builtin::CandidateTriangle) ? 0 : 1)) != isEqual;
}

/// Whether the query comes straight from a loop that only a false `Proceed` ends.
bool followsFinishedLoop(const Instance& instance, Index use) {
    const Body& body = instance.body;
    const std::vector<Index> updates =
        analysis::originsOf(body, body.operand(body[use], 0),
                            [](const Instruction& source) { return source.hasRole(Role::Update); });
    const Index proceed = updates.size() == 1 ? updates[0] : 0;
    const Index loop = body[proceed].is(Builtin::Proceed) ? body.loopOf(proceed) : 0;
    if (loop == 0 || body.contains(loop, use))
        return false;
    return std::ranges::all_of(analysis::exitsOf(instance, loop), [&](Index exit) {
        return std::ranges::any_of(
            analysis::conditionsOf(body, body[exit].guard),
            [&](const analysis::Condition& known) { return !known.holds && known.value.index() == proceed; });
    });
}

/// Whether the one candidate that a `Proceed` stops at ends the search, whatever it is.
bool takesFirstCandidate(const Body& body, std::span<const Index> uses, Index proceed) {
    return std::ranges::any_of(uses, [&](Index use) {
        return (body[use].is(Builtin::Commit) || body[use].is(Builtin::Abort)) &&
               body.resolve(body.guards[body[use].guard].condition).index() == proceed;
    });
}

bool isProceed(const Instruction& source) {
    return source.is(Builtin::Proceed);
}

/// Whether what is known of the hit so far, if there is one at all, decides whether to commit a candidate.
bool judgesCandidate(const Instance& instance, std::span<const Index> uses, Index read) {
    const Body& body = instance.body;
    const auto isStatus = [](const Instruction& source) { return source.is(Builtin::CommittedStatus); };
    return !isStatus(body[read]) &&
           analysis::findSource(body, analysis::testsOf(body, body[read].guard), isStatus) == 0 &&
           std::ranges::any_of(uses, [&](Index commit) {
               const std::vector<Value> tests = analysis::testsOf(body, body[commit].guard);
               return body[commit].is(Builtin::Commit) && commit > read && body.loopOf(read) != 0 &&
                      body.contains(body.loopOf(read), commit) &&
                      analysis::isComputedFrom(body, tests, read) &&
                      analysis::findSource(body, tests, isStatus) == 0;
           });
}

void checkQuery(Context& context, const Trace& trace) {
    const Instance& instance = trace.instance;
    const Body& body = instance.body;
    const std::vector<Index> uses = usesOfQuery(context, trace);
    const auto states = analysis::followPaths(instance, [&](Index index, analysis::States before) {
        if (index == trace.index)
            return started;
        if (!body[index].is(Builtin::Proceed) || !std::ranges::binary_search(uses, index) || before == idle)
            return before;
        const bool isTested = std::ranges::any_of(instance.queries.uses().of(index), [&](auto use) {
            return body.operand(body[use.user], use.operand).component() == 0;
        });
        const bool mayFinish = body.loopOf(index) > trace.index || takesFirstCandidate(body, uses, index);
        return (before & ~idle) == started && !(isTested && mayFinish) ? stepped : followed;
    });
    const bool mayPause = trace.areFlagsKnown && !trace.has("RAY_FLAG_FORCE_OPAQUE") &&
                          !trace.has("RAY_FLAG_CULL_NON_OPAQUE") && !trace.has("RAY_FLAG_SKIP_TRIANGLES");
    for (const Index index : uses) {
        const Instruction& use = body[index];
        if (!readsCandidate(use) && !readsCommitted(use))
            continue;
        const int state = states ? (*states)[index] & ~idle : 0;
        const auto report = [&](std::string_view when) -> Report& {
            return context.report(instance, index,
                                  fmt::format("`{}` is read {}", use.source->intrinsic->name, when));
        };
        if (state == started && context.isFirstVisit(&trace.call))
            report("before `Proceed` has run, so nothing has been traced")
                .note(trace.call, "the query is only set up here");
        else if (state == stepped && mayPause && readsCommitted(use) &&
                 !instance.queries.guardDependsOn<isProceed>(use.guard) && context.isFirstVisit(&trace.call))
            report("after one `Proceed`, which stops at the first non-opaque triangle")
                .note(trace.call, "these flags allow non-opaque triangles")
                .help("loop on `Proceed`, or pass `RAY_FLAG_FORCE_OPAQUE`");
        else if (readsCandidate(use) && followsFinishedLoop(instance, index))
            report("after `Proceed` has returned false, when there is no candidate");
        else if (readsCommitted(use) && judgesCandidate(instance, uses, index))
            report("to judge a candidate, but it tells of the hit that was committed before, if any")
                .help("use the `Candidate` form");
        for (const analysis::Condition& condition : analysis::conditionsOf(body, use.guard))
            if (rulesOut(body, condition, use) && context.isFirstVisit(use.source))
                report("where the query has no such hit")
                    .note(*body[condition.value].source, "this test rules it out");
    }
}

void check(Context& context) {
    for (const Trace& trace : findTraces(context))
        if (trace.isInline())
            checkQuery(context, trace);
}

} // namespace

extern const Rule rule = {
    .id = "rayquery-invalid-state",
    .category = "dxr",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "a `RayQuery` read in a state that has no such result",
    .check = check,
};

} // namespace clippy::rules::rayquery_invalid_state
