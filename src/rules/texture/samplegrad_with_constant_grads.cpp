#include "rules/common/consensus.hpp"
#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"
#include "sema/constants.hpp"

namespace clippy::rules::samplegrad_with_constant_grads {
namespace {

void check(Context& context) {
    Consensus zero;
    context.forEach(Builtin::SampleGrad, [&](const Instance& instance, Index index,
                                             const Instruction& sample) {
        const Body& body = instance.body;
        const Expr& call = *sample.source;
        const auto isZero = [&](std::size_t operand) {
            return std::ranges::all_of(body.argument(sample, operand),
                                       [&](Value value) { return realOf(body, value) == 0.0; });
        };
        // The texture may be one that nothing declares.
        const sema::ObjectInfo* texture = call.operands[0]->type->object;
        if (!texture)
            return;
        const std::size_t clampAt = call.address + (texture->has(sema::ObjectInfo::Trait::Cube) ? 3U : 4U);
        // Another shader may call a shared helper with real gradients.
        const bool isShared = sample.site != 0 &&
                              context.stream().shown(call.range).file !=
                                  context.stream().shown(instance.entry.function->range).file &&
                              !sema::isConstant(*call.operands[call.address + 1U]);
        zero.vote(instance, index,
                  !isShared && call.operands.size() <= clampAt && isZero(call.address + 1U) &&
                      isZero(call.address + 2U));
    });
    for (const Consensus::Witness& witness : zero.unanimous()) {
        const Expr& call = *witness.instruction().source;
        const TokenRange gradients{call.operands[call.address + 1U]->range.first,
                                   call.operands[call.address + 2U]->range.last};
        context.report(call, "both gradients are zero, so this samples the top mip")
            .suggestion("use `SampleLevel`",
                        {context.edit().rename(call, "SampleLevel"), context.edit().replace(gradients, "0")});
    }
}

} // namespace

extern const Rule rule = {
    .id = "samplegrad-with-constant-grads",
    .category = "texture",
    .group = Group::Perf,
    .fix = FixKind::Suggestion,
    .summary = "`SampleGrad` with gradients of zero",
    .check = check,
};

} // namespace clippy::rules::samplegrad_with_constant_grads
