#include "rules/common/descriptors.hpp"
#include "rules/common/wave_idioms.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::non_uniform_resource_index {
namespace {

/// The lanes here all hold the value that one of them broadcast, or have voted that they agree.
bool isScalarized(const Instance& instance, Index index) {
    const Body& body = instance.body;
    return std::ranges::any_of(
               analysis::conditionsOf(body, body[index].guard),
               [&](const analysis::Condition& condition) {
                   const Instruction& test = body[condition.value];
                   if (test.hasRole(Role::WaveVote))
                       return condition.holds == !test.is(Builtin::WaveAnyTrue);
                   return test.isBinary(condition.holds ? Operator::Equal : Operator::NotEqual) &&
                          std::ranges::any_of(
                              body.operands(test),
                              [&](Value side) { return !instance.fact(side).variesWithin(Scope::Wave); }) &&
                          std::ranges::any_of(body.operands(test), [&](Value side) {
                              return instance.fact(side).variesWithin(Scope::Wave) &&
                                     !analysis::walkBack(body, body.indicesOf(body[index]), [&](Value value) {
                                         if (!instance.fact(value).variesWithin(Scope::Wave) ||
                                             body.same(body.withoutCasts(value), body.withoutCasts(side)))
                                             return Walk::Prune;
                                         return instance.fact(value).reason == analysis::Fact::Reason::Operand
                                                    ? Walk::Continue
                                                    : Walk::Stop;
                                     });
                          });
               }) ||
           electionOf(body, body[index]) != 0;
}

void check(Context& context) {
    context.forEach(Op::Handle, [&](const Instance& instance, Index index, const Instruction& handle) {
        const Body& body = instance.body;
        const Values indices = body.indicesOf(handle);
        const Value varying = instance.narrowest(indices);
        if (!instance.fact(varying).variesWithin(Scope::Wave) || !handle.source ||
            context.hasVisited(handle.source))
            return;
        if (isMarked(body, handle) || findLostMarker(instance, varying) != 0 ||
            isScalarized(instance, index) || !instance.queries.uses().isLive(index))
            return;
        if (instance.facts[analysis::originOf(instance, varying)].reason == analysis::Fact::Reason::Race)
            return;
        const std::string message = "this descriptor index can differ between the lanes of a wave, but is "
                                    "not marked with `NonUniformResourceIndex`";
        const analysis::Causes causes = analysis::explainValue(instance, varying, Scope::Wave);
        // The indices of one record are one fault.
        const auto blame = [&](Report& report) {
            if (!causes.empty())
                report.explain(causes).causedBy(causes.front().at);
        };
        // A shared `operator[]` serves uniform indices too, so the marker belongs with its caller.
        if (const ir::Site& site = body.sites[handle.site];
            site.call && site.function->name == "operator[]") {
            if (context.isFirstVisit(site.call))
                blame(context.report(*site.call, message)
                          .note(*handle.source, "the descriptor is picked here")
                          .help("wrap the whole index in `NonUniformResourceIndex(...)`"));
            return;
        }
        context.isFirstVisit(handle.source);
        Report& report = context.report(instance, index, message);
        blame(report);
        offerMarker(
            context, report,
            body.stepsOf(body.access(
                handle))[static_cast<std::size_t>(std::ranges::find(indices, varying) - indices.begin())],
            true);
    });
}

} // namespace

extern const Rule rule = {
    .id = "non-uniform-resource-index",
    .category = "bindings",
    .group = Group::Correctness,
    .fix = FixKind::Safe,
    .summary = "a descriptor index that varies within a wave and is not marked",
    .check = check,
};

} // namespace clippy::rules::non_uniform_resource_index
