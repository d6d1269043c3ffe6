#include "analysis/flow/loops.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::unroll_count_truncates_loop {
namespace {

void check(Context& context) {
    context.forEach(Op::Loop, [&](const Instance& instance, Index index, const Instruction& loop) {
        const sema::Attribute* unroll = sema::findAttribute(loop.statement->attributes, "unroll");
        const std::optional<std::int64_t> cap = unroll ? unroll->integer(0) : std::nullopt;
        const std::optional<std::int64_t> trips =
            cap && *cap > 0 ? analysis::tripCount(instance, index) : std::nullopt;
        // SPIR-V takes the count as a factor, and keeps every iteration.
        if (!cap || !trips || *trips <= *cap || context.target().spirv || !context.isFirstVisit(unroll))
            return;
        context
            .report(*unroll, fmt::format("this loop needs {} iterations, but the attribute ends it after {}",
                                         *trips, *cap))
            .help("the count is a cap on iterations, and not an unroll factor")
            .suggestion("unroll the whole loop", {context.edit().replace(unroll->range, "unroll")});
    });
}

} // namespace

extern const Rule rule = {
    .id = "unroll-count-truncates-loop",
    .category = "control-flow",
    .group = Group::Correctness,
    .fix = FixKind::Suggestion,
    .summary = "`[unroll(N)]` on a loop that needs more than N iterations",
    .check = check,
};

} // namespace clippy::rules::unroll_count_truncates_loop
