#include "rules/common/wave_idioms.hpp"

#include "rules/common/races.hpp"

namespace clippy::rules {
namespace {

bool picksLaneValue(const Instruction& instruction) {
    return instruction.hasRole(Role::WaveRead) || instruction.is(Builtin::WaveMin) ||
           instruction.is(Builtin::WaveMax);
}

bool isWaveWidth(std::int64_t width) {
    return width == 32 || width == 64;
}

/// The width, if the instruction splits a thread's index into a wave and a lane by a literal one.
std::optional<std::int64_t> splitsIndexBy(const Instance& instance, const Instruction& instruction) {
    const Body& body = instance.body;
    std::optional<std::int64_t> width = analysis::constantDivisor(body, instruction);
    if (!width)
        width = analysis::constantModulus(body, instruction);
    if (!width || !isWaveWidth(*width))
        return std::nullopt;
    const analysis::Affine& form = instance.queries.forms.of(body.operand(instruction, 0));
    const analysis::Affine flat = instance.queries.forms.flatIndex();
    const analysis::Affine rest = form.plus(flat, -1);
    const bool isThreadIndex = !flat.terms.empty() && rest.constant == 0 &&
                               std::ranges::all_of(rest.terms, [](const analysis::Term& term) {
                                   return term.symbol.kind == analysis::Symbol::Kind::Group;
                               });
    return isThreadIndex ? width : std::nullopt;
}

class WidthFinder {
public:
    explicit WidthFinder(const Instance& instance) : instance_(instance), body_(instance.body) {}

    std::vector<WidthAssumption> run() {
        if (std::ranges::none_of(instance_.all(Op::Intrinsic),
                                 [&](Index index) { return isWaveOperation(body_[index]); }))
            return {};
        for (const Op op : {Op::Store, Op::Atomic})
            for (const Index index : instance_.all(op))
                checkWrite(body_[index]);
        for (const Index index : instance_.all(Builtin::WaveBallot))
            checkBallot(index);
        for (const Index index : instance_.all(Op::Binary))
            checkLiteral(index, body_[index]);
        for (const Index index : instance_.all(Builtin::WaveReadLaneAt))
            checkLaneIndex(index, body_[index]);
        return std::move(found_);
    }

private:
    /// The reduction that a stored value is, or is computed from without a detour through memory.
    Index reductionBehind(Values values) const {
        return analysis::walkBack(body_, values,
                                  [&](Value value) {
                                      if (body_[value].hasRole(Role::WaveReduction) ||
                                          body_[value].hasRole(Role::WaveBallot))
                                          return Walk::Stop;
                                      return body_[value].accessesMemory() || body_[value].is(Op::Intrinsic)
                                                 ? Walk::Prune
                                                 : Walk::Continue;
                                  })
            .value_or(Value())
            .index();
    }

    void findSplit(Values values) {
        analysis::walkBack(body_, values, [&](Value value) {
            const std::optional<std::int64_t> width = splitsIndexBy(instance_, body_[value]);
            if (width)
                found_.push_back({value.index(),
                                  fmt::format("this takes every {} threads to be one wave", *width), *width});
            return width                                                         ? Walk::Stop
                   : body_[value].is(Op::Binary) || body_[value].is(Op::Convert) ? Walk::Continue
                                                                                 : Walk::Prune;
        });
    }

    void checkWrite(const Instruction& write) {
        const Index reduction = reductionBehind(body_.storedBy(write));
        if (reduction == 0 || !instance_.fact(Value(reduction)).variesWithin(Scope::Dispatch))
            return;
        const std::size_t before = found_.size();
        const bool isPerWave =
            electionOf(body_, write) != 0 ||
            !instance_.fact(instance_.narrowest(body_.storedBy(write))).variesWithin(Scope::Wave);
        if (isPerWave && write.is(Op::Store))
            findSplit(body_.indicesOf(write));
        for (const analysis::Condition& condition : analysis::conditionsOf(body_, write.guard))
            if (body_[condition.value].isBinary(condition.holds ? Operator::Equal : Operator::NotEqual))
                findSplit(body_.operands(body_[condition.value]));
        if (found_.size() != before || !write.is(Op::Store) || !isPerWave)
            return;

        // A second stage reduces what the waves left in groupshared memory, and may well fit in one wave.
        const auto isShared = [&](const Instruction& source) { return readsGroupShared(body_, source); };
        const std::uint64_t threads = instance_.entry.threads();
        if (threads > 4 && instance_.agreeAcross(body_.indicesOf(write), Scope::Group) &&
            !instance_.flow(reduction).variesWithin(Scope::Group) &&
            analysis::findSource(body_, body_.operands(body_[reduction]), isShared) == 0 &&
            instance_.fact(instance_.narrowest(body_.operands(body_[reduction]))).variesWithin(Scope::Wave))
            found_.push_back({reduction,
                              fmt::format("one wave's result is stored for the whole group, which is right "
                                          "only if its {} threads are one wave",
                                          threads),
                              static_cast<std::int64_t>(std::bit_ceil(threads))});
    }

