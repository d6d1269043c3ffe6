#include "rules/common/tree.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::thread_dimension_unused {
namespace {

/// Whether something other than an id can tell the threads of a group apart.
bool mayTellApart(const Instance& instance) {
    return !instance.all(Op::Atomic).empty() || !instance.all(Op::Opaque).empty() ||
           std::ranges::any_of(instance.all(Op::Intrinsic), [&](Index index) {
               const Role role = instance.body[index].source->intrinsic->role();
               return role > Role::Barrier;
           });
}

void check(Context& context) {
    for (const Instance* instance : context.instances()) {
        const sema::EntryPoint& entry = instance->entry;
        const Body& body = instance->body;
        const sema::Attribute* attribute = entry.attribute("numthreads");
        if (entry.stage != Stage::Compute || !entry.groupSize || !attribute || instance->family.size() != 1 ||
            instance->all(Op::Store).empty() || mayTellApart(*instance))
            continue;
        std::array<bool, 3> isRead{};
        for (const Index index : instance->all(Op::Input)) {
            const ir::Input& input = body.input(body[index]);
            if (!instance->queries.uses().isLive(index) || input.id == ir::ThreadId::Group)
                continue;
            if (input.id == ir::ThreadId::Dispatch || input.id == ir::ThreadId::InGroup)
                isRead[input.component] = true;
            else
                isRead.fill(true);
        }
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const std::uint32_t size = (*entry.groupSize)[axis];
            if (size <= 1 || isRead[axis] ||
                std::ranges::any_of(entry.function->parameters, [&](const sema::Variable* id) {
                    return hasHiddenMention(context, *entry.function, *id);
                }))
                continue;
            context
                .report(*attribute, fmt::format("no id along {} is used, so {} threads do the same work",
                                                "xyz"[axis], size))
                .help(fmt::format("make that size 1, or use the `{}` of the thread's id", "xyz"[axis]));
            break;
        }
    }
}

} // namespace

extern const Rule rule = {
    .id = "thread-dimension-unused",
    .category = "slips",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "a `numthreads` axis whose threads all do the same work",
    .check = check,
};

} // namespace clippy::rules::thread_dimension_unused
