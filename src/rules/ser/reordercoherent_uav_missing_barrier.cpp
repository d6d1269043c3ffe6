#include "analysis/flow/loops.hpp"
#include "analysis/flow/paths.hpp"
#include "analysis/memory/sources.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::reordercoherent_uav_missing_barrier {
namespace {

constexpr analysis::States written = 2;
constexpr analysis::States fenced = 4;
constexpr analysis::States stale = 8;

bool isReorderPoint(const Instruction& step) {
    constexpr Builtin points[] = {Builtin::TraceRay,        Builtin::CallShader,
                                  Builtin::ReportHit,       Builtin::HitObjectTraceRay,
                                  Builtin::HitObjectInvoke, Builtin::MaybeReorderThread};
    return std::ranges::count(points, step.builtin()) != 0;
}

bool writesWhatIsRead(const Body& body, const Instruction& write, const Instruction& read) {
    if (!write.is(Op::Store) && !write.is(Op::Atomic))
        return false;
    const ir::Access& a = body.access(write);
    const ir::Access& b = body.access(read);
    return a.root == b.root && a.offset < b.offset + b.type->components &&
           b.offset < a.offset + a.type->components && body.same(body.handleOf(write), body.handleOf(read)) &&
           std::ranges::equal(body.indicesOf(write), body.indicesOf(read),
                              [&](Value x, Value y) { return body.same(x, y); });
}

void checkRead(Context& context, const Instance& instance, Index read) {
    const Body& body = instance.body;
    const sema::Variable& buffer = *body.access(body[read]).root;
    const bool isCoherent = buffer.modifiers.hasAny({Modifier::ReorderCoherent, Modifier::GloballyCoherent});
    Index write = 0;
    Index point = 0;
    const auto states = analysis::followPaths(
        instance,
        [&](Index index, analysis::States before) {
            const auto move = [&](int from, analysis::States to) {
                return static_cast<analysis::States>((before & from) != 0 ? (before & ~from) | to : before);
            };
            // A later write is met in the next iteration, if there is one and the address is still the same.
            const Index loop = index > read ? body.loopOf(index) : 0;
            if (writesWhatIsRead(body, body[index], body[read]) &&
                (loop == 0 || (!instance.queries.runsAtMostOnce(loop) &&
                               analysis::areInvariant(body, body.indicesOf(body[read]), loop)))) {
                write = point == 0 ? index : write;
                return written;
            }
            if (isReorderPoint(body[index])) {
                point = point == 0 && (before & written) != 0 ? index : point;
                return move(written, stale);
            }
            const analysis::BarrierEffect effect =
                analysis::barrierEffect(body, body[index]).value_or(analysis::BarrierEffect());
            return isCoherent && effect.ordersUav && effect.hasDeviceScope ? move(written, fenced) : before;
        },
        analysis::conditionsOf(body, body[read].guard));
    if (!states || ((*states)[read] & stale) == 0 || !context.isFirstVisit(body[read].source))
        return;
    context
        .report(
            instance, read,
            fmt::format("this may not see the thread's own write to `{}`, since the thread may have moved",
                        buffer.name.text()))
        .note(*body[point].source, "it may move to another processor here")
        .note(*body[write].source, "it writes the address here")
        .help("keep the value in a local, or declare the resource `reordercoherent` and call "
              "`Barrier(UAV_MEMORY, REORDER_SCOPE)` after the write");
}

void check(Context& context) {
    for (const Instance* instance : context.instances()) {
        const Body& body = instance->body;
        // The qualifier came with reordering, in shader model 6.9, and SPIR-V has none.
        const auto reorders = [&](Index index) {
            return isReorderPoint(body[index]) &&
                   (instance->entry.model >= 609 || body[index].source->intrinsic->behaviour.model >= 609);
        };
        if (context.target().spirv || std::ranges::none_of(instance->all(Op::Intrinsic), reorders))
            continue;
        for (const Index read : instance->all(Op::Load)) {
            const ir::Access& access = body.access(body[read]);
            // What a heap's element is declared as is not known here.
            if (access.space == Space::Uav && access.root && !analysis::isFromHeap(access))
                checkRead(context, *instance, read);
        }
    }
}

} // namespace

extern const Rule rule = {
    .id = "reordercoherent-uav-missing-barrier",
    .category = "ser",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "a UAV write read back across a reorder point with no coherence",
    .check = check,
};

} // namespace clippy::rules::reordercoherent_uav_missing_barrier
