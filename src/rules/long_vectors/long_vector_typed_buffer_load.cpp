#include "rules/common/stages.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::long_vector_typed_buffer_load {
namespace {

void check(Context& context) {
    const auto checkVariable = [&](const sema::Variable* variable) {
        const sema::Type& type = variable->type->withoutArrays();
        const bool isTyped = type.is(sema::Family::Texture) || type.is(sema::Family::MultisampleTexture) ||
                             type.is(sema::Family::TypedBuffer);
        if (isTyped && type.element && isLongVector(*type.element))
            context
                .report(*variable, fmt::format("a typed resource has at most four components, and not {}",
                                               type.element->columns))
                .help("use a structured or byte-address buffer");
    };
    std::ranges::for_each(context.program().globals, checkVariable);
    for (const sema::Function* function : context.program().functions)
        std::ranges::for_each(function->locals, checkVariable);
}

} // namespace

extern const Rule rule = {
    .id = "long-vector-typed-buffer-load",
    .category = "long-vectors",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "a texture or typed buffer with elements of more than four components",
    .check = check,
    .readsUnusedCode = true,
};

} // namespace clippy::rules::long_vector_typed_buffer_load
