#include "rules/common/stages.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::hitobject_construct_outside_allowed_stages {
namespace {

void check(Context& context) {
    reportWrongStage(
        context, [](const Expr& call) { return call.intrinsic->receivers.has(sema::Family::HitObject); },
        "hit objects need a ray generation, closest-hit or miss shader");
}

} // namespace

extern const Rule rule = {
    .id = "hitobject-construct-outside-allowed-stages",
    .category = "ser",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "a hit object in a stage that has none",
    .check = check,
};

} // namespace clippy::rules::hitobject_construct_outside_allowed_stages