    void checkBallot(Index index) {
        const auto uses = instance_.queries.uses().of(index);
        const bool keepsOneWord = !uses.empty() && std::ranges::all_of(uses, [&](analysis::Uses::Use use) {
            return body_.operand(body_[use.user], use.operand).component() == 0;
        });
        if (keepsOneWord && instance_.entry.threads() > 32)
            found_.push_back(
                {index, "only the ballot's first word is used, so lanes from 32 up are lost", 32});
    }

    /// `sum / 32`, `count == 64`, `lane == 31` and `wave * 32 + lane`.
    void checkLiteral(Index index, const Instruction& instruction) {
        const Instruction& left = body_[body_.withoutCasts(body_.operand(instruction, 0))];
        const Instruction& right = body_[body_.withoutCasts(body_.operand(instruction, 1))];
        if (instruction.operation == Operator::Add &&
            (left.is(Builtin::WaveGetLaneIndex) || right.is(Builtin::WaveGetLaneIndex))) {
            const Instruction& other = left.is(Builtin::WaveGetLaneIndex) ? right : left;
            const std::int64_t stride =
                instance_.queries.forms.of(body_.operand(instruction, &other == &left ? 0 : 1)).stride();
            if (other.is(Op::Binary) && isWaveWidth(stride))
                found_.push_back(
                    {index, fmt::format("this gives each wave {} slots for its lanes", stride), stride});
        }
        if (!right.is(Op::Constant) || !left.is(Op::Intrinsic))
            return;
        const std::int64_t literal =
            body_.integer(body_.withoutCasts(body_.operand(instruction, 1))).value_or(0);
        const bool isEquality =
            instruction.operation == Operator::Equal || instruction.operation == Operator::NotEqual;
        if (isWaveWidth(literal) &&
            ((left.is(Builtin::WaveSum) && instruction.operation == Operator::Divide) ||
             (left.is(Builtin::WaveCountBits) && (isEquality || instruction.operation == Operator::Divide))))
            found_.push_back({index, fmt::format("this takes a wave to have {} lanes", literal), literal});
        else if (left.is(Builtin::WaveGetLaneIndex) && isEquality && isWaveWidth(literal + 1))
            found_.push_back(
                {index, fmt::format("this takes lane {} to be the wave's last", literal), literal + 1});
    }

    /// A loop over lanes up to a literal count.
    void checkLaneIndex(Index index, const Instruction& read) {
        const Value lane = body_.withoutCasts(body_.argument(read, 1)[0]);
        const Interval range = instance_.queries.ranges.of(lane, read.guard);
        if (body_[lane].is(Op::Carry) && range.low <= 1 && (range.high == 31 || range.high == 63))
            found_.push_back({index, fmt::format("this loop takes a wave to have {} lanes", range.high + 1),
                              static_cast<std::int64_t>(range.high) + 1});
    }

    const Instance& instance_;
    const Body& body_;
    std::vector<WidthAssumption> found_;
};

} // namespace

std::vector<LaneMatch> findLaneMatches(const Instance& instance, Index loop) {
    const Body& body = instance.body;
    std::vector<LaneMatch> matches;
    const std::span<const Index> intrinsics = instance.all(Op::Intrinsic);
    for (auto picker = std::ranges::upper_bound(intrinsics, loop);
         picker != intrinsics.end() && *picker < body.endOf(loop); ++picker) {
        if (!picksLaneValue(body[*picker]))
            continue;
        instance.queries.uses().walkForward(*picker, [&](analysis::Uses::Use use) {
            const Instruction& user = body[use.user];
            if (user.is(Op::Binary) && sema::isComparison(user.operation) && body.contains(loop, use.user) &&
                instance.fact(body.operand(user, 1 - use.operand)).variesWithin(Scope::Wave))
                matches.push_back({use.user, *picker});
            return user.is(Op::Convert) || user.is(Builtin::Reinterpret) || user.hasRole(Role::WaveRead) ||
                           user.is(Op::Phi)
                       ? Walk::Continue
                       : Walk::Prune;
        });
    }
    return matches;
}

bool isInScalarizingLoop(const Instance& instance, Index index) {
    for (Index loop = instance.body.loopOf(index); loop != 0; loop = instance.body.loopOf(loop))
        if (!findLaneMatches(instance, loop).empty())
            return true;
    return instance.caller && isInScalarizingLoop(*instance.caller, instance.call);
}

Index electionOf(const Body& body, const Instruction& instruction) {
    for (const analysis::Condition& condition : analysis::conditionsOf(body, instruction.guard))
        if (condition.holds && condition.branch != 0 && body[condition.value].is(Builtin::WaveIsFirstLane))
            return condition.value.index();
    return 0;
}

std::vector<WidthAssumption> findWidthAssumptions(const Instance& instance) {
    return WidthFinder(instance).run();
}

} // namespace clippy::rules
