#include "rules/common/stages.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::hitobject_passed_to_non_inlined_fn {
namespace {

void checkFunction(Context& context, const sema::Function& function, std::string_view why) {
    const auto checkPart = [&](const sema::Variable& part, Anchor at) {
        if (part.type && holdsType(*part.type, isHitObject))
            context.report(at, fmt::format("a hit object can't pass to or from `{}`, which {}",
                                           function.name.text(), why));
    };
    if (!context.isFirstVisit(&function))
        return;
    checkPart(function.result, function);
    for (const sema::Variable* parameter : function.parameters)
        checkPart(*parameter, *parameter);
}

void check(Context& context) {
    for (const sema::Function* function : context.program().functions) {
        if (sema::findAttribute(function->attributes, "noinline"))
            checkFunction(context, *function, "is `noinline`");
        if (function->result.has(Modifier::Export))
            checkFunction(context, *function, "is exported");
        for (const Expr* call : function->calls)
            if (!call->function->body && context.target().profile.stage == Stage::Library)
                checkFunction(context, *call->function, "is defined in another library");
    }
}

} // namespace

extern const Rule rule = {
    .id = "hitobject-passed-to-non-inlined-fn",
    .category = "ser",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "a hit object in the signature of a function that is not inlined",
    .check = check,
};

} // namespace clippy::rules::hitobject_passed_to_non_inlined_fn
