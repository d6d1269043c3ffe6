#include "rules/common/races.hpp"
#include "rules/frame/context.hpp"
#include "support/text.hpp"

namespace clippy::rules::numthreads_too_small {
namespace {

void check(Context& context) {
    context.forEach(Op::Store, [&](const Instance& instance, Index, const Instruction& store) {
        const sema::EntryPoint& entry = instance.entry;
        const Body& body = instance.body;
        if (entry.stage != Stage::Compute || entry.threads() != 1 || !body.access(store).resource ||
            !dependsOnGroupId(instance, body.indicesOf(store)) ||
            !dependsOnGroupId(instance, body.storedBy(store)))
            return;
        const sema::Attribute* size = entry.attribute("numthreads");
        if (size && context.isFirstVisit(size))
            context.report(*size, "each group has one thread, so nearly all of every wave is idle")
                .note(
                    *store.source,
                    "each group works out its own element here, so the kernel is meant to run as many groups")
                .help("use 64 threads a group, add a bounds test, and change the dispatch to match");
    });
}

} // namespace

extern const Rule rule = {
    .id = "numthreads-too-small",
    .category = "workgroup",
    .group = Group::Perf,
    .fix = FixKind::None,
    .summary = "many groups of one thread each",
    .check = check,
};

} // namespace clippy::rules::numthreads_too_small
