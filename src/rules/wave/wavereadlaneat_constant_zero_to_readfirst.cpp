#include "rules/frame/context.hpp"
#include "sema/constants.hpp"

namespace clippy::rules::wavereadlaneat_constant_zero_to_readfirst {
namespace {

void check(Context& context) {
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
            .safeFix("use `WaveReadLaneFirst`", {context.edit().rename(call, "WaveReadLaneFirst"),
                                                 context.edit().replace({comma, call.range.last - 1}, "")});
    });
}

} // namespace

extern const Rule rule = {
    .id = "wavereadlaneat-constant-zero-to-readfirst",
    .category = "wave",
    .group = Group::Perf,
    .fix = FixKind::Safe,
    .summary = "`WaveReadLaneAt(x, 0)` where `WaveReadLaneFirst(x)` does the job",
    .check = check,
};

} // namespace clippy::rules::wavereadlaneat_constant_zero_to_readfirst
