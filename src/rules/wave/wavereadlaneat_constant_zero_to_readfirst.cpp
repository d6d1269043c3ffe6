#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"
#include "sema/constants.hpp"

namespace clippy::rules::wavereadlaneat_constant_zero_to_readfirst {
namespace {

void check(Context& context) {
    std::unordered_set<const Expr*> inPartOfWave;
    context.forEach(
        Builtin::WaveReadLaneAt, [&](const Instance& instance, Index index, const Instruction& read) {
            // A helper lane may be lane 0, and an inactive branch may hold an early exit.
            const TokenRange before{instance.body.sites[read.site].function->range.first, read.source->token};
            if (instance.flow(index).variesWithin(Scope::Wave) || instance.flow(index).isUnknown ||
                instance.entry.stage == Stage::Pixel || !context.edit().isPlainlyWritten(before))
                inPartOfWave.insert(read.source);
        });
    context.forEachCallOf(Builtin::WaveReadLaneAt, [&](const sema::Function& function, const Expr& call) {
        const Expr& lane = call.operands[1]->asWritten();
        // In a template, a name may be zero in this instance alone.
        if (sema::foldInteger(lane) != 0 || (function.isTemplateInstance && !lane.is(Expr::Kind::Constant)))
            return;
        std::uint32_t comma = lane.range.first - 1;
        while (!context.stream().tokens[comma].is(TokenKind::Comma))
            --comma;
        context
            .report(call, "`WaveReadLaneAt` reads lane 0, which may be inactive; `WaveReadLaneFirst` needs "
                          "no index and always reads an active lane")
            .offer(literalOf(context, lane) && !inPartOfWave.contains(&call) &&
                       !context.isInHeader(call.token),
                   "use `WaveReadLaneFirst`",
                   {context.edit().rename(call, "WaveReadLaneFirst"),
                    context.edit().replace({comma, call.range.last - 1}, "")});
    });
}

} // namespace

extern const Rule rule = {
    .id = "wavereadlaneat-constant-zero-to-readfirst",
    .category = "wave",
    .group = Group::Pedantic,
    .fix = FixKind::Safe,
    .summary = "`WaveReadLaneAt(x, 0)` where `WaveReadLaneFirst(x)` does the job",
    .check = check,
};

} // namespace clippy::rules::wavereadlaneat_constant_zero_to_readfirst
