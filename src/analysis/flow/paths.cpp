#include "analysis/flow/paths.hpp"

#include <algorithm>
#include <utility>

namespace clippy::analysis {
namespace {

std::optional<bool> outcomeOf(const Instance& instance, Value condition, std::span<const Condition> assumed) {
    for (const bool holds : {true, false}) {
        std::vector<Condition> parts;
        if (!assumed.empty())
            splitCondition(instance.body, {condition, holds, 0}, parts);
        for (const Condition& part : parts)
            if (std::ranges::any_of(assumed, [&](const Condition& known) {
                    return known.holds != part.holds && instance.body.same(known.value, part.value);
                }))
                return !holds;
    }
    return instance.fact(condition).outcome;
}

} // namespace

std::optional<std::vector<States>> followPaths(const Instance& instance,
                                               const std::function<States(Index, States)>& step,
                                               std::span<const Condition> assumed) {
    const Body& body = instance.body;
    if (instance.caller || !instance.all(Op::Opaque).empty() || !instance.all(Op::Call).empty())
        return std::nullopt;
    std::vector<States> before(body.size());
    // What arrives at an `Else`, an end or a loop's start by other ways than from the instruction before.
    std::vector<States> arriving(body.size());
    for (bool grew = true; std::exchange(grew, false);) {
        States current = 1;
        for (Index index = 1; index < body.size(); ++index) {
            const Instruction& instruction = body[index];
            before[index] = current;
            if (instruction.is(Op::If)) {
                const std::optional<bool> outcome =
                    outcomeOf(instance, body.operand(instruction, 0), assumed);
                if (outcome != true)
                    arriving[instruction.elseAt()] |= current;
                if (outcome == false)
                    current = 0;
            } else if (instruction.is(Op::Else) || instruction.is(Op::Jump)) {
                arriving[instruction.is(Op::Else) ? instruction.endAt() : body.endOf(instruction.target())] |=
                    current;
                current = instruction.is(Op::Else) ? arriving[index] : States{0};
            } else if (instruction.is(Op::EndLoop)) {
                grew = grew || (current & ~arriving[instruction.construct()]) != 0;
                arriving[instruction.construct()] |= current;
                current = arriving[index];
            } else if (instruction.isControl()) {
                current |= arriving[index];
            } else if (current != 0) {
                current = step(index, current);
            }
        }
    }
    return before;
}

std::optional<std::vector<States>> countCalls(const Instance& instance, Builtin id) {
    return followPaths(instance, [&](Index index, States states) {
        return instance.body[index].is(id) ? static_cast<States>(((states & never) != 0 ? once : 0) |
                                                                 ((states & ~never) != 0 ? repeatedly : 0))
                                           : states;
    });
}

std::vector<Index> originsOf(const Body& body, Value object,
                             const std::function<bool(const Instruction&)>& isOrigin) {
    constexpr std::size_t mostVisited = 256;
    std::vector<Index> origins;
    std::vector<Value> reached = {object};
    for (std::size_t at = 0; at < reached.size() && at < mostVisited; ++at) {
        const Instruction& source = body[reached[at]];
        Values earlier = body.operands(source);
        if (isOrigin(source)) {
            origins.push_back(reached[at].index());
            continue;
        }
        if (source.hasRole(Role::Update) || source.is(Op::Handle))
            earlier = earlier.first(std::min<std::size_t>(1, earlier.size()));
        else if (source.is(Op::Select) || source.is(Op::Pick) || source.is(Op::Insert))
            earlier = earlier.subspan(1);
        else if (!source.is(Op::Phi) && !source.is(Op::Carry))
            continue;
        for (const Value value : earlier)
            if (std::ranges::count(reached, value) == 0)
                reached.push_back(value);
    }
    return origins;
}

} // namespace clippy::analysis
