#include "analysis/flow/paths.hpp"
#include "rules/common/stages.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::setmeshoutputcounts_in_divergent_cf {
namespace {

void check(Context& context) {
    const std::string help = "call it once from every thread, before any output is written";
    for (const Instance* instance : context.instances()) {
        if (instance->entry.stage != Stage::Mesh)
            continue;
        const auto counts = requireOneCall(context, *instance, Builtin::SetMeshOutputCounts, help);
        for (const Index store : counts ? instance->all(Op::Store) : std::span<const Index>()) {
            if (instance->body.access(instance->body[store]).space != Space::MeshOutput ||
                ((*counts)[store] & analysis::never) == 0)
                continue;
            Report& report = context
                                 .report(*instance, store,
                                         "this output can be written before `SetMeshOutputCounts` has run")
                                 .help(help);
            for (const Index call : instance->all(Builtin::SetMeshOutputCounts))
                report.note(*instance->body[call].source, "the counts are set here");
            break;
        }
    }
}

} // namespace

extern const Rule rule = {
    .id = "setmeshoutputcounts-in-divergent-cf",
    .category = "mesh",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "`SetMeshOutputCounts` that is not called once, by the whole group, before any output",
    .check = check,
};

} // namespace clippy::rules::setmeshoutputcounts_in_divergent_cf
