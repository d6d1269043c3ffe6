#include "analysis/flow/loops.hpp"
#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::countbits_vs_manual_popcount {
namespace {

/// The other operand, if `value` is `op` on that constant.
std::optional<Value> against(const Body& body, Value value, Operator op, double constant) {
    const std::optional<Value> other = withConstant(body, body[body.withoutCasts(value)], op,
                                                    [&](double found) { return found == constant; });
    return other ? std::optional(body.withoutCasts(*other)) : std::nullopt;
}

/// Whether each pass adds the low bit and shifts it out, or clears one bit and adds 1.
bool countsBits(const Body& body, Value bits, Value count) {
    const Value nextBits = body.withoutCasts(body.operand(body[bits], 1));
    const Instruction& nextCount = body[body.withoutCasts(body.operand(body[count], 1))];
    if (body[bits].kind != ScalarKind::Uint || !nextCount.isBinary(Operator::Add) ||
        body.withoutCasts(body.operand(nextCount, 0)) != count)
        return false;
    const Value added = body.operand(nextCount, 1);
    if (against(body, nextBits, Operator::ShiftRight, 1) == bits)
        return against(body, added, Operator::BitAnd, 1) == bits;
    const Values masks = body.operands(body[nextBits]);
    return body.integer(added) == 1 && body[nextBits].isBinary(Operator::BitAnd) &&
           std::ranges::count(masks, bits) == 1 && std::ranges::any_of(masks, [&](Value mask) {
               return against(body, mask, Operator::Subtract, 1) == bits;
           });
}

bool isCountingLoop(const Instance& instance, Index loop) {
    const Body& body = instance.body;
    std::vector<Value> carried;
    for (Index index = loop + 1; index < body.endOf(loop); ++index) {
        if (body[index].op > Op::Math && body[index].op < Op::If)
            return false;
        if (body[index].is(Op::Carry) && body.resolve(Value(index)) == Value(index) &&
            instance.queries.uses().isLive(index))
            carried.emplace_back(index);
    }
    const std::vector<Index> exits = analysis::exitsOf(instance, loop);
    if (exits.size() != 1 || body[exits[0]].statement || carried.size() > 3)
        return false;
    for (const Value bits : carried) {
        if (body.constant(body.resolve(body.operand(body[bits], 0))) ||
            std::ranges::none_of(carried, [&](Value count) { return countsBits(body, bits, count); }))
            continue;
        if (carried.size() == 3)
            return analysis::tripCount(instance, loop) == 32 &&
                   against(body, body.operand(body[bits], 1), Operator::ShiftRight, 1);
        const Value test = body.operand(body[body[exits[0]].region], 0);
        return body[test].is(Op::Convert) ? body.operand(body[test], 0) == bits
                                          : against(body, test, Operator::NotEqual, 0) == bits ||
                                                against(body, test, Operator::Greater, 0) == bits;
    }
    return false;
}

/// Morton codes and bit reversal use the same masks, but join with `|` or `^`, and shift left.
bool endsMaskedSum(const Body& body, Index index) {
    constexpr double pairs = 0x55555555;
    constexpr double nibbles = 0x33333333;
    constexpr double bytes = 0x0F0F0F0F;
    const std::optional<Value> masked = against(body, Value(index), Operator::BitAnd, bytes);
    if (!masked || body[*masked].isBinary(Operator::ShiftRight))
        return false;
    bool sawNibbles = false;
    return body[*masked].isBinary(Operator::Add) && analysis::walkBack(body, {&*masked, 1}, [&](Value term) {
               if (against(body, term, Operator::BitAnd, pairs))
                   return sawNibbles ? Walk::Stop : Walk::Prune;
               sawNibbles = sawNibbles || against(body, term, Operator::BitAnd, nibbles);
               const Instruction& step = body[term];
               return step.is(Op::Convert) || step.isBinary(Operator::Add) ||
                              step.isBinary(Operator::Subtract) || step.isBinary(Operator::ShiftRight) ||
                              step.isBinary(Operator::BitAnd)
                          ? Walk::Continue
                          : Walk::Prune;
           });
}

void check(Context& context) {
    const auto report = [&](const Instance& instance, const void* node, Anchor at) {
        if ((instance.entry.model == 0 || instance.entry.model >= 500) && context.isFirstVisit(node))
            context.report(at, "this counts the set bits of a value")
                .help("`countbits` does it in one operation");
    };
    context.forEach(Op::Loop, [&](const Instance& instance, Index index, const Instruction& loop) {
        if (isCountingLoop(instance, index))
            report(instance, loop.statement,
                   TokenRange{loop.statement->range.first, loop.statement->range.first});
    });
    context.forEach(Op::Binary, [&](const Instance& instance, Index index, const Instruction& mask) {
        if (mask.operation == Operator::BitAnd && endsMaskedSum(instance.body, index))
            report(instance, mask.source, *mask.source);
    });
}

} // namespace

extern const Rule rule = {
    .id = "countbits-vs-manual-popcount",
    .category = "math",
    .group = Group::Perf,
    .fix = FixKind::None,
    .summary = "bits counted by a loop or by masks",
    .check = check,
};

} // namespace clippy::rules::countbits_vs_manual_popcount
