#include "rules/common/consensus.hpp"
#include "rules/common/gradients.hpp"
#include "rules/common/wave_idioms.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::quadany_replaceable_with_derivative_uniform_branch {
namespace {

bool needsWholeQuad(const Instance& instance, Index branch) {
    const Body& body = instance.body;
    for (Index index = branch + 1; index < body.endOf(branch); ++index) {
        const Instruction& instruction = body[index];
        if (instruction.is(Op::Opaque) || instruction.is(Op::Unknown) || instruction.is(Op::Call) ||
            isWaveOperation(instruction))
            return true;
        // After a jump out of the branch, the code that follows it runs with fewer lanes too.
        if (instruction.is(Op::Jump) && instruction.target() < branch &&
            std::ranges::any_of(instance.all(Op::Intrinsic), [&](Index later) {
                return body.contains(instruction.target(), later) &&
                       (later > index || body[instruction.target()].is(Op::Loop)) &&
                       body[later].source->intrinsic->behaviour.needs >= Scope::Quad;
            }))
            return true;
        if (instruction.is(Op::Intrinsic) && instruction.source->intrinsic->isQuadOperation())
            return true;
        if (takesGradient(instruction) &&
            !instance.agreeAcross(gradientOperands(body, instruction), Scope::Quad))
            return true;
    }
    return false;
}

void check(Context& context) {
    Consensus needless;
    context.forEach(Op::If, [&](const Instance& instance, Index index, const Instruction& branch) {
        if (branch.source->asWritten().is(Builtin::QuadAny))
            needless.vote(instance, index, !needsWholeQuad(instance, index));
    });
    for (const Consensus::Witness& witness : needless.unanimous()) {
        const Expr& vote = witness.instruction().source->asWritten();
        context
            .report(vote, "`QuadAny` keeps the whole quad in this branch, but nothing in it needs the quad")
            .help("test the condition itself, if the other lanes need not run the body")
            .suggestion("test the condition itself", context.edit().unwrap(vote));
    }
}

} // namespace

extern const Rule rule = {
    .id = "quadany-replaceable-with-derivative-uniform-branch",
    .category = "wave",
    .group = Group::Perf,
    .fix = FixKind::Suggestion,
    .summary = "`if (QuadAny(c))` round code that needs no whole quad",
    .check = check,
};

} // namespace clippy::rules::quadany_replaceable_with_derivative_uniform_branch
