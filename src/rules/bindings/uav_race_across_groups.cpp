#include "analysis/memory/benign_races.hpp"
#include "rules/common/races.hpp"
#include "rules/common/tickets.hpp"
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

bool tellsGroupsApart(const Instance& instance) {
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

void checkResets(Context& context) {
    context.forEach(Op::Store, [&](const Instance& instance, Index index, const Instruction& store) {
        const Body& body = instance.body;
        if (!hasThreadGroups(instance.entry.stage) || body.access(store).space != Space::Uav ||
            !body.access(store).root || !isSameCell(body, store, store))
            return;
        const std::optional<analysis::Condition> election = findElection(instance, store);
        if (!election || !tellsGroupsApart(instance))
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

/// Whether the store puts back each part of the loaded element that is used, but for bits that it masks out.
bool putsBackWhatIsUsed(const Instance& instance, Index load, Index store) {
    const Body& body = instance.body;
    const Values stored = body.storedBy(body[store]);
    if (std::ranges::all_of(stored, [&](Value value) { return value.index() == load; }))
        return true;
    const auto isKept = [&](std::uint32_t part) {
        return part < stored.size() && stored[part] == Value(load, part);
    };
    return std::ranges::any_of(stored, [&](Value value) { return value.index() == load; }) &&
           std::ranges::all_of(instance.queries.uses().of(load), [&](analysis::Uses::Use use) {
               const Instruction& user = body[use.user];
               return isKept(body.operand(user, use.operand).component()) ||
                      (user.isBinary(Operator::BitAnd) && body.integer(body.operand(user, 1 - use.operand)));
           });
}

void reportMeeting(Context& context, const Instance& instance, const analysis::Race& race) {
    const Body& body = instance.body;
    const bool isLoadFirst = body[race.earlier.at].is(Op::Load);
    const Index load = isLoadFirst ? race.earlier.at : race.later.at;
    const Index store = isLoadFirst ? race.later.at : race.earlier.at;
    const bool updates = load == store || analysis::readsCellItWrites(instance, store, load);
    const auto isStore = [&](const analysis::Race& collision) { return collision.later.at == store; };
    const auto isHandedOver = [&](const analysis::Race& other) {
        return other.earlier.at == store && other.later.at == load;
    };
    // Where all copy one element, its own thread only puts back what was there.
    const bool copiesOne = instance.agreeAcross(body.indicesOf(body[load]), Scope::Dispatch) &&
                           putsBackWhatIsUsed(instance, load, store);
    // A coherent resource is polled on purpose, and other rules have what goes wrong within one group.
    if (copiesOne || (!updates && !lacksCoherence(accessAt(instance, store))) ||
        std::ranges::any_of(context.memoryOf(instance).collisions, isStore) ||
        std::ranges::any_of(context.memoryOf(instance).races, isHandedOver) ||
        (store < load && readsNeighbouringGroup(instance, body[store], body[load])) ||
        !context.isFirstVisit(body[store].source))
        return;
    const std::array<std::uint32_t, 3> group = race.witness.group;
    const Index at = updates ? store : load;
    const bool isLater = at == race.later.at;
    const std::string second =
        fmt::format("thread {} of group ({}, {}, {})", race.later.thread, group[0], group[1], group[2]);
    const std::string first = fmt::format("thread {} of the first group", race.earlier.thread);
    Report& report = context.report(
        instance, at,
        updates ? fmt::format("{} and {} both write `{}` here, so only one of their results is kept", first,
                              second, race.cell)
                : fmt::format("{} reads `{}`, which {} writes, and no barrier spans groups",
                              isLater ? second : first, race.cell, isLater ? first : second));
    if (!updates)
        report.note(*body[store].source, "it is written here");
    analysis::Witness witness = race.witness;
    witness.group = {};
    noteWitness(report, instance, witness)
        .help(updates ? "use an `Interlocked` operation, or give each group its own element"
                      : "read from one resource and write to another, or do the two in separate dispatches");
}

void check(Context& context) {
    checkResets(context);
    for (const Instance* instance : context.instances())
        if (hasThreadGroups(instance->entry.stage))
            for (const analysis::Race& race : context.memoryOf(*instance).acrossGroups)
                reportMeeting(context, *instance, race);
}

} // namespace

extern const Rule rule = {
    .id = "uav-race-across-groups",
    .category = "bindings",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "a UAV address that one group writes while another uses it",
    .check = check,
};

} // namespace clippy::rules::uav_race_across_groups
