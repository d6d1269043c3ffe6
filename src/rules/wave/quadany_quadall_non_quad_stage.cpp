#include "rules/common/group_shape.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::quadany_quadall_non_quad_stage {
namespace {

void checkCall(Context& context, const sema::EntryPoint& entry, const sema::Function& function,
               const Expr& call) {
    const std::string_view name = call.intrinsic->name;
    if (!call.intrinsic->isAllowedIn(entry.stage)) {
        Report& report = context.report(
            call, fmt::format("`{}` is used in {}, which has no quads", name, describeStage(entry.stage)));
        noteCalls(report, entry, function);
        noteStage(report, entry);
        report.help("quad operations need a pixel, compute, mesh, amplification or node shader");
        return;
    }
    const sema::Attribute* size = entry.attribute("numthreads");
    if (!size || !entry.groupSize || !hasThreadGroups(entry.stage) ||
        entry.launch == sema::NodeLaunch::Thread || formsQuads(*entry.groupSize))
        return;
    Report& report = context.report(call, fmt::format("`{}` is used in a {} group, which forms no quads",
                                                      name, describeGroup(*entry.groupSize)));
    noteCalls(report, entry, function);
    report.note(*size, "the group's size is set here")
        .help("make the group a line whose length divides by 4, or even in both X and Y");
}

void check(Context& context) {
    for (const sema::EntryPoint& entry : context.entryPoints()) {
        if (entry.stage == Stage::Unknown)
            continue;
        Context::forEachIntrinsicCall(entry, [&](const sema::Function& function, const Expr& call) {
            if (call.intrinsic->isQuadOperation())
                checkCall(context, entry, function, call);
        });
    }
}

} // namespace

extern const Rule rule = {
    .id = "quadany-quadall-non-quad-stage",
    .category = "wave",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "a quad operation in a stage or thread group that has no quads",
    .check = check,
};

} // namespace clippy::rules::quadany_quadall_non_quad_stage
