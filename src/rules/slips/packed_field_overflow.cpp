#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::packed_field_overflow {
namespace {

/// The constant by which the value is shifted left, or 0.
std::int64_t shiftOf(const Body& body, Value value) {
    const Instruction& term = body[body.withoutCasts(value)];
    return term.isBinary(Operator::ShiftLeft) ? body.integer(body.operand(term, 1)).value_or(0) : 0;
}

void checkField(Context& context, const Instance& instance, Index index, std::size_t side) {
    const Body& body = instance.body;
    const Instruction& packing = body[index];
    Value field = body.operand(packing, side);
    const std::int64_t next = shiftOf(body, body.operand(packing, 1 - side));
    if (next <= 0 || next >= 32)
        return;
    // In `a | b << 8 | c << 16`, the field below `c` is the last one of the left side.
    if (const Instruction& others = body[body.withoutCasts(field)]; others.isBinary(Operator::BitOr))
        field = body.operand(
            others, shiftOf(body, body.operand(others, 0)) > shiftOf(body, body.operand(others, 1)) ? 0 : 1);
    const std::int64_t start = shiftOf(body, field);
    if (start < 0 || start >= next - 1)
        return;
    if (start != 0)
        field = body.operand(body[body.withoutCasts(field)], 0);
    // A range that ends just one past the field is a slip. A wider one only shows that the analysis is vague.
    const auto room = static_cast<double>(std::int64_t{1} << (next - start));
    const Instruction& source = body[body.withoutCasts(field)];
    if (body.constant(field) || source.is(Op::Phi) || source.is(Op::Select) || !source.source ||
        instance.queries.ranges.of(field, packing.guard).high != room ||
        source.hasRole(Role::WaveReduction) || source.isBinary(Operator::Add) ||
        !context.isFirstVisit(packing.source))
        return;
    context
        .report(instance, index,
                fmt::format(
                    "a value of up to {:g} is packed into {} bits, so its largest spills into the next field",
                    room, next - start))
        .note(*writtenSource(body, source), fmt::format("this can be {:g}", room))
        .help(fmt::format("limit it to {:g}", room - 1));
}

void check(Context& context) {
    context.forEach(Op::Binary, [&](const Instance& instance, Index index, const Instruction& packing) {
        if (packing.operation == Operator::BitOr)
            for (const std::size_t side : {0U, 1U})
                checkField(context, instance, index, side);
    });
}

} // namespace

extern const Rule rule = {
    .id = "packed-field-overflow",
    .category = "slips",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "a packed value that can be one too large for its bits",
    .check = check,
};

} // namespace clippy::rules::packed_field_overflow
