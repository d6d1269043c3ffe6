#include "rules/common/floats.hpp"
#include "rules/common/tree.hpp"
#include "rules/frame/context.hpp"
#include "sema/constants.hpp"

namespace clippy::rules::shift_count_out_of_range {
namespace {

bool isShift(Operator op) {
    return op == Operator::ShiftLeft || op == Operator::ShiftRight;
}

std::int64_t widthOf(ScalarKind kind) {
    return kind == ScalarKind::Int64 || kind == ScalarKind::Uint64   ? 64
           : kind == ScalarKind::Int16 || kind == ScalarKind::Uint16 ? 16
                                                                     : 32;
}

void checkConstant(Context& context, const sema::Function& function, const Expr& shift) {
    if (!isShift(shift.op) || !shift.type->isIntegral() || sema::isLiteral(shift.type->scalar) ||
        function.isTemplateInstance)
        return;
    // A named count may belong to a case that a condition rules out.
    const std::optional<double> count = literalOf(context, *shift.operands[1]);
    const auto width = static_cast<double>(widthOf(shift.type->scalar));
    if (count && *count >= width)
        context
            .report(shift, fmt::format(
                               "this shifts a {:g}-bit value by {:g}, and only the count's low bits are used",
                               width, *count))
            .help("widen the value first, or shift by less");
}

/// The `min` or `clamp` that lets the count be just as large as the width.
const Instruction* findBound(const Body& body, Value count, double width) {
    const std::optional<Value> found = analysis::walkBack(body, {&count, 1}, [&](Value value) {
        const Instruction& source = body[value];
        if ((source.is(Builtin::Min) || source.is(Builtin::Clamp)) &&
            std::ranges::any_of(body.operands(source),
                                [&](Value operand) { return realOf(body, operand) == width; }))
            return Walk::Stop;
        return source.is(Op::Convert) || source.is(Builtin::Max) || source.is(Builtin::Floor) ||
                       body.resolve(value) != value
                   ? Walk::Continue
                   : Walk::Prune;
    });
    return found ? &body[*found] : nullptr;
}

/// The lane's index or the lane count, if the count is one of them but for sums and choices.
const Instruction* findLane(const Body& body, Value count) {
    const std::optional<Value> found = analysis::walkBack(body, {&count, 1}, [&](Value value) {
        const Instruction& source = body[value];
        if (source.is(Builtin::WaveGetLaneIndex) || source.is(Builtin::WaveGetLaneCount))
            return Walk::Stop;
        const bool addsConstant = (source.isBinary(Operator::Add) || source.isBinary(Operator::Subtract)) &&
                                  body.integer(body.operand(source, 1));
        const bool startsFromCount = source.isBinary(Operator::Subtract) &&
                                     body[body.operand(source, 0)].is(Builtin::WaveGetLaneCount) &&
                                     body[body.operand(source, 1)].is(Builtin::WaveGetLaneIndex);
        return source.is(Op::Convert) || source.is(Op::Select) || addsConstant || startsFromCount ||
                       body.resolve(value) != value
                   ? Walk::Continue
                   : Walk::Prune;
    });
    return found ? &body[*found] : nullptr;
}

void checkComputed(Context& context, const Instance& instance, Index index, const Instruction& shift) {
    const Body& body = instance.body;
    if (!isShift(shift.operation) || body.constant(body.operand(shift, 1)) ||
        context.hasVisited(shift.source))
        return;
    const Value count = body.operand(shift, 1);
    const auto width = static_cast<double>(widthOf(shift.kind));
    const Instruction* bound = findBound(body, count, width);
    const Instruction* lane = bound || width > 32 ? nullptr : findLane(body, count);
    if ((!bound && !lane) || instance.queries.ranges.ofOperand(shift, 1).high < width ||
        isTested(instance, index, std::array{body.withoutCasts(count)}) ||
        (lane && lane->is(Builtin::WaveGetLaneIndex) &&
         instance.queries.ranges.waveWidthsUnder(shift.guard).high <= width))
        return;
    // Counting the active lanes is another way to ask how wide the wave is.
    if (lane && instance.queries.guardDependsOn<analysis::countsActiveLanes>(shift.guard))
        return;
    context.isFirstVisit(shift.source);
    Report& report = context.report(
        instance, index,
        fmt::format("this count can reach {0:g}, and a {0:g}-bit shift by {0:g} is a shift by 0", width));
    if (lane) {
        report.note(*writtenSource(body, *lane), "a wave can have 64 lanes or more")
            .help(
                "pick the word by `lane / 32` and shift by `lane % 32`, or fix the width with `[WaveSize]`");
        return;
    }
    report.note(*writtenSource(body, *bound), fmt::format("this lets {:g} through", width))
        .help(fmt::format("limit it to {:g}, or treat {:g} apart", width - 1, width));
    for (const Expr* operand : bound->source->operands)
        if (literalOf(context, *operand) == width)
            report.suggestion("lower the bound",
                              {context.edit().replace(operand->range, fmt::format("{:g}", width - 1))});
}

void check(Context& context) {
    for (const Expr::Kind kind : {Expr::Kind::Binary, Expr::Kind::Assign})
        context.forEachExpression(kind, [&](const sema::Function& function, const Expr& shift) {
            checkConstant(context, function, shift);
        });
    context.forEach(Op::Binary, [&](const Instance& instance, Index index, const Instruction& shift) {
        checkComputed(context, instance, index, shift);
    });
}

} // namespace

extern const Rule rule = {
    .id = "shift-count-out-of-range",
    .category = "slips",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "a shift by as many bits as the operand has, or more",
    .check = check,
};

} // namespace clippy::rules::shift_count_out_of_range
