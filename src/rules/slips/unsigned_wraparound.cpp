#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::unsigned_wraparound {
namespace {

/// Whether the first thread of the first group, in the first iteration, makes it negative.
bool startsNegative(const Instance& instance, Value value) {
    using Kind = analysis::Symbol::Kind;
    const analysis::Affine& form = instance.queries.forms.of(value);
    constexpr std::int64_t farthest = -4096;
    return form.constant < 0 && form.constant > farthest &&
           (form.has(Kind::Thread) || form.has(Kind::Pixel)) && !form.has(Kind::Value);
}

/// A signed sum or difference that was made unsigned by its company.
bool wasSigned(const Instance& instance, Value value, std::uint32_t guard) {
    const Body& body = instance.body;
    const Instruction& source = body[body.resolve(value)];
    if (source.isBinary(Operator::Add))
        return std::ranges::any_of(body.operands(source), [&](Value term) {
            const Instruction& conversion = body[body.resolve(term)];
            const double low = conversion.is(Op::Convert)
                                   ? instance.queries.ranges.of(body.operand(conversion, 0), guard).low
                                   : 0;
            return low < 0 && low > INT32_MIN;
        });
    if (!source.is(Op::Convert) || !sema::isInteger(source.operandKind()) || source.source->isExplicit)
        return false;
    const Value sum = body.resolve(body.operand(source, 0));
    return (body[sum].isBinary(Operator::Add) || body[sum].isBinary(Operator::Subtract)) &&
           instance.queries.ranges.of(sum, guard).low < 0;
}

bool canWrap(const Instance& instance, Index index, Value value) {
    return instance.queries.ranges.of(value, instance.body[index].guard).high > INT32_MAX &&
           hasUntestedEffect(instance, index, std::array{value, instance.body.withoutCasts(value)});
}

void checkClamp(Context& context, const Instance& instance, Index index, const Instruction& call) {
    const Body& body = instance.body;
    if (!sema::isUnsigned(call.kind) || context.hasVisited(call.source))
        return;
    const std::size_t side = call.is(Builtin::Max) && body.integer(body.operand(call, 0)) == 0 ? 1 : 0;
    const Value value = body.resolve(body.operand(call, side));
    const bool isDifference =
        body[value].isBinary(Operator::Subtract) && instance.fact(value).variesWithin(Scope::Dispatch);
    if (body.integer(body.operand(call, 1 - side)) != 0 ||
        !(isDifference || startsNegative(instance, value) || wasSigned(instance, value, call.guard)) ||
        !canWrap(instance, index, value))
        return;
    context.isFirstVisit(call.source);
    const std::string type =
        call.source->type->columns > 1 ? fmt::format("int{}(", call.source->type->columns) : "int(";
    std::vector<MaybeEdit> edits;
    for (const Expr* operand : call.source->operands)
        if (operand->asWritten().type->isIntegral() && sema::isUnsigned(operand->asWritten().type->scalar))
            std::ranges::move(context.edit().wrap(operand->range, type, ")"), std::back_inserter(edits));
    context
        .report(instance, index,
                fmt::format("this `{}` is unsigned, so a value below 0 becomes {}, not 0",
                            call.source->intrinsic->name, call.is(Builtin::Max) ? "huge" : "the upper bound"))
        .note(*writtenSource(body, body[body.withoutCasts(value)]), "this can be below 0")
        .suggestion("make every operand signed", edits);
}

void checkConversion(Context& context, const Instance& instance, Index index) {
    const Body& body = instance.body;
    const Value value = body.resolve(body.operand(body[index], 0));
    const Instruction& difference = body[body.withoutCasts(value)];
    if (!difference.is(Op::Binary) || context.hasVisited(difference.source) ||
        !instance.flow(index).isReachable || !startsNegative(instance, value) ||
        !canWrap(instance, index, value))
        return;
    context.isFirstVisit(difference.source);
    context
        .report(instance, value.index(),
                "this is below 0 for the first thread, and as an unsigned value it wraps round to about 4 "
                "billion")
        .note(*writtenSource(body, body[index]), "it becomes a float here")
        .help("keep it in a signed type");
}

void check(Context& context) {
    for (const Builtin id : {Builtin::Max, Builtin::Clamp})
        context.forEach(id, [&](const Instance& instance, Index index, const Instruction& call) {
            checkClamp(context, instance, index, call);
        });
    for (const Instance* instance : context.instances())
        for (Index index = 1; index < instance->body.size(); ++index)
            if (const Instruction& conversion = instance->body[index];
                conversion.is(Op::Convert) && sema::isFloat(conversion.kind) &&
                conversion.operandKind() == ScalarKind::Uint)
                checkConversion(context, *instance, index);
}

} // namespace

extern const Rule rule = {
    .id = "unsigned-wraparound",
    .category = "slips",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "a negative difference that is clamped or made a float as an unsigned value",
    .check = check,
};

} // namespace clippy::rules::unsigned_wraparound
