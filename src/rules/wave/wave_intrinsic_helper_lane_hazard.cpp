#include "rules/common/discards.hpp"
#include "rules/common/wave_idioms.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::wave_intrinsic_helper_lane_hazard {
namespace {

bool leavesHelpersOut(const Instance& instance, const Instruction& instruction) {
    return instance.queries.guardDependsOn<isHelperTest>(instruction.guard) ||
           instance.queries.dependsOn<isHelperTest>(instance.body.operands(instruction));
}

/// A loop that moves on only when a lane's value equals the one that the wave picked.
class MatchingLoop {
public:
    MatchingLoop(const Instance& instance, Index loop, LaneMatch match)
        : instance_(instance), body_(instance.body), loop_(loop), match_(match) {}

    bool trapsHelpers() const {
        const Operator op = body_[match_.comparison].operation;
        if ((op != Operator::Equal && op != Operator::NotEqual) ||
            leavesHelpersOut(instance_, body_[match_.picker]))
            return false;
        bool hasExit = false;
        for (const Index jump : instance_.all(Op::Jump)) {
            if (!body_.contains(loop_, jump) || body_[jump].target() > loop_)
                continue;
            if (!needsMatch(body_[jump]))
                return false;
            hasExit = true;
        }
        return hasExit;
    }

private:
    bool isUnderMatch(std::uint32_t guard) const {
        return std::ranges::any_of(
            analysis::conditionsOf(body_, guard), [&](const analysis::Condition& condition) {
                return condition.value == Value(match_.comparison) &&
                       condition.holds == body_[match_.comparison].isBinary(Operator::Equal);
            });
    }

    /// Whether `next` is still `carry` unless the lane matched.
    bool changesOnlyOnMatch(Value carry, Value next, int depth = 6) const {
        const Instruction& update = body_[next];
        if (next == carry || next == Value(match_.comparison) || isUnderMatch(update.guard))
            return true;
        if (depth == 0)
            return false;
        if (!update.is(Op::Phi))
            return std::ranges::all_of(body_.operands(update),
                                       [&](Value operand) {
                                           return operand == carry || operand == Value(match_.comparison) ||
                                                  body_.constant(operand) ||
                                                  changesOnlyOnMatch(carry, operand, depth - 1);
                                       }) &&
                   analysis::findSource(body_, {&next, 1}, [&](const Instruction& source) {
                       return &source == &body_[match_.comparison];
                   }) != 0;
        for (std::uint32_t edge = 0; edge < update.operandCount; ++edge)
            if (!isUnderMatch(body_[body_.edgeInto(update, edge)].guard) &&
                !changesOnlyOnMatch(carry, body_.operand(update, edge), depth - 1))
                return false;
        return true;
    }

    bool needsMatch(const Instruction& jump) const {
        if (isUnderMatch(jump.guard))
            return true;
        const Value condition = body_.guards[jump.guard].condition;
        return body_.contains(loop_, body_.guards[jump.guard].branch) &&
               !analysis::walkBack(body_, {&condition, 1}, [&](Value value) {
                   const Instruction& source = body_[value];
                   if (isHelperTest(source))
                       return Walk::Stop;
                   if (!body_.contains(loop_, value.index()) || value == Value(match_.comparison))
                       return Walk::Prune;
                   if (source.is(Op::Carry))
                       return changesOnlyOnMatch(value, body_.operand(source, 1)) ? Walk::Prune : Walk::Stop;
                   return isWaveOperation(source) || source.is(Op::Atomic) || source.is(Op::Unknown)
                              ? Walk::Stop
                              : Walk::Continue;
               });
    }

