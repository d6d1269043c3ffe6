#include "rules/common/stages.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::feedback_write_wrong_stage {
namespace {

void check(Context& context) {
    reportWrongStage(
        context, [](const Expr& call) { return call.is(Builtin::WriteFeedback); },
        "use `WriteSamplerFeedbackLevel` or `WriteSamplerFeedbackGrad`");
}

} // namespace

extern const Rule rule = {
    .id = "feedback-write-wrong-stage",
    .category = "sampler-feedback",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "sampler feedback with implicit gradients outside a pixel shader",
    .check = check,
};

} // namespace clippy::rules::feedback_write_wrong_stage
