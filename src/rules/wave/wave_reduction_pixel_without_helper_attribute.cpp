#include "rules/common/gradients.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::wave_reduction_pixel_without_helper_attribute {
namespace {

/// The gradient that the result reaches, or 0.
Index findGradientUse(const Instance& instance, Index index) {
    const Body& body = instance.body;
    Index found = 0;
    instance.queries.uses().walkForward(index, [&](analysis::Uses::Use use) {
        const Instruction& user = body[use.user];
        if (takesGradient(user)) {
            const Values operands = gradientOperands(body, user);
            if (std::ranges::find(operands, body.operand(user, use.operand)) == operands.end())
                return Walk::Prune;
            found = use.user;
            return Walk::Stop;
        }
        return user.is(Op::Handle) || user.accessesMemory() || user.hasRole(Role::Fetch) ? Walk::Prune
                                                                                         : Walk::Continue;
    });
    return found;
}

void check(Context& context) {
    context.forEach(
        Op::Intrinsic, [&](const Instance& instance, Index index, const Instruction& instruction) {
            if (!instruction.hasRole(Role::WaveReduction) && !instruction.hasRole(Role::WaveBallot) &&
                !instruction.hasRole(Role::WavePrefix))
                return;
            const sema::EntryPoint& entry = instance.entry;
            if (entry.stage != Stage::Pixel || entry.attribute("WaveOpsIncludeHelperLanes") ||
                context.hasVisited(instruction.source))
                return;
            const Index gradient = findGradientUse(instance, index);
            if (gradient == 0)
                return;
            context.isFirstVisit(instruction.source);
            const Expr& use = *instance.body[gradient].source;
            Report& report = context.report(
                instance, index,
                fmt::format("helper lanes get no defined result from `{}`, but a gradient depends on it",
                            instruction.source->intrinsic->name));
            report.note(use, fmt::format("`{}` takes differences across the quad here, helper lanes included",
                                         use.intrinsic->name));
            report.help("add `[WaveOpsIncludeHelperLanes]` to the entry point, which needs shader model 6.7");
            if (entry.model == 0 || entry.model >= 607)
                report.suggestion(
                    "add `[WaveOpsIncludeHelperLanes]`",
                    {context.edit().insertLineBefore(entry.function->range, "[WaveOpsIncludeHelperLanes]")});
        });
}

} // namespace

extern const Rule rule = {
    .id = "wave-reduction-pixel-without-helper-attribute",
    .category = "wave",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "a wave result that helper lanes never got, used in a gradient",
    .check = check,
};

} // namespace clippy::rules::wave_reduction_pixel_without_helper_attribute
