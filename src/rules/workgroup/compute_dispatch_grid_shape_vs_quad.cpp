#include "rules/common/gradients.hpp"
#include "rules/common/group_shape.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::compute_dispatch_grid_shape_vs_quad {
namespace {

void check(Context& context) {
    context.forEach(Op::Intrinsic, [&](const Instance& instance, Index index,
                                       const Instruction& instruction) {
        const sema::EntryPoint& entry = instance.entry;
        const sema::Attribute* size = takesGradient(instruction) ? entry.attribute("numthreads") : nullptr;
        if (!size || !entry.groupSize || entry.launch > sema::NodeLaunch::Broadcasting ||
            formsQuads(*entry.groupSize) || !context.isFirstVisit(instruction.source))
            return;
        context
            .report(instance, index,
                    fmt::format("`{}` takes a gradient in a {} group, which forms no quads",
                                instruction.source->intrinsic->name, describeGroup(*entry.groupSize)))
            .note(*size, "the group's size is set here")
            .help("make the group a line whose length divides by 4, or even in both X and Y; or give the "
                  "level with `SampleLevel`");
    });
}

} // namespace

extern const Rule rule = {
    .id = "compute-dispatch-grid-shape-vs-quad",
    .category = "workgroup",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "a gradient in a thread group that forms no quads",
    .check = check,
};

} // namespace clippy::rules::compute_dispatch_grid_shape_vs_quad