    const Instance& instance_;
    const Body& body_;
    Index loop_;
    LaneMatch match_;
};

void checkLoops(Context& context, const Instance& instance) {
    const Body& body = instance.body;
    for (const Index loop : instance.all(Op::Loop)) {
        for (const LaneMatch& match : findLaneMatches(instance, loop)) {
            const Expr& picker = *body[match.picker].source;
            if (!MatchingLoop(instance, loop, match).trapsHelpers() || !context.isFirstVisit(&picker))
                continue;
            context
                .report(instance, match.picker,
                        fmt::format("`{}` leaves helper lanes out, so one may never match its result and "
                                    "never leave the loop",
                                    picker.intrinsic->name))
                .note(*body[match.comparison].source, "a lane moves on only when these are equal")
                .help("keep helpers out of the loop with `!IsHelperLane()`, or add "
                      "`[WaveOpsIncludeHelperLanes]`");
        }
    }
}

void checkCounts(Context& context, const Instance& instance) {
    const Body& body = instance.body;
    const std::span<const Index> discards = instance.all(Op::Discard);
    const auto discard = std::ranges::find_if(discards, [&](Index index) {
        return isVaryingDiscard(instance, index) && !isFollowedByReturn(body, index);
    });
    if (discard == discards.end())
        return;
    for (const Index index : instance.all(Op::Intrinsic)) {
        const Instruction& instruction = body[index];
        const bool counts = instruction.is(Builtin::WaveCountBits) || instruction.is(Builtin::WaveSum) ||
                            instruction.is(Builtin::WaveProduct) ||
                            (instruction.hasRole(Role::WavePrefix) && !instruction.is(Builtin::WaveMatch));
        if (!counts || index < *discard || leavesHelpersOut(instance, instruction) ||
            !context.isFirstVisit(instruction.source))
            continue;
        context
            .report(
                instance, index,
                fmt::format(
                    "`{}` also counts discarded lanes, since `[WaveOpsIncludeHelperLanes]` keeps helpers in",
                    instruction.source->intrinsic->name))
            .note(discardAnchor(body[*discard]), "lanes that are discarded here go on as helpers")
            .help("mask the operand with `!IsHelperLane()`");
    }
}

/// The prefix count whose being 0 lets a lane run the instruction, or 0.
Index electionByRank(const Body& body, const Instruction& instruction) {
    for (const analysis::Condition& condition : analysis::conditionsOf(body, instruction.guard)) {
        const Instruction& test = body[condition.value];
        if (!test.isBinary(condition.holds ? Operator::Equal : Operator::NotEqual) ||
            body.integer(body.operand(test, 1)) != 0)
            continue;
        const std::optional<Value> rank =
            analysis::walkBack(body, body.operands(test).first(1), [&](Value value) {
                if (body[value].is(Builtin::WavePrefixCountBits))
                    return Walk::Stop;
                return body[value].is(Op::Phi) || body[value].is(Op::Carry) || body[value].is(Op::Convert)
                           ? Walk::Continue
                           : Walk::Prune;
            });
        if (rank)
            return rank->index();
    }
    return 0;
}

void checkElections(Context& context, const Instance& instance) {
    const Body& body = instance.body;
    for (const Op op : {Op::Store, Op::Atomic}) {
        for (const Index index : instance.all(op)) {
            const Index first = electionOf(body, body[index]);
            const Index election = first != 0 ? first : electionByRank(body, body[index]);
            if (election == 0 || leavesHelpersOut(instance, body[election]) ||
                !context.isFirstVisit(body[election].source))
                continue;
            context
                .report(instance, election,
                        "with `[WaveOpsIncludeHelperLanes]` the first lane may be a helper, whose writes are "
                        "dropped")
                .note(*body[index].source, "only that lane writes here")
                .help("elect the lane inside `if (!IsHelperLane())`");
        }
    }
}

void check(Context& context) {
    for (const Instance* instance : context.instances()) {
        if (instance->entry.stage != Stage::Pixel)
            continue;
        if (instance->entry.attribute("WaveOpsIncludeHelperLanes")) {
            checkCounts(context, *instance);
            checkElections(context, *instance);
        } else {
            checkLoops(context, *instance);
        }
    }
}

} // namespace

extern const Rule rule = {
    .id = "wave-intrinsic-helper-lane-hazard",
    .category = "wave",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "a wave operation that helper lanes can hang or skew",
    .check = check,
};

} // namespace clippy::rules::wave_intrinsic_helper_lane_hazard
