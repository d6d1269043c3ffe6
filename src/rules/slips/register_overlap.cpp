#include "rules/frame/context.hpp"

namespace clippy::rules::register_overlap {
namespace {

/// 0 for an array with no bound.
std::uint64_t registersOf(const sema::Type& type) {
    return type.is(sema::Type::Kind::Array)
               ? std::min<std::uint64_t>(type.length * registersOf(*type.element), UINT32_MAX)
               : 1;
}

std::vector<const sema::Variable*> boundResources(const Instance& root) {
    std::vector<const sema::Variable*> resources;
    for (const Instance* instance : root.family) {
        for (const Index index : instance->all(Op::Handle)) {
            const sema::Variable* resource = instance->body.access(instance->body[index]).root;
            if (resource && resource->binding.kind != 0 && registersOf(*resource->type) != 0 &&
                !sema::findAttribute(resource->attributes, "binding") &&
                instance->queries.uses().isLive(index))
                resources.push_back(resource);
        }
    }
    std::ranges::sort(resources, {}, [](const sema::Variable* resource) {
        return std::tuple(resource->binding.kind, resource->binding.space, resource->binding.number,
                          resource->token);
    });
    resources.erase(std::unique(resources.begin(), resources.end()), resources.end());
    return resources;
}

void check(Context& context) {
    if (context.target().spirv)
        return;
    for (const Instance* instance : context.instances()) {
        if (instance->caller || instance->isDetached())
            continue;
        const sema::Variable* holder = nullptr;
        for (const sema::Variable* resource : boundResources(*instance)) {
            const syntax::Register& own = resource->binding;
            if (!holder || holder->binding.kind != own.kind || holder->binding.space != own.space ||
                holder->binding.number + registersOf(*holder->type) <= own.number) {
                holder = resource;
            } else if (context.isFirstVisit(resource)) {
                context
                    .report(*resource,
                            fmt::format("`{}` and `{}` are both in register `{}{}`", resource->name.text(),
                                        holder->name.text(), own.kind, own.number))
                    .note(*holder, fmt::format("`{}` is declared here", holder->name.text()))
                    .note(*instance->entry.function,
                          fmt::format("`{}` uses both", instance->entry.function->name.text()))
                    .help("give one of them a free register");
            }
        }
    }
}

} // namespace

extern const Rule rule = {
    .id = "register-overlap",
    .category = "slips",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "two resources of one entry point in the same register",
    .check = check,
};

} // namespace clippy::rules::register_overlap
