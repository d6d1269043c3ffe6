#include "rules/common/active_lanes.hpp"
#include "rules/common/races.hpp"
#include "rules/common/wave_idioms.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::wave_intrinsic_non_uniform {
namespace {

constexpr Option options[] = {{"strict", 0, true}};

bool reservesSlots(const Instruction& instruction) {
    return instruction.is(Op::Atomic) || instruction.hasRole(Role::Effect);
}

/// Whether the result only steers, picks what to read, or feeds an atomic, which is right for any set of
/// lanes.
bool suitsAnyLanes(const Instance& instance, Index index) {
    const Body& body = instance.body;
    const analysis::Uses& uses = instance.queries.uses();
    const bool isPrefix = body[index].hasRole(Role::WavePrefix);
    return uses.isLive(index) && !uses.walkForward(index, [&](analysis::Uses::Use use) {
        const Instruction& user = body[use.user];
        if (user.is(Op::If) || user.is(Op::Atomic) || user.is(Op::Handle) || user.is(Op::Opaque) ||
            user.is(Op::Call) || user.is(Op::Discard))
            return Walk::Prune;
        if (user.is(Builtin::WaveReadLaneAt) && use.operand + 1 == user.operandCount)
            return Walk::Prune;
        if (user.is(Op::Output))
            return instance.isDetached() || instance.caller ? Walk::Prune : Walk::Stop;
        // Each wave appends its own result.
        if (user.is(Op::Store) && !isPrefix &&
            instance.queries.dependsOn<reservesSlots>(body.indicesOf(user)))
            return Walk::Prune;
        if (user.is(Op::Store))
            return isPrefix || use.operand > body.access(user).stepCount ? Walk::Stop : Walk::Prune;
        if (user.is(Op::Load) || ((user.is(Op::Pick) || user.is(Op::Select)) && use.operand == 0))
            return Walk::Prune;
        if (user.isBinary(Operator::Add) &&
            instance.queries.dependsOn<reservesSlots>(body.operands(user).subspan(1 - use.operand, 1)))
            return Walk::Prune;
        return user.hasRole(Role::Effect) ? Walk::Stop : Walk::Continue;
    });
}

/// The size of the aligned run of lanes that `lane ^ k` or `(lane & ~3) | k` stays within.
std::optional<std::int64_t> neighbourhoodOf(const Body& body, Value lane, int depth = 16) {
    const Instruction& index = body[body.withoutCasts(lane)];
    if (index.is(Builtin::WaveGetLaneIndex))
        return 1;
    const std::optional<std::int64_t> constant =
        index.is(Op::Binary) ? body.integer(body.operand(index, 1)) : std::nullopt;
    if (!constant || (index.operation != Operator::BitXor && index.operation != Operator::BitOr &&
                      index.operation != Operator::BitAnd))
        return std::nullopt;
    const auto changed =
        static_cast<std::uint32_t>(index.operation == Operator::BitAnd ? ~*constant : *constant);
    const std::optional<std::int64_t> inner =
        changed < 64 && depth > 0 ? neighbourhoodOf(body, body.operand(index, 0), depth - 1) : std::nullopt;
    return inner ? std::optional(std::max<std::int64_t>(*inner, std::bit_ceil(changed + 1))) : std::nullopt;
}

/// The lane is one that a ballot or the like found to be active, or one that is active whenever the reader
/// is.
bool readsActiveLane(const Instance& instance, const Instruction& read, const ActiveLanes& lanes) {
    const Body& body = instance.body;
    const Values lane = body.argument(read, 1);
    if (instance.fact(lane[0]).isUnknown || instance.queries.dependsOn<isWaveOperation>(lane))
        return true;
    const std::optional<std::int64_t> run = neighbourhoodOf(body, lane[0]);
    return (run && (*run == 1 || lanes.comeInRunsOf(*run))) ||
           (body.integer(lane[0]) == 0 && lanes.areTheLowest()) || lanes.include(lane[0]);
}

/// Threads chosen by their index combine what the group left in shared memory: a later stage of a scan or
/// reduction.
bool combinesSharedResults(const Instance& instance, const Instruction& instruction,
                           const ActiveLanes& lanes) {
    return instance.queries.dependsOn<readsGroupShared>(instance.body.argument(instruction, 0)) &&
           (lanes.dependOnIndexAlone() || lanes.areTheLowest());
}

/// In the `else` of `WaveGetLaneIndex() == leader`, the leader is the one lane that is surely not there.
bool readsExcludedLane(const Body& body, const Instruction& read) {
    return std::ranges::any_of(
        analysis::conditionsOf(body, read.guard), [&](const analysis::Condition& condition) {
            const Instruction& test = body[condition.value];
            if (!test.isBinary(condition.holds ? Operator::NotEqual : Operator::Equal) ||
                body.loopOf(condition.branch) != 0)
                return false;
            const std::size_t side =
                body[body.withoutCasts(body.operand(test, 0))].is(Builtin::WaveGetLaneIndex) ? 0 : 1;
            return body[body.withoutCasts(body.operand(test, side))].is(Builtin::WaveGetLaneIndex) &&
                   body.same(body.withoutCasts(body.operand(test, 1 - side)),
                             body.withoutCasts(body.argument(read, 1)[0]));
        });
}

/// Whether a like branch before left the value 0 in each lane that is missing.
bool isZeroElsewhere(const Body& body, Value value, const ActiveLanes& lanes) {
    const Instruction& merge = body[body.withoutCasts(value)];
    if (merge.is(Op::Select))
        return body.integer(body.operand(merge, 2)) == 0 && lanes.areThoseWhere(body.operand(merge, 0));
    return merge.is(Op::Phi) && merge.operandCount == 2 && body[merge.construct()].is(Op::If) &&
           body.integer(body.operand(merge, 1)) == 0 &&
           lanes.areThoseWhere(body.operand(body[merge.construct()], 0));
}

bool isIdiom(const Instance& instance, Index index) {
    const Body& body = instance.body;
    const Instruction& instruction = body[index];
    const ActiveLanes lanes(instance, index);
    if (instruction.source->intrinsic->isQuadOperation())
        return lanes.comeInRunsOf(4);
    if (instruction.is(Builtin::WaveReadLaneAt) ? readsExcludedLane(body, instruction)
                                                : electionOf(body, instruction) != 0)
        return false;
    if (lanes.comeInRunsOf(32) || combinesSharedResults(instance, instruction, lanes))
        return true;
    if (instruction.is(Builtin::WaveReadLaneAt))
        return readsActiveLane(instance, instruction, lanes);

    // In each of these, the lanes that are missing would add nothing.
    const Values operand = body.argument(instruction, 0);
    if (instruction.hasRole(Role::WavePrefix) && lanes.areTheLowest())
        return true;
    if (operand.size() == 1 && body.kindOf(operand[0]) == ScalarKind::Bool &&
        !instruction.hasRole(Role::WaveVote) && lanes.areThoseWhere(operand[0]))
        return true;
    if (operand.size() == 1 && instruction.is(Builtin::WavePrefixSum) &&
        isZeroElsewhere(body, operand[0], lanes))
        return true;
    if (operand.size() == 1 && (instruction.is(Builtin::WaveMin) || instruction.is(Builtin::WaveMax)) &&
        lanes.areThoseInRange(operand[0]))
        return true;
    if ((instruction.hasRole(Role::WaveRead) || instruction.hasRole(Role::WaveVote)) &&
        !instance.fact(instance.narrowest(operand)).variesWithin(Scope::Wave))
        return true;

    const bool sharesReservation =
        instruction.hasRole(Role::WaveRead) && instance.queries.dependsOn<reservesSlots>(operand);
    return sharesReservation || lanes.lackOnlyThoseThatReturned() || lanes.lackOnlyThoseOutOfBounds() ||
           isInScalarizingLoop(instance, index) || suitsAnyLanes(instance, index);
}

void check(Context& context) {
    const bool isStrict = context.option("strict") != 0;
    context.forEach(
        Op::Intrinsic, [&](const Instance& instance, Index index, const Instruction& instruction) {
            const sema::Intrinsic& intrinsic = *instruction.source->intrinsic;
            const Scope needed = intrinsic.behaviour.needs;
            if ((!intrinsic.isWaveOperation() && !intrinsic.isQuadOperation()) ||
                !instance.flow(index).variesWithin(needed) || context.hasVisited(instruction.source))
                return;
            if (!isStrict && isIdiom(instance, index))
                return;
            context.isFirstVisit(instruction.source);
            const bool readsOneLane = intrinsic.isQuadOperation() || instruction.is(Builtin::WaveReadLaneAt);
            const std::string_view trouble =
                readsOneLane ? "may read from a lane that is not active here, which is undefined"
                : electionOf(instance.body, instruction) != 0
                    ? "runs in one lane alone, so it sees no other lane's value"
                    : "covers only the lanes that get here, not the whole wave";
            blameSplit(context.report(*instruction.source, fmt::format("`{}` {}", intrinsic.name, trouble)),
                       instance, index, needed)
                .help(readsOneLane
                          ? "keep every lane running up to this call, and guard the work after it instead"
                          : "if the whole wave is meant, call it before the split and let the other lanes "
                            "give a neutral value");
        });
}

} // namespace

extern const Rule rule = {
    .id = "wave-intrinsic-non-uniform",
    .category = "control-flow",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "a wave or quad operation that only some lanes reach",
    .check = check,
    .options = options,
};

} // namespace clippy::rules::wave_intrinsic_non_uniform
