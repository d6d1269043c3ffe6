#include "rules/common/races.hpp"
#include "rules/frame/context.hpp"
#include "support/text.hpp"

namespace clippy::rules::numthreads_too_small {
namespace {

void check(Context& context) {
    for (const Instance* instance : context.instances()) {
        const sema::EntryPoint& entry = instance->entry;
        const std::uint64_t threads = entry.threads();
        if (instance->caller || entry.stage != Stage::Compute || threads == 0 || threads > 16 ||
            (entry.minWaveSize != 0 && entry.minWaveSize <= threads))
            continue;
        const Body& body = instance->body;
        for (const Op op : {Op::Store, Op::Atomic, Op::Load}) {
            const std::span<const Index> accesses = instance->all(op);
            const auto spread = std::ranges::find_if(accesses, [&](Index index) {
                return body.access(body[index]).resource &&
                       dependsOnGroupId(*instance, body.indicesOf(body[index]));
            });
            if (spread == accesses.end())
                continue;
            context
                .report(*entry.attribute("numthreads"),
                        fmt::format("each group has {}, so half or more of every wave is idle",
                                    counted(threads, "thread")))
                .note(*body[*spread].source,
                      "this address depends on the group, so the kernel is meant to run as many groups")
                .help("use 64 threads a group, and change the dispatch to match");
            break;
        }
    }
}

} // namespace

extern const Rule rule = {
    .id = "numthreads-too-small",
    .category = "workgroup",
    .group = Group::Perf,
    .fix = FixKind::None,
    .summary = "many groups that are each smaller than a wave",
    .check = check,
};

} // namespace clippy::rules::numthreads_too_small
