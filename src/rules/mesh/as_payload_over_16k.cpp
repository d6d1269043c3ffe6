#include "rules/frame/context.hpp"
#include "sema/layout.hpp"

namespace clippy::rules::as_payload_over_16k {
namespace {

void checkPayload(Context& context, Anchor at, const sema::Type& type) {
    constexpr std::uint64_t largest = 16384;
    const std::optional<sema::Extent> extent = sema::packedExtent(type);
    if (!extent || extent->size <= largest)
        return;
    Report& report = context.report(
        at, fmt::format("this payload takes {} bytes, but at most {} are allowed", extent->size, largest));
    if (type.record)
        report.note(TokenRange{type.record->token, type.record->token}, "its type is declared here");
}

void check(Context& context) {
    context.forEachCallOf(Builtin::DispatchMesh, [&](const sema::Function& /*function*/, const Expr& call) {
        checkPayload(context, *call.operands.back(), *call.operands.back()->type);
    });
    for (const sema::EntryPoint& entry : context.entryPoints())
        for (const sema::Variable* parameter : entry.function->parameters)
            if (entry.stage == Stage::Mesh && parameter->has(Modifier::Payload))
                checkPayload(context, *parameter, *parameter->type);
}

} // namespace

extern const Rule rule = {
    .id = "as-payload-over-16k",
    .category = "mesh",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "a mesh payload of more than 16,384 bytes",
    .check = check,
};

} // namespace clippy::rules::as_payload_over_16k
