#include "rules/common/stages.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::long_vector_in_cbuffer_or_signature {
namespace {

void check(Context& context) {
    const auto checkType = [&](const sema::Type* type, Anchor at, std::string_view where) {
        if (type && holdsType(*type, isLongVector))
            context.report(at, fmt::format("a vector of more than four elements can't be in {}", where))
                .help("use an array, or a structured buffer");
    };
    for (const sema::Variable* global : context.program().globals) {
        const sema::Type& type = global->type->withoutArrays();
        if (global->storage == sema::Storage::Uniform)
            checkType(type.is(sema::Family::ConstantBuffer) ? type.element : &type, *global,
                      "a constant buffer");
    }
    for (const sema::EntryPoint& entry : context.entryPoints()) {
        checkType(entry.function->result.type, *entry.function, "an entry point's signature");
        for (const sema::Variable* parameter : entry.function->parameters)
            checkType(parameter->type->object && !parameter->type->object->isResource()
                          ? parameter->type->element
                          : parameter->type,
                      *parameter, "an entry point's signature");
    }
    for (const Builtin id : {Builtin::TraceRay, Builtin::HitObjectTraceRay, Builtin::HitObjectInvoke,
                             Builtin::CallShader, Builtin::ReportHit, Builtin::DispatchMesh})
        context.forEachCallOf(id, [&](const sema::Function& /*function*/, const Expr& call) {
            checkType(call.operands.back()->type, *call.operands.back(), "a payload or attribute");
        });
}

} // namespace

extern const Rule rule = {
    .id = "long-vector-in-cbuffer-or-signature",
    .category = "long-vectors",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "a vector of more than four elements in a constant buffer, signature, payload or record",
    .check = check,
    .readsUnusedCode = true,
};

} // namespace clippy::rules::long_vector_in_cbuffer_or_signature
