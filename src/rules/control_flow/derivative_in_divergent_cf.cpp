#include "rules/common/gradients.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::derivative_in_divergent_cf {
namespace {

void check(Context& context) {
    reportSplitGradients(context, Role::Derivative, [](const Instance&, Index, Report& report) {
        report.help("take the derivative before the split, or keep the quad whole with `QuadAny`");
    });
}

} // namespace

extern const Rule rule = {
    .id = "derivative-in-divergent-cf",
    .category = "control-flow",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "`ddx`, `ddy` or `fwidth` after the quad has split",
    .check = check,
    .options = gradientOptions,
};

} // namespace clippy::rules::derivative_in_divergent_cf
