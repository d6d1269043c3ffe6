#include "rules/common/descriptors.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::non_uniform_marker_lost {
namespace {

void check(Context& context) {
    context.forEach(Op::Handle, [&](const Instance& instance, Index index, const Instruction& handle) {
        const Body& body = instance.body;
        if (!handle.source || isMarked(body, handle))
            return;
        for (std::size_t step = 0; step < body.indicesOf(handle).size(); ++step) {
            const Value value = body.indicesOf(handle)[step];
            const Index marker =
                instance.fact(value).agreesAcross(Scope::Wave) ? 0 : findLostMarker(instance, value);
            if (marker == 0 || !context.isFirstVisit(handle.source))
                continue;
            Report& report = context.report(instance, index,
                                            "this descriptor index has lost its `NonUniformResourceIndex`, "
                                            "which does not survive arithmetic or a merge");
            report.note(*body[marker].source, "the marker is here, before the index is finished");
            offerMarker(context, report, body.stepsOf(body.access(handle))[step], false);
        }
    });
}

} // namespace

extern const Rule rule = {
    .id = "non-uniform-marker-lost",
    .category = "bindings",
    .group = Group::Correctness,
    .fix = FixKind::Suggestion,
    .summary = "a marked descriptor index that is changed before it is used",
    .check = check,
};

} // namespace clippy::rules::non_uniform_marker_lost
