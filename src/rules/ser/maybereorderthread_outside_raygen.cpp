#include "rules/common/stages.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::maybereorderthread_outside_raygen {
namespace {

void check(Context& context) {
    reportWrongStage(
        context, [](const Expr& call) { return call.is(Builtin::MaybeReorderThread); },
        "reorder in the ray generation shader");
}

} // namespace

extern const Rule rule = {
    .id = "maybereorderthread-outside-raygen",
    .category = "ser",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "`MaybeReorderThread` outside a ray generation shader",
    .check = check,
};

} // namespace clippy::rules::maybereorderthread_outside_raygen
