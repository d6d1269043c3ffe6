#include "analysis/flow/paths.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::fromrayquery_invoke_without_shader_table {
namespace {

void check(Context& context) {
    context.forEach(Builtin::HitObjectInvoke, [&](const Instance& instance, Index index,
                                                  const Instruction& invoke) {
        const Body& body = instance.body;
        const std::vector<Index> origins =
            analysis::originsOf(body, body.operand(invoke, 0), [](const Instruction& source) {
                return source.is(Builtin::HitObjectFromRayQuery) || source.is(Builtin::SetShaderTableIndex) ||
                       source.is(Op::Opaque) || source.is(Op::Result);
            });
        if (!origins.empty() &&
            std::ranges::all_of(
                origins, [&](Index origin) { return body[origin].is(Builtin::HitObjectFromRayQuery); }) &&
            context.isFirstVisit(invoke.source))
            context
                .report(instance, index,
                        "this hit object has no shader table index, so `Invoke` runs no shader")
                .note(*body[origins[0]].source, "it is made from a query here")
                .help("call `SetShaderTableIndex` first");
    });
}

} // namespace

extern const Rule rule = {
    .id = "fromrayquery-invoke-without-shader-table",
    .category = "ser",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "a hit object from a query that is invoked with no shader",
    .check = check,
};

} // namespace clippy::rules::fromrayquery_invoke_without_shader_table
