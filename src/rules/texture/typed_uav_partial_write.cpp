#include "rules/frame/context.hpp"

namespace clippy::rules::typed_uav_partial_write {
namespace {

bool isRead(const Instance& instance, const sema::Variable* resource) {
    return std::ranges::any_of(instance.all(Op::Load), [&](Index index) {
        return instance.body.access(instance.body[index]).root == resource;
    });
}

void check(Context& context) {
    context.forEach(Op::Store, [&](const Instance& instance, Index index, const Instruction& store) {
        const ir::Access& access = instance.body.access(store);
        const sema::Type* view = access.resource;
        if (!view || !view->element ||
            (!view->is(sema::Family::Texture) && !view->is(sema::Family::TypedBuffer)) ||
            view->object->has(sema::ObjectInfo::Trait::RasterOrdered))
            return;
        if (access.type->isUnknown() || access.type->slots >= view->element->slots ||
            isRead(instance, access.root) || !context.isFirstVisit(store.source))
            return;
        Report& report =
            context
                .report(instance, index,
                        fmt::format(
                            "this sets {} of {} components, so the whole element is read and written back",
                            access.type->slots, view->element->slots))
                .help(
                    "write the whole element; the hidden read needs a format with typed UAV loads, and races "
                    "with other writers");
        if (access.root)
            report.causedBy(*access.root);
    });
}

} // namespace

extern const Rule rule = {
    .id = "typed-uav-partial-write",
    .category = "texture",
    .group = Group::Pedantic,
    .fix = FixKind::None,
    .summary = "a write to some components of a typed UAV element",
    .check = check,
};

} // namespace clippy::rules::typed_uav_partial_write
