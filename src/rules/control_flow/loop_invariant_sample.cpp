#include "analysis/flow/loops.hpp"
#include "rules/common/consensus.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::loop_invariant_sample {
namespace {

bool repeatsOneFetch(const Instance& instance, Index index) {
    const Body& body = instance.body;
    const Instruction& fetch = body[index];
    const Index loop = body.loopOf(index);
    if (loop == 0 || body.branchOrLoopOf(fetch) != loop ||
        sema::findAttribute(body[loop].statement->attributes, "unroll") ||
        !instance.queries.uses().isLive(index))
        return false;
    const std::span<const Index> jumps = instance.all(Op::Jump);
    if (std::any_of(
            std::ranges::upper_bound(jumps, loop), std::ranges::upper_bound(jumps, index),
            [&](Index jump) { return body[jump].statement && body.contains(body[jump].target(), index); }))
        return false;
    // Without `[loop]`, a compiler may unroll a loop of known length and merge the copies.
    const std::optional<std::int64_t> trips = analysis::tripCount(instance, loop);
    if (trips && (*trips <= 1 || !sema::findAttribute(body[loop].statement->attributes, "loop")))
        return false;
    return !instance.fact(Value(index)).isUnknown && analysis::areInvariant(body, body.operands(fetch), loop);
}

void check(Context& context) {
    Consensus invariant;
    context.forEach(Op::Intrinsic, [&](const Instance& instance, Index index, const Instruction& fetch) {
        const sema::ObjectInfo* texture =
            fetch.source->hasReceiver ? fetch.source->operands[0]->type->object : nullptr;
        if ((fetch.hasRole(Role::Fetch) || fetch.hasRole(Role::ImplicitSample)) &&
            !(texture && texture->has(sema::ObjectInfo::Trait::Writable)))
            invariant.vote(instance, index, repeatsOneFetch(instance, index));
    });
    for (const Consensus::Witness& witness : invariant.unanimous()) {
        const Body& body = witness.instance->body;
        const std::uint32_t keyword = body[body.loopOf(witness.index)].statement->range.first;
        context.report(*witness.instance, witness.index, "this fetches the same texel in every iteration")
            .note(TokenRange{keyword, keyword}, "nothing that it uses changes in this loop")
            .causedBy(TokenRange{keyword, keyword})
            .help("if the coordinate lacks the loop's offset, add it; otherwise fetch once before the loop");
    }
}

} // namespace

extern const Rule rule = {
    .id = "loop-invariant-sample",
    .category = "control-flow",
    .group = Group::Perf,
    .fix = FixKind::None,
    .summary = "a loop that fetches the same texel in every iteration",
    .check = check,
};

} // namespace clippy::rules::loop_invariant_sample
