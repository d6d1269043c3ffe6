#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::normalize_of_potentially_zero {
namespace {

std::string_view describeOrigin(const Body& body, Value value) {
    const Instruction& source = body[plainFloat(body, value)];
    if (source.is(Builtin::Cross))
        return "a cross product, which is zero for parallel vectors";
    if (source.isBinary(Operator::Subtract) && !realOf(body, body.operand(source, 0)) &&
        !realOf(body, body.operand(source, 1)))
        return "a difference, which is zero where the two points meet";
    const bool isLoaded = (source.is(Op::Load) && body.access(source).space > Space::Constant) ||
                          source.hasRole(Role::Fetch) || source.hasRole(Role::ImplicitSample);
    return isLoaded ? "loaded data, which may be all zeros" : "";
}

void check(Context& context) {
    context.forEach(Builtin::Normalize, [&](const Instance& instance, Index index, const Instruction& call) {
        const Body& body = instance.body;
        const Values vector = body.operands(call);
        const std::string_view origin = describeOrigin(body, vector[0]);
        const auto canBeZero = [&](Value value) {
            return !describeOrigin(body, value).empty() &&
                   instance.queries.ranges.of(value, call.guard).contains(0);
        };
        if (context.hasVisited(call.source) || !std::ranges::all_of(vector, canBeZero) ||
            isTested(instance, index, vector))
            return;
        context.isFirstVisit(call.source);
        context
            .report(instance, index,
                    fmt::format("`normalize` gives NaN for a zero vector, and this is {}", origin))
            .help("test the length first, or divide by `max(length(v), epsilon)`");
    });
}

} // namespace

extern const Rule rule = {
    .id = "normalize-of-potentially-zero",
    .category = "math",
    .group = Group::Pedantic,
    .fix = FixKind::None,
    .summary = "`normalize` of a vector that can be zero",
    .check = check,
};

} // namespace clippy::rules::normalize_of_potentially_zero
