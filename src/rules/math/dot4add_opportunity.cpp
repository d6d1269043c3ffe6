#include "rules/frame/context.hpp"

#include <set>

namespace clippy::rules::dot4add_opportunity {
namespace {

struct Byte {
    Value word;
    std::int64_t shift = 0;
    bool isSigned = false;
};

/// Takes a shift by a constant off `value`, and returns its size.
std::int64_t peelShift(const Body& body, Value& value, Operator direction) {
    const Instruction& shift = body[value];
    const std::optional<std::int64_t> size =
        shift.isBinary(direction) ? body.integer(body.operand(shift, 1)) : std::nullopt;
    if (size)
        value = body.withoutCasts(body.operand(shift, 0));
    return size.value_or(0);
}

std::optional<Byte> byteOf(const Instance& instance, Value value) {
    const Body& body = instance.body;
    value = body.withoutCasts(value);
    if (instance.queries.uses().of(value.index()).size() != 1)
        return std::nullopt;
    const Instruction& last = body[value];
    if (last.isBinary(Operator::BitAnd) && body.integer(body.operand(last, 1)) == 0xFF) {
        value = body.withoutCasts(body.operand(last, 0));
        const std::int64_t shift = peelShift(body, value, Operator::ShiftRight);
        return Byte{value, shift, false};
    }
    if (peelShift(body, value, Operator::ShiftRight) != 24)
        return std::nullopt;
    const std::int64_t shift = 24 - peelShift(body, value, Operator::ShiftLeft);
    return Byte{value, shift, !sema::isUnsigned(last.kind)};
}

void collectProducts(const Instance& instance, Value value, std::vector<std::pair<Byte, Byte>>& products,
                     int depth) {
    const Instruction& term = instance.body[instance.body.withoutCasts(value)];
    if (term.isBinary(Operator::Add) && depth > 0) {
        for (const Value operand : instance.body.operands(term))
            collectProducts(instance, operand, products, depth - 1);
    } else if (term.isBinary(Operator::Multiply)) {
        const std::optional<Byte> left = byteOf(instance, instance.body.operand(term, 0));
        const std::optional<Byte> right = byteOf(instance, instance.body.operand(term, 1));
        if (left && right)
            products.emplace_back(*left, *right);
    }
}

void check(Context& context) {
    context.forEach(Op::Binary, [&](const Instance& instance, Index index, const Instruction& sum) {
        const Body& body = instance.body;
        const auto isProduct = [&](Value term) {
            return body[body.withoutCasts(term)].isBinary(Operator::Multiply);
        };
        if (std::max(instance.entry.model, context.target().profile.model) < 604 ||
            sum.operation != Operator::Add || (sum.kind != ScalarKind::Int && sum.kind != ScalarKind::Uint))
            return;
        if (std::ranges::none_of(body.operands(sum), isProduct) &&
            !std::ranges::all_of(body.operands(sum),
                                 [&](Value term) { return body[term].isBinary(Operator::Add); }))
            return;
        std::vector<std::pair<Byte, Byte>> products;
        collectProducts(instance, Value(index), products, 4);
        if (products.size() != 4)
            return;
        const auto& [first, second] = products.front();
        std::set<std::int64_t> shifts;
        for (const auto& [a, b] : products)
            if (a.shift == b.shift && a.isSigned == first.isSigned && b.isSigned == first.isSigned &&
                body.same(a.word, first.word) && body.same(b.word, second.word))
                shifts.insert(a.shift);
        if (shifts == std::set<std::int64_t>{0, 8, 16, 24} && context.isFirstVisit(sum.source))
            context.report(*sum.source, "this is the dot product of the bytes of two words")
                .help(
                    fmt::format("`dot4add_{}8packed` does it in one operation", first.isSigned ? 'i' : 'u'));
    });
}

} // namespace

extern const Rule rule = {
    .id = "dot4add-opportunity",
    .category = "math",
    .group = Group::Perf,
    .fix = FixKind::None,
    .summary = "a dot product of packed bytes that is spelled out",
    .check = check,
};

} // namespace clippy::rules::dot4add_opportunity
