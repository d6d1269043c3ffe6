#include "analysis/flow/loops.hpp"

namespace clippy::analysis {
namespace {

using ir::Scalar;

/// The value for one value of the counter, if it depends on nothing else.
std::optional<Scalar> evaluate(const Body& body, Value value, Value counter, Scalar current, int depth = 4) {
    value = body.resolve(value);
    const Instruction& instruction = body[value];
    if (value == counter)
        return current;
    if (depth == 0 || (!instruction.is(Op::Convert) && !instruction.is(Op::Binary)))
        return body.constant(value);
    const std::optional<Scalar> left =
        evaluate(body, body.operand(instruction, 0), counter, current, depth - 1);
    if (!left || instruction.is(Op::Convert))
        return left ? std::optional(left->to(instruction.kind)) : std::nullopt;
    const std::optional<Scalar> right =
        evaluate(body, body.operand(instruction, 1), counter, current, depth - 1);
    return right ? sema::apply(instruction.operation, *left, *right) : std::nullopt;
}

} // namespace

std::vector<Index> exitsOf(const Instance& instance, Index loop) {
    const Body& body = instance.body;
    const std::span<const Index> jumps = instance.all(Op::Jump);
    std::vector<Index> exits;
    for (auto jump = std::ranges::upper_bound(jumps, loop); jump != jumps.end() && *jump < body.endOf(loop);
         ++jump)
        if (body[*jump].target() <= loop)
            exits.push_back(*jump);
    return exits;
}

std::optional<std::int64_t> tripCount(const Instance& instance, Index loop) {
    constexpr std::int64_t longestCounted = 1 << 16;
    const Body& body = instance.body;
    const std::vector<Index> exits = exitsOf(instance, loop);
    if (exits.size() != 1 || body[exits[0]].statement || !body[body[exits[0]].region].is(Op::If))
        return std::nullopt;
    const Value condition = body.operand(body[body[exits[0]].region], 0);
    const Value counter(findSource(body, {&condition, 1}, [&](const Instruction& source) {
        return source.is(Op::Carry) && source.construct() == loop;
    }));
    std::optional<Scalar> current =
        counter.isDefined() ? body.constant(body.resolve(body.operand(body[counter], 0))) : std::nullopt;
    for (std::int64_t trips = body[loop].statement->kind == sema::Stmt::Kind::DoWhile ? 1 : 0;
         current && trips < longestCounted; ++trips) {
        const std::optional<Scalar> goesOn = evaluate(body, condition, counter, *current);
        if (!goesOn || !goesOn->isTrue())
            return goesOn ? std::optional(trips) : std::nullopt;
        current = evaluate(body, body.operand(body[counter], 1), counter, *current);
    }
    return std::nullopt;
}

bool areInvariant(const Body& body, Values values, Index loop) {
    return !walkBack(body, values, [&](Value value) {
        const Instruction& source = body[value];
        if (!body.contains(loop, value.index()) || body.resolve(value).index() < loop ||
            source.is(Op::Constant))
            return Walk::Prune;
        const bool isPure = (source.op >= Op::Unary && source.op <= Op::Insert) || source.is(Op::Handle) ||
                            source.hasRole(Role::Pure) ||
                            (source.is(Op::Load) && body.access(source).space <= ir::Space::ReadOnly);
        return isPure ? Walk::Continue : Walk::Stop;
    });
}

} // namespace clippy::analysis
