#include "analysis/flow/paths.hpp"
#include "rules/common/stages.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::dispatchmesh_not_called {
namespace {

void check(Context& context) {
    const std::string help =
        "call it once from every thread, with counts of zero where there is nothing to draw";
    for (const Instance* instance : context.instances()) {
        if (instance->entry.stage != Stage::Amplification)
            continue;
        const Body& body = instance->body;
        const auto counts = requireOneCall(context, *instance, Builtin::DispatchMesh, help);
        if (!counts || (counts->back() & analysis::never) == 0)
            continue;
        Report& report = context
                             .report(*instance->entry.function,
                                     "this amplification shader can end without calling `DispatchMesh`")
                             .help(help);
        for (const Index call : instance->all(Builtin::DispatchMesh)) {
            report.note(*body[call].source, "some paths skip this call");
            if (const Index branch = body.guards[body[call].guard].branch; branch != 0)
                report.note(*body[branch].source, "it depends on this condition");
        }
    }
}

} // namespace

extern const Rule rule = {
    .id = "dispatchmesh-not-called",
    .category = "mesh",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "an amplification shader that does not call `DispatchMesh` exactly once",
    .check = check,
};

} // namespace clippy::rules::dispatchmesh_not_called
