#include "analysis/memory/memory.hpp"

#include "analysis/memory/sources.hpp"

namespace clippy::analysis {
namespace {

/// Whether the test could tell the threads whose index was good from the others. One on a thread's own data
/// can't, and a test against the host's bounds holds for all the threads of an interior group.
bool maySingleOut(const Instance& instance, Value test, bool readsByGroupId) {
    const Body& body = instance.body;
    return walkBack(body, {&test, 1},
                    [&](Value term) {
                        const Instruction& source = body[term];
                        if (source.is(Op::Constant))
                            return Walk::Prune;
                        if (source.kind == ScalarKind::Bool && instance.fact(term).agreesAcross(Scope::Group))
                            return Walk::Stop;
                        if (source.is(Op::Binary) && sema::isComparison(source.operation) &&
                            !readsByGroupId && instance.queries.dependsOn<holdsGroupId>({&term, 1}) &&
                            !instance.queries.dependsOn<bringsDataIn>({&term, 1}) &&
                            instance.queries.dependsOn<bringsValueIn>({&term, 1}))
                            return Walk::Prune;
                        // A flag may be a mark for just those cells.
                        if (source.is(Op::Load))
                            return body.access(source).type->scalar == ScalarKind::Bool ? Walk::Stop
                                                                                        : Walk::Prune;
                        if (source.hasRole(Role::Fetch))
                            return Walk::Prune;
                        return source.operandCount == 0 || source.is(Op::Unknown) || source.is(Op::Carry) ||
                                       source.is(Op::Phi)
                                   ? Walk::Stop
                                   : Walk::Continue;
                    })
        .has_value();
}

} // namespace

bool isAlwaysUsed(const Instance& instance, Index index) {
    const Body& body = instance.body;
    const std::uint32_t depth = body.guards[body[index].guard].depth;
    const bool readsByGroupId = instance.queries.dependsOn<holdsGroupId>(body.operands(body[index]));
    const auto chooses = [&](Index construct) {
        return construct > index && body[construct].is(Op::If) &&
               maySingleOut(instance, body.operand(body[construct], 0), readsByGroupId);
    };
    const auto isInLaterChoice = [&](const Instruction& user) {
        Index region = user.region;
        while (region > index && !chooses(region))
            region = body[region].region;
        return region > index;
    };
    return instance.queries.uses().walkForward(index, [&](Uses::Use use) {
        const Instruction& user = body[use.user];
        // A running sum takes in the lanes below, so garbage in the upper ones spoils only their own.
        const bool isChosen = (user.is(Op::Select) && use.operand != 0) || user.hasRole(Role::WavePrefix) ||
                              (user.is(Op::Phi) && chooses(user.construct())) || isInLaterChoice(user) ||
                              (body.guards[user.guard].depth > depth && body.guards[user.guard].branch == 0 &&
                               maySingleOut(instance, body.guards[user.guard].condition, readsByGroupId));
        if (isChosen)
            return Walk::Prune;
        return user.is(Op::Store) || user.is(Op::Atomic) || user.is(Op::Output) || user.is(Op::If) ||
                       user.hasRole(Role::Effect)
                   ? Walk::Stop
                   : Walk::Continue;
    });
}

} // namespace clippy::analysis
