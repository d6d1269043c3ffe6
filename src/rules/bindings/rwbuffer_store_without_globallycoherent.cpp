#include "rules/common/races.hpp"
#include "rules/common/tickets.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::rwbuffer_store_without_globallycoherent {
namespace {

Report& reportLoad(Context& context, const Instance& instance, Index load, Index store) {
    const sema::Variable& buffer = *accessAt(instance, load).root;
    return context
        .report(instance, load,
                fmt::format("this reads what another group wrote to `{}`, which is not `globallycoherent`",
                            buffer.name.text()))
        .note(*instance.body[store].source, "each group writes its own part here")
        .suggestion("declare the resource `globallycoherent`",
                    {context.edit().insertBefore(buffer.typeRange, "globallycoherent ")});
}

void checkNeighbours(Context& context, const Instance& instance) {
    constexpr std::size_t mostStores = 16;
    std::unordered_map<const sema::Variable*, std::vector<Index>> stores;
    for (const Index store : instance.all(Op::Store))
        if (const ir::Access& access = accessAt(instance, store);
            lacksCoherence(access) && stores[access.root].size() < mostStores)
            stores[access.root].push_back(store);
    for (const Index load : stores.empty() ? std::span<const Index>() : instance.all(Op::Load)) {
        const auto found = stores.find(accessAt(instance, load).root);
        for (const Index store : found == stores.end() ? std::span<const Index>() : found->second)
            if (store < load && readsNeighbouringGroup(instance, instance.body[store], instance.body[load]) &&
                context.isFirstVisit(found->first))
                reportLoad(context, instance, load, store);
    }
}

void check(Context& context) {
    for (const Instance* instance : context.instances()) {
        if (!hasThreadGroups(instance->entry.stage))
            continue;
        for (const Handover& handover : findHandovers(*instance))
            if (const ir::Access& access = accessAt(*instance, handover.load);
                lacksCoherence(access) && context.isFirstVisit(access.root))
                reportLoad(context, *instance, handover.load, handover.store)
                    .note(
                        *instance->body[handover.ticket].source,
                        "this atomic tells that the others are done, but does not make their writes visible");
        checkNeighbours(context, *instance);
    }
}

} // namespace

extern const Rule rule = {
    .id = "rwbuffer-store-without-globallycoherent",
    .category = "bindings",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "a read of another group's write to a UAV that is not `globallycoherent`",
    .check = check,
};

} // namespace clippy::rules::rwbuffer_store_without_globallycoherent
