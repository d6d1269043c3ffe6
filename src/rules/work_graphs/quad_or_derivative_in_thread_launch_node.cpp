#include "rules/frame/context.hpp"

namespace clippy::rules::quad_or_derivative_in_thread_launch_node {
namespace {

void check(Context& context) {
    for (const sema::EntryPoint& entry : context.entryPoints()) {
        if (entry.launch != sema::NodeLaunch::Thread)
            continue;
        Context::forEachIntrinsicCall(entry, [&](const sema::Function& function, const Expr& call) {
            if (call.intrinsic->behaviour.needs != Scope::Quad)
                return;
            Report& report = context.report(
                call, fmt::format("`{}` needs a quad, which a thread-launch node does not have",
                                  call.intrinsic->name));
            noteCalls(report, entry, function);
            if (const sema::Attribute* launch = entry.attribute("NodeLaunch"))
                report.note(*launch, "the launch mode is set here");
            report.help("use an explicit level or gradient, or a broadcasting node");
        });
    }
}

} // namespace

extern const Rule rule = {
    .id = "quad-or-derivative-in-thread-launch-node",
    .category = "work-graphs",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "a quad operation or gradient in a thread-launch node",
    .check = check,
};

} // namespace clippy::rules::quad_or_derivative_in_thread_launch_node
