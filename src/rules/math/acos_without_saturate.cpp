#include "rules/common/cosines.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::acos_without_saturate {
namespace {

/// The dot product that the value is, perhaps negated, limited from below or divided by lengths.
std::optional<Value> findCosine(const Body& body, Value value, int depth = 4) {
    value = withoutLowerLimit(body, value);
    const Instruction& source = body[value];
    if (source.is(Builtin::Dot))
        return value;
    if (depth == 0 || source.operandCount == 0)
        return std::nullopt;
    const auto isLength = [](const Instruction& part) {
        return part.is(Builtin::Length) || part.is(Builtin::Sqrt);
    };
    const bool keepsCosine =
        source.is(Op::Unary) || (source.isBinary(Operator::Divide) &&
                                 analysis::findSource(body, body.operands(source).subspan(1), isLength) != 0);
    return keepsCosine ? findCosine(body, body.operand(source, 0), depth - 1) : std::nullopt;
}

/// A guard on another cosine of one of the two vectors confines its direction.
bool isDirectionTested(const Body& body, const Instruction& call, const Instruction& cosine) {
    const auto sharesVector = [&](Value side) {
        const Instruction& other = body[analysis::findSource(
            body, {&side, 1}, [](const Instruction& source) { return source.op > Op::Math; })];
        const auto unsignedOf = [&](Value part) {
            return body[part].is(Op::Unary) ? body.operand(body[part], 0) : part;
        };
        const auto isShared = [&](Value part) {
            return !realOf(body, part) && std::ranges::any_of(body.operands(other), [&](Value own) {
                return body.same(unsignedOf(part), unsignedOf(own), 2);
            });
        };
        return other.is(Builtin::Dot) && (std::ranges::all_of(body.argument(cosine, 0), isShared) ||
                                          std::ranges::all_of(body.argument(cosine, 1), isShared));
    };
    return std::ranges::any_of(
        analysis::conditionsOf(body, call.guard), [&](const analysis::Condition& condition) {
            return body[condition.value].is(Op::Binary) &&
                   std::ranges::any_of(body.operands(body[condition.value]), sharesVector);
        });
}

void check(Context& context) {
    for (const Builtin id : {Builtin::Acos, Builtin::Asin}) {
        context.forEach(id, [&](const Instance& instance, Index index, const Instruction& call) {
            const Body& body = instance.body;
            const std::optional<Value> cosine = findCosine(body, body.operand(call, 0));
            if (!cosine || instance.queries.ranges.ofOperand(call, 0).within(-1, 1) ||
                isTested(instance, index, {&*cosine, 1}) || isDirectionTested(body, call, body[*cosine]) ||
                !context.isFirstVisit(call.source))
                return;
            context
                .report(instance, index,
                        fmt::format("`{}` gives NaN if rounding puts this dot product just outside -1 to 1",
                                    call.source->intrinsic->name))
                .note(*body[*cosine].source, "even for unit vectors, this can come out a little above 1")
                .suggestion("clamp it to -1 and 1; `saturate` would lose the negative half",
                            context.edit().wrap(call.source->operands[0]->range, "clamp(", ", -1, 1)"));
        });
    }
}

} // namespace

extern const Rule rule = {
    .id = "acos-without-saturate",
    .category = "math",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "`acos` or `asin` of a dot product that rounding can push past 1",
    .check = check,
};

} // namespace clippy::rules::acos_without_saturate
