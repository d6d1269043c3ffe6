#include "rules/common/races.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::rwbuffer_store_without_globallycoherent {
namespace {

/// Whether the load's address is the store's in a neighbouring group.
bool readsNeighbouringGroup(const Instance& instance, const Instruction& store, const Instruction& load) {
    const Values written = instance.body.indicesOf(store);
    const Values read = instance.body.indicesOf(load);
    if (written.size() != 1 || read.size() != 1 ||
        instance.body.access(store).offset != instance.body.access(load).offset)
        return false;
    const analysis::Affine own = instance.queries.forms.of(written[0]);
    const analysis::Affine difference = instance.queries.forms.of(read[0]).plus(own, -1);
    const std::int64_t groupStride = own.factorOf({.kind = analysis::Symbol::Kind::Group});
    return groupStride != 0 && difference.terms.empty() && difference.constant != 0 &&
           std::abs(difference.constant) <= groupStride && difference.constant % own.stride() == 0;
}

bool isTicket(const Body& body, const Instruction& source) {
    return source.is(Op::Atomic) && body.access(source).space == Space::Uav;
}

bool testsEquality(const Instruction& source) {
    return source.isBinary(Operator::Equal) || source.isBinary(Operator::NotEqual);
}

/// The device atomic whose result decides whether the load runs, perhaps by way of a groupshared flag; or 0.
Index findTicket(const Instance& instance, const Instruction& load) {
    const Body& body = instance.body;
    if (instance.all(Builtin::AtomicAdd).empty())
        return 0;
    for (const analysis::Condition& condition : analysis::conditionsOf(body, load.guard)) {
        std::vector<Value> sources = {condition.value};
        const Index flag = instance.queries.findSource<readsGroupShared>(sources);
        for (const Index store : flag != 0 ? instance.all(Op::Store) : std::span<const Index>())
            if (accessAt(instance, store).root == accessAt(instance, flag).root)
                std::ranges::copy(body.storedBy(body[store]), std::back_inserter(sources));
        const Index ticket = instance.queries.findSource<isTicket>(sources);
        if (ticket != 0 && instance.queries.dependsOn<testsEquality>(sources) &&
            body[ticket].is(Builtin::AtomicAdd) &&
            instance.agreeAcross(body.indicesOf(body[ticket]), Scope::Group))
            return ticket;
    }
    return 0;
}

void checkLoad(Context& context, const Instance& instance, Index index, std::span<const Index> stores) {
    const Body& body = instance.body;
    const Instruction& load = body[index];
    const sema::Variable& buffer = *body.access(load).root;
    const Index ticket = findTicket(instance, load);
    for (const Index store : stores) {
        const bool isOwn = std::ranges::equal(body.indicesOf(body[store]), body.indicesOf(load),
                                              [&](Value a, Value b) { return body.same(a, b); });
        const bool waitsForOthers =
            store < ticket && !isOwn && dependsOnGroupId(instance, body.indicesOf(body[store]));
        if (store > index || !(waitsForOthers || readsNeighbouringGroup(instance, body[store], load)) ||
            !context.isFirstVisit(&buffer))
            continue;
        Report& report = context.report(
            instance, index,
            fmt::format("this reads what another group wrote to `{}`, which is not `globallycoherent`",
                        buffer.name.text()));
        report.note(*body[store].source, "each group writes its own part here");
        if (waitsForOthers)
            report.note(*body[ticket].source,
                        "this atomic tells that the others are done, but does not make their writes visible");
        report.suggestion("declare the resource `globallycoherent`",
                          {context.edit().insertBefore(buffer.typeRange, "globallycoherent ")});
    }
}

void check(Context& context) {
    constexpr std::size_t mostStores = 16;
    for (const Instance* instance : context.instances()) {
        if (!hasThreadGroups(instance->entry.stage))
            continue;
        std::unordered_map<const sema::Variable*, std::vector<Index>> stores;
        for (const Index store : instance->all(Op::Store)) {
            const ir::Access& access = accessAt(*instance, store);
            // What a heap's element is declared as is not known here.
            const bool isPlain = access.space == Space::Uav && access.root &&
                                 access.root->type->withoutArrays().object == access.resource->object &&
                                 !access.root->has(Modifier::GloballyCoherent);
            if (isPlain && stores[access.root].size() < mostStores)
                stores[access.root].push_back(store);
        }
        for (const Index load : stores.empty() ? std::span<const Index>() : instance->all(Op::Load))
            if (const auto found = stores.find(accessAt(*instance, load).root); found != stores.end())
                checkLoad(context, *instance, load, found->second);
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
