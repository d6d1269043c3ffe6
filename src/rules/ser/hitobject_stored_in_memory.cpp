#include "rules/common/stages.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::hitobject_stored_in_memory {
namespace {

void check(Context& context) {
    const auto checkType = [&](const sema::Type* type, Anchor at, std::string_view where) {
        if (type && holdsType(*type, isHitObject))
            context.report(at, fmt::format("a hit object can't be kept in {}", where))
                .help("keep it in a local variable, or store the fields that you need");
    };
    for (const sema::Variable* global : context.program().globals) {
        const sema::Type& type = global->type->withoutArrays();
        if (type.object && type.object->isResource())
            checkType(type.element, *global, "a buffer");
        else
            checkType(&type, *global,
                      global->storage == sema::Storage::GroupShared ? "groupshared memory"
                                                                    : "a global variable");
    }
    for (const sema::EntryPoint& entry : context.entryPoints())
        for (const sema::Variable* parameter : entry.function->parameters)
            checkType(parameter->type, *parameter, "a payload or attribute");
    for (const Builtin id : {Builtin::TraceRay, Builtin::HitObjectTraceRay, Builtin::HitObjectInvoke,
                             Builtin::CallShader, Builtin::ReportHit})
        context.forEachCallOf(id, [&](const sema::Function& /*function*/, const Expr& call) {
            checkType(call.operands.back()->type, *call.operands.back(), "a payload or attribute");
        });
}

} // namespace

extern const Rule rule = {
    .id = "hitobject-stored-in-memory",
    .category = "ser",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "a hit object in a buffer, a global or a payload",
    .check = check,
    .readsUnusedCode = true,
};

} // namespace clippy::rules::hitobject_stored_in_memory
