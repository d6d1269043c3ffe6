#include "rules/frame/context.hpp"

namespace clippy::rules::descriptor_heap_type_confusion {
namespace {

void check(Context& context) {
    context.forEachExpression(Expr::Kind::Convert, [&](const sema::Function&, const Expr& conversion) {
        const Expr& element = *conversion.operands[0];
        const sema::ObjectInfo* wanted = conversion.type->object;
        const bool isSampler = element.type->is(sema::Family::HeapSampler);
        if (!wanted || wanted->family >= sema::Family::HeapResource ||
            (!isSampler && !element.type->is(sema::Family::HeapResource)) || wanted->isSampler() == isSampler)
            return;
        const std::string right = isSampler ? "ResourceDescriptorHeap" : "SamplerDescriptorHeap";
        context
            .report(element, fmt::format("a `{}` can't come from the {} heap", wanted->name,
                                         isSampler ? "sampler" : "resource"))
            .suggestion(fmt::format("take it from `{}`", right),
                        {element.is(Expr::Kind::Index) ? context.edit().rename(*element.operands[0], right)
                                                       : std::nullopt});
    });
}

} // namespace

extern const Rule rule = {
    .id = "descriptor-heap-type-confusion",
    .category = "bindings",
    .group = Group::Correctness,
    .fix = FixKind::Suggestion,
    .summary = "a descriptor taken from the wrong heap",
    .check = check,
};

} // namespace clippy::rules::descriptor_heap_type_confusion
