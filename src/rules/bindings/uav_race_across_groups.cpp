#include "rules/common/races.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::uav_race_across_groups {
namespace {

bool readsOthersWork(const Body& body, const Instruction& source) {
    return source.is(Op::Atomic) || (source.is(Op::Load) && body.access(source).space >= Space::Uav);
}

bool isInput(const Instruction& source) {
    return source.is(Op::Input);
}

bool isData(const Instruction& source) {
    return source.hasRole(Role::Fetch) || (source.is(Op::Load) && source.operandCount > 1);
}

/// The test that lets one thread, of the dispatch or of each group, run the store.
std::optional<analysis::Condition> findElection(const Instance& instance, const Instruction& store) {
    const Body& body = instance.body;
    // A reset by the last group to finish comes after all the others.
    if (instance.queries.guardDependsOn<readsOthersWork>(store.guard))
        return std::nullopt;
    for (const analysis::Condition& condition : analysis::conditionsOf(body, store.guard)) {
        const Instruction& test = body[condition.value];
        const bool isEquality = test.isBinary(condition.holds ? Operator::Equal : Operator::NotEqual) ||
                                (test.is(Op::Convert) && !condition.holds);
        if (isEquality && instance.queries.dependsOn<isInput>(body.operands(test)))
            return condition;
    }
    return std::nullopt;
}

bool isSameCell(const Body& body, const Instruction& a, const Instruction& b) {
    return body.access(a).root == body.access(b).root && body.access(a).offset == body.access(b).offset &&
           body.same(body.handleOf(a), body.handleOf(b)) &&
           std::ranges::equal(body.indicesOf(a), body.indicesOf(b), [&](Value x, Value y) {
               return body.integer(x) && body.integer(x) == body.integer(y);
           });
}

bool runsAsManyGroups(const Instance& instance) {
    return std::ranges::any_of(instance.all(Op::Input), [&](Index input) {
        return instance.queries.uses().isLive(input) && dependsOnGroupId(instance, std::array{Value(input)});
    });
}

/// Whether a test picks the groups that run it, as a bounds check does not.
bool runsInSomeGroups(const Instance& instance, const Instruction& access) {
    const Body& body = instance.body;
    if (access.is(Op::Load) && instance.queries.guardDependsOn<readsGroupShared>(access.guard))
        return true;
    return std::ranges::any_of(
        analysis::conditionsOf(body, access.guard), [&](const analysis::Condition& condition) {
            const Instruction& test = body[condition.value];
            const bool picks = test.isBinary(condition.holds ? Operator::Equal : Operator::NotEqual) ||
                               (test.is(Op::Convert) && !condition.holds) ||
                               (test.is(Builtin::All) && condition.holds);
            return picks && dependsOnGroupId(instance, {&condition.value, 1}) &&
                   !instance.queries.dependsOn<isData>({&condition.value, 1});
        });
}

void check(Context& context) {
    context.forEach(Op::Store, [&](const Instance& instance, Index index, const Instruction& store) {
        const Body& body = instance.body;
        if (!hasThreadGroups(instance.entry.stage) || body.access(store).space != Space::Uav ||
            !body.access(store).root || !isSameCell(body, store, store))
            return;
        const std::optional<analysis::Condition> election = findElection(instance, store);
        if (!election || !runsAsManyGroups(instance))
            return;
        for (const Op op : {Op::Atomic, Op::Load}) {
            context.countSteps(instance.all(op).size(), *store.source);
            for (const Index other : instance.all(op)) {
                if (!isSameCell(body, store, body[other]) || instance.areExclusive(index, other))
                    continue;
                if (runsInSomeGroups(instance, body[other]) || !context.isFirstVisit(store.source))
                    continue;
                context
                    .report(instance, index,
                            "other groups may be using this address before or after this store, since no "
                            "barrier spans groups")
                    .note(*body[other].source,
                          op == Op::Atomic ? "every group updates it here" : "every group reads it here")
                    .help("set it in an earlier dispatch, or from the host");
            }
        }
    });
}

} // namespace

extern const Rule rule = {
    .id = "uav-race-across-groups",
    .category = "bindings",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "a UAV address that is set in the dispatch that uses it",
    .check = check,
};

} // namespace clippy::rules::uav_race_across_groups
