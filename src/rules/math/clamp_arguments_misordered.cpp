#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"
#include "sema/constants.hpp"

namespace clippy::rules::clamp_arguments_misordered {
namespace {

void check(Context& context) {
    const auto constant = [](const Expr& call, std::size_t at) {
        const std::optional<sema::Scalar> value = sema::foldScalar(*call.operands[at]);
        return value ? std::optional(value->real()) : std::nullopt;
    };
    // `order` names the argument that belongs in each place.
    const auto reorder = [&](const Expr& call, std::array<std::size_t, 3> order) {
        std::vector<MaybeEdit> edits;
        for (std::size_t at = 0; at < order.size(); ++at)
            if (order[at] != at)
                edits.push_back(
                    context.edit().copy(call.operands[at]->range, call.operands[order[at]]->range));
        return edits;
    };
    context.forEachCallOf(Builtin::Clamp, [&](const sema::Function& function, const Expr& call) {
        const auto [first, second, third] =
            std::array{constant(call, 0), constant(call, 1), constant(call, 2)};
        if (function.isTemplateInstance || !second)
            return;
        if (third && *second > *third)
            context
                .report(
                    call,
                    fmt::format("the lower bound {:g} is above the upper bound {:g}, so this is always {:g}",
                                *second, *third, *third))
                .suggestion("swap the bounds", reorder(call, {0, 2, 1}));
        else if (first && *first < *second && !sema::isConstant(*call.operands[2]) &&
                 literalOf(context, *call.operands[0]))
            context.report(call, "`clamp` takes the value first, so this has no lower bound")
                .suggestion("put the value before the bounds", reorder(call, {2, 0, 1}));
    });
    context.forEachCallOf(Builtin::SmoothStep, [&](const sema::Function&, const Expr& call) {
        if (constant(call, 1) == 0 && constant(call, 2) == 1 && !sema::isConstant(*call.operands[0]))
            context.report(call, "`smoothstep` takes the value last, after both edges")
                .suggestion("put the edges first", reorder(call, {1, 2, 0}));
    });
}

} // namespace

extern const Rule rule = {
    .id = "clamp-arguments-misordered",
    .category = "math",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "`clamp` or `smoothstep` with its arguments in the wrong order",
    .check = check,
};

} // namespace clippy::rules::clamp_arguments_misordered
