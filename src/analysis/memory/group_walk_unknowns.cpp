#include "analysis/memory/group_walk.hpp"

namespace clippy::analysis {
namespace {

bool isOrdering(Operator comparison) {
    return comparison >= Operator::Less && comparison <= Operator::GreaterEqual;
}

} // namespace

bool GroupWalk::wanted(Index condition, std::optional<bool> interior) {
    constexpr std::uint32_t guessedIterations = 2;
    const WalkPlan::Hint hint = plan_.hint(condition);
    const std::optional<bool> aim = guesses_.aimOf(condition);
    if (hint.leavesLoop)
        return hint.goesOn == (iterationsSoFar() < guessedIterations && aim != !hint.goesOn);
    if (aim)
        return *aim;
    if (hint.endsShader)
        return hint.goesOn;

    if (const Instruction& test = body_[condition];
        guesses_.avoidsPins() && (test.isBinary(Operator::Equal) || test.isBinary(Operator::NotEqual)))
        return test.isBinary(Operator::NotEqual);
    return interior.value_or(hint.goesOn) != guesses_.flips(condition);
}

std::optional<bool> GroupWalk::outcomeInInterior(const Instruction& comparison) const {
    if (!comparison.is(Op::Binary) || !isOrdering(comparison.operation))
        return std::nullopt;
    for (const std::size_t side : {0U, 1U}) {
        const Value id = body_.operand(comparison, side);
        const ThreadValues& bound = valueOf(body_.operand(comparison, 1 - side));
        const bool isId = valueOf(id).isData() ? instance_.queries.dependsOn<holdsGroupId>({&id, 1}) &&
                                                     !instance_.queries.dependsOn<bringsDataIn>({&id, 1})
                                               : valueOf(id).premises.has(Premise::GroupId);
        const bool isHosts = bound.isShared() && (bound.unknown != 0 || valueOf(id).isData()) &&
                             !bound.premises.hasAny({Premise::GroupId, Premise::OwnGroup});
        // What is scaled by the host's values and compared with 0 is tested from below.
        if (isId && isHosts && (bound.unknown != 0 || bound[0] != 0))
            return (comparison.operation == Operator::Less || comparison.operation == Operator::LessEqual) ==
                   (side == 0);
    }
    return std::nullopt;
}

/// Compares `difference` with zero.
bool GroupWalk::compare(Index index, Operator comparison, const ThreadValues& difference,
                        std::optional<bool> interior, ThreadValues& result) {
    const bool guesses = difference.unknown != 0;
    const bool preferred = guesses && wanted(index, interior);
    const bool repeats = plan_.hint(index).leavesLoop && iterationsSoFar() != 0;
    bool isInterior = interior && !repeats;
    result.set(difference.known.size(), 0, 0);
    std::optional<std::int64_t> decided;
    bool holds = false;
    for (const std::uint32_t thread :
         difference.isShared() ? std::span(active_).first(1) : std::span(active_)) {
        // The threads of a row often have one offset.
        if (const std::int64_t offset = difference[thread]; std::exchange(decided, offset) != offset)
            holds = guesses ? assumptions_.decide(comparison, difference.unknown, offset, preferred)
                            : decide(comparison, Interval::exactly(static_cast<double>(offset)),
                                     Interval::exactly(0))
                                  .value_or(false);
        result.known[difference.isShared() ? 0 : thread] = holds ? 1 : 0;
        isInterior = isInterior && holds == interior;
    }
    result.premises = difference.premises.without({Premise::GroupId});
    if (!guesses)
        return true;
    const bool boundsCounter = !plan_.hint(index).leavesLoop &&
                               instance_.queries.dependsOn<isLoopCounter>(body_.operands(body_[index]));
    result.premises |= {isInterior                                           ? Premise::Interior
                        : !difference.isShared() || repeats || boundsCounter ? Premise::HostBound
                                                                             : Premise::HostBranch};
    if (!isInterior && difference.premises.has(Premise::GroupId))
        result.premises |= {Premise::OwnGroup};
    return true;
}

/// `min(count, 64)` may be 64, and `min(id, count)` is the id in an interior group.
bool GroupWalk::guessClamp(Index index, ThreadValues& result) {
    const Instruction& clamp = body_[index];
    if ((!clamp.is(Builtin::Min) && !clamp.is(Builtin::Clamp)) || !sema::isInteger(clamp.kind))
        return false;
    const ThreadValues* lower = &valueOf(body_.operand(clamp, 0));
    const ThreadValues* upper = &valueOf(body_.operands(clamp).back());
    if (!lower->isNumber())
        std::swap(lower, upper);
    const ThreadValues& floor = clamp.is(Builtin::Clamp) ? valueOf(body_.operand(clamp, 1)) : *lower;
    const bool isAtLimit = scenario_.host == HostValues::AtClamps && clampedTo(instance_, index);
    const bool isId = lower->premises.has(Premise::GroupId) && !upper->premises.has(Premise::GroupId);
    if (!lower->isNumber() || !floor.isNumber() || !upper->isShared() || !(isAtLimit || isId))
        return false;
    result = *lower;
    std::int64_t highest = 0;
    for (std::uint32_t thread = 0; thread < result.known.size(); ++thread)
        highest = std::max(highest, result.known[thread] = std::max(result[thread], floor[thread]));
    if (highest > INT32_MAX ||
        !assumptions_.decide(Operator::GreaterEqual, upper->unknown, (*upper)[0] - highest, true))
        return false;
    result.premises |= {isAtLimit ? Premise::AtClamp : Premise::Interior};
    if (isAtLimit)
        noteAssumed(Value(index), scalarOf(clamp.kind, result[0]));
    return true;
}

void GroupWalk::noteAssumed(Value value, ir::Scalar number) {
    constexpr std::size_t mostKept = 32;
    if (assumed_.size() < mostKept && std::ranges::count(assumed_, value, &AssumedValue::value) == 0)
        assumed_.push_back({.value = value, .number = number});
}

/// Equal for instructions that give the same from the same operands.
std::uint64_t GroupWalk::nameOperation(Value value) const {
    const Instruction& instruction = body_[value];
    const std::uint64_t hash = mixHash(static_cast<std::uint64_t>(instruction.op) << 8U |
                                           static_cast<std::uint64_t>(instruction.operation),
                                       static_cast<std::uint64_t>(instruction.kind));
    if (instruction.is(Op::Load) || instruction.is(Op::Handle)) {
        const ir::Access& access = body_.access(instruction);
        return mixHash(
            mixHash(access.root ? access.root->token : value.index(), access.offsetOf(value.component())),
            access.space <= ir::Space::ReadOnly ? 0 : epoch_);
    }
    if (!instruction.is(Op::Math) && !instruction.is(Op::Intrinsic))
        return hash;
    return mixHash(hash + value.component(), instruction.builtin() != Builtin::Other
                                                 ? static_cast<std::uint64_t>(instruction.builtin())
                                                 : instruction.source->token + 256);
}

/// Chooses each thread's data. What a walk can't compute from such data is data again, unless it is integer
/// arithmetic, which may be what keeps the threads apart.
bool GroupWalk::tryData(Value value, ThreadValues& result) {
    const Instruction& instruction = body_[value];
    const ScalarKind kind = body_.kindOf(value);
    const Values operands = body_.operands(instruction);
    const bool isSource = instruction.is(Op::Load)
                              ? body_.access(instruction).space != ir::Space::GroupShared
                              : (instruction.is(Op::Intrinsic) || instruction.is(Op::Input)) &&
                                    bringsValueIn(body_, instruction);
    const bool isArithmetic = instruction.is(Op::Math) || instruction.hasRole(Role::Pure) ||
                              (instruction.is(Op::Binary) && sema::isFloat(instruction.operandKind()));
    const auto isTried = [&](Value operand) { return valueOf(operand).premises.has(Premise::TriedData); };
    const auto isData = [&](Value operand) { return operand.isDefined() && valueOf(operand).isData(); };
    if (!isSource && !(isArithmetic && !sema::isInteger(kind) && std::ranges::any_of(operands, isTried)))
        return false;

    // The coordinates of a texture stay apart, and neighbours in a row stay neighbours.
    constexpr std::uint64_t rowLength = 1031;
    std::uint64_t name = nameOperation(value);
    const bool isOwn = operands.empty() || std::ranges::any_of(operands, isData);
    result.set(threads_, 0, 0);
    for (const Value operand : isOwn ? Values() : operands)
        name = mixHash(name, valueOf(operand).unknown);
    if (isOwn)
        name = mixHash(name, ++fresh_);
    std::vector<std::uint64_t> cells(active_.size());
    if (isOwn)
        std::ranges::copy(active_, cells.begin());
    for (std::size_t at = isOwn ? 0 : operands.size(); at-- > 0;) {
        const ThreadValues& operand = valueOf(operands[at]);
        const bool isFloat = sema::isFloat(body_.kindOf(operands[at]));
        if (operand.isShared()) {
            const auto bits = static_cast<std::uint64_t>(operand[0]);
            for (const std::uint64_t shift = (isFloat ? mixHash(bits, at) : 0) + bits;
                 std::uint64_t & cell : cells)
                cell += shift;
        } else if (!operand.isData()) {
            for (std::size_t place = 0; place < cells.size(); ++place) {
                const auto bits = static_cast<std::uint64_t>(operand.known[active_[place]]);
                cells[place] = cells[place] * rowLength + (isFloat ? mixHash(bits, at) : bits);
            }
        }
    }
    for (std::size_t place = 0; place < cells.size(); ++place)
        result.known[active_[place]] = bitsOf(scenario_.dataValue(kind, name, cells[place]));
    budget_ -= std::ssize(active_) * std::ssize(operands);
    result.premises = {Premise::TriedData};
    return true;
}

void GroupWalk::guessCondition(Index index, ThreadValues& result) {
    const std::optional<bool> interior = outcomeInInterior(body_[index]);
    const bool holds = wanted(index, interior);
    result.setShared(holds ? 1 : 0);
    result.premises = {holds == interior && !plan_.hint(index).leavesLoop ? Premise::Interior
                                                                          : Premise::GuessedData};
}

/// A value that the group agrees on becomes a new unknown, and any other is data. A condition is guessed.
void GroupWalk::giveUp(Value value, ThreadValues& result) {
    const Index index = value.index();
    const Instruction& instruction = body_[index];
    const bool isAccess = instruction.is(Op::Load) || instruction.is(Op::Handle);
    const bool isAgreed = instance_.facts[index].agreesAcross(Scope::Dispatch);
    std::uint64_t hash = nameOperation(value);
    Premises premises;
    bool isNamed = !instruction.is(Op::Phi) &&
                   (isAccess || isAgreed || (plan_.isEvaluated(index) && !instruction.is(Op::Intrinsic)));
    for (const Value operand : isNamed ? body_.operands(instruction) : Values()) {
        const ThreadValues& known = valueOf(operand);
        isNamed = isNamed && (known.isShared() || (isAccess && !operand.isDefined()));
        hash = mixHash(mixHash(hash, known.unknown),
                       known.isShared() ? static_cast<std::uint64_t>(known[0]) : 0);
        premises |= known.premises;
    }
    const ScalarKind kind = body_.kindOf(value);
    const bool isCondition =
        kind == ScalarKind::Bool && (!instruction.is(Op::Intrinsic) || instruction.source->outputs == 0);
    if (!isNamed && !instance_.facts[index].agreesAcross(Scope::Group)) {
        if (scenario_.isTrial() && tryData(value, result))
            return;
        return isCondition ? guessCondition(index, result) : result.setData();
    }
    if (!isNamed)
        hash = mixHash(value.bits(), ++fresh_);
    if (!isAgreed && (!isNamed || isAccess))
        premises = premises.without({Premise::GroupId}) | Premises{Premise::OwnGroup};
    const Interval range = sema::isFloat(kind) ? Interval() : instance_.queries.ranges.of(value);
    if (const std::optional<ir::Scalar> tried =
            plan_.triesHostValue(value) ? scenario_.hostValue(kind, hash, threads_) : std::nullopt) {
        result.setShared(bitsOf(*tried));
        result.premises = premises | Premises{Premise::TriedHost};
        return noteAssumed(value, *tried);
    }
    assumptions_.bound(hash, range);
    scratch_.setShared(0, hash);
    scratch_.premises = premises;
    if (isCondition)
        compare(index, Operator::NotEqual, scratch_, outcomeInInterior(instruction), result);
    else
        result = scratch_;
}

} // namespace clippy::analysis
