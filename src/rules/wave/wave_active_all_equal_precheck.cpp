#include "rules/common/wave_idioms.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::wave_active_all_equal_precheck {
namespace {

void check(Context& context) {
    context.forEach(Op::Handle, [&](const Instance& instance, Index index, const Instruction& handle) {
        const Body& body = instance.body;
        const Value varying = instance.narrowest(body.indicesOf(handle));
        if (!handle.source || !instance.fact(varying).variesWithin(Scope::Wave))
            return;
        if (instance.queries.guardDependsOn<isWaveOperation>(handle.guard) ||
            isInScalarizingLoop(instance, index) || !context.isFirstVisit(handle.source))
            return;
        context
            .report(instance, index,
                    "this descriptor index can vary, so every wave pays for a divergent access")
            .explain(analysis::explainValue(instance, varying, Scope::Wave))
            .help("if most waves agree, test `WaveActiveAllEqual(index)` and use `WaveReadLaneFirst(index)` "
                  "on that path");
    });
}

} // namespace

extern const Rule rule = {
    .id = "wave-active-all-equal-precheck",
    .category = "wave",
    .group = Group::Pedantic,
    .fix = FixKind::None,
    .summary = "a varying descriptor index with no fast path for uniform waves",
    .check = check,
};

} // namespace clippy::rules::wave_active_all_equal_precheck
