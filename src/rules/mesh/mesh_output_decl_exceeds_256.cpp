#include "rules/frame/context.hpp"

namespace clippy::rules::mesh_output_decl_exceeds_256 {
namespace {

void check(Context& context) {
    constexpr std::uint32_t longest = 256;
    for (const sema::EntryPoint& entry : context.entryPoints())
        for (const sema::Variable* parameter : entry.function->parameters)
            if (parameter->modifiers.hasAny({Modifier::Vertices, Modifier::Indices, Modifier::Primitives}) &&
                parameter->type->length > longest)
                context
                    .report(*parameter,
                            fmt::format("`{}` has {} elements, but a mesh shader outputs at most {}",
                                        parameter->name.text(), parameter->type->length, longest))
                    .help("split the work over more groups");
}

} // namespace

extern const Rule rule = {
    .id = "mesh-output-decl-exceeds-256",
    .category = "mesh",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "a mesh output array of more than 256 elements",
    .check = check,
};

} // namespace clippy::rules::mesh_output_decl_exceeds_256
