#include "rules/frame/context.hpp"

namespace clippy::rules::comparison_sampler_without_comparison_op {
namespace {

void check(Context& context) {
    context.forEachExpression(
        Expr::Kind::Intrinsic, [&](const sema::Function& /*function*/, const Expr& call) {
            if (!call.hasReceiver || call.operands.size() < 2 ||
                !call.operands[0]->type->is(sema::Family::Texture) || call.is(Builtin::CalculateLod))
                return;
            const Expr& sampler = *call.operands[1];
            const bool compares = call.is(Builtin::SampleCmp) || call.is(Builtin::SampleCmpBias) ||
                                  call.is(Builtin::CompareFetch);
            if (!sampler.type->is(compares ? sema::Family::Sampler : sema::Family::ComparisonSampler))
                return;
            Report& report =
                context.report(call, fmt::format("`{}` needs a `{}`", call.intrinsic->name,
                                                 compares ? "SamplerComparisonState" : "SamplerState"));
            if (const sema::Variable* declared = sampler.rootVariable())
                report.note(*declared, "the sampler is declared here");
        });
}

} // namespace

extern const Rule rule = {
    .id = "comparison-sampler-without-comparison-op",
    .category = "texture",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "a sampler of the wrong kind for its method",
    .check = check,
};

} // namespace clippy::rules::comparison_sampler_without_comparison_op
