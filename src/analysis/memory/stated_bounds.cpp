#include "analysis/memory/stated_bounds.hpp"

#include "analysis/memory/sources.hpp"

#include <cmath>

namespace clippy::analysis {
namespace {

/// `value comparison other`, which holds.
struct Test {
    Operator comparison = Operator::None;
    Value other;
};

std::optional<Test> testOn(const Body& body, const Condition& condition, Value value) {
    const Instruction& test = body[condition.value];
    for (std::size_t side = 0; side < 2 && test.is(Op::Binary) && sema::isComparison(test.operation);
         ++side) {
        if (!body.same(body.withoutCasts(body.operand(test, side)), body.withoutCasts(value), 4))
            continue;
        const Operator written = condition.holds ? test.operation : sema::negated(test.operation);
        return Test{.comparison = side == 0 ? written : sema::swapped(written),
                    .other = body.operand(test, 1 - side)};
    }
    return std::nullopt;
}

/// Whether the condition is arithmetic on the value, which may hold it back in some way that is not followed.
bool mentions(const Body& body, const Condition& condition, Value value) {
    return walkBack(body, {&condition.value, 1},
                    [&](Value term) {
                        if (body.same(term, value, 4))
                            return Walk::Stop;
                        const Op op = body[term].op;
                        return (op >= Op::Unary && op <= Op::Math) || op == Op::Phi || op == Op::Unknown
                                   ? Walk::Continue
                                   : Walk::Prune;
                    })
        .has_value();
}

class BoundFinder {
public:
    struct Bound {
        double highest = 0;
        /// 0 for a constant or a thread's id.
        Index at = 0;
        /// How far the index would fall if the limit were one lower.
        double step = 1;
    };

    explicit BoundFinder(const Instance& instance) : instance_(instance), body_(instance.body) {}

    std::optional<Bound> find(Value value, std::uint32_t guard, int depth = 10) const {
        value = body_.resolve(value);
        if (const std::optional<ir::Scalar> constant = body_.constant(value))
            return Bound{.highest = constant->real()};
        if (depth == 0)
            return std::nullopt;
        std::optional<Bound> tested;
        for (const Condition& condition : conditionsOf(body_, guard)) {
            const std::optional<Test> test = testOn(body_, condition, value);
            if ((tested && tested->at == condition.value.index()) ||
                (test &&
                 (test->comparison == Operator::Greater || test->comparison == Operator::GreaterEqual)))
                continue;
            const std::optional<std::int64_t> limit = test ? body_.integer(test->other) : std::nullopt;
            const bool isStrict = test && test->comparison == Operator::Less;
            if (limit && !tested && sema::isInteger(body_.kindOf(value)) && takesEveryValue(value) &&
                (test->comparison == Operator::LessEqual ||
                 (isStrict && body_[body_.withoutCasts(value)].is(Op::Atomic))))
                tested = Bound{.highest = static_cast<double>(*limit - (isStrict ? 1 : 0)),
                               .at = condition.value.index()};
            else if (mentions(body_, condition, value))
                return std::nullopt;
        }
        return tested ? tested : compute(value, guard, depth - 1);
    }

private:
    /// A counter that moves in strides may step over its limit.
    bool takesEveryValue(Value value) const {
        return std::ranges::all_of(instance_.queries.forms.of(value).terms, [&](const Term& term) {
            return std::abs(term.factor) == 1 &&
                   (term.symbol.kind == Symbol::Kind::Value ||
                    (term.symbol.kind == Symbol::Kind::Iterations && !term.symbol.value.isDefined()));
        });
    }

    /// Data that nothing else is known to hold back.
    bool isFree(Value value, std::uint32_t guard, double limit) const {
        return instance_.queries.ranges.of(value, guard).high > limit &&
               instance_.queries.dependsOn<bringsDataIn>({&value, 1}) &&
               std::ranges::none_of(conditionsOf(body_, guard), [&](const Condition& condition) {
                   return mentions(body_, condition, body_.resolve(value));
               });
    }

    std::optional<Bound> compute(Value value, std::uint32_t guard, int depth) const {
        const Instruction& instruction = body_[value];
        switch (instruction.op) {
        case Op::Input:
            if (body_.input(instruction).id == ir::ThreadId::None || holdsGroupId(body_, instruction))
                return std::nullopt;
            return Bound{.highest = instance_.queries.ranges.of(value).high};
        case Op::Convert: {
            std::optional<Bound> bound = find(body_.operand(instruction, 0), guard, depth);
            if (bound && !sema::isFloat(instruction.kind))
                bound->highest = std::trunc(bound->highest);
            return instruction.kind == ScalarKind::Bool ? std::nullopt : bound;
        }
        case Op::Binary: return ofBinary(value.index(), guard, depth);
        case Op::Math: return ofMath(value.index(), guard, depth);
        case Op::Intrinsic: return ofCount(value.index());
        case Op::Phi: {
            // A constant among the choices is often a mark that a later test keeps from the array.
            std::optional<Bound> highest;
            for (std::uint32_t edge = 0; edge < instruction.operandCount && depth > 4; ++edge)
                if (const auto bound =
                        find(body_.operand(instruction, edge), body_[body_.edgeInto(instruction, edge)].guard,
                             instruction.operandCount > 3 ? 4 : depth - 1);
                    bound && bound->at != 0 && (!highest || bound->highest > highest->highest))
                    highest = bound;
            return highest;
        }
        default: return std::nullopt;
        }
    }

    std::optional<Bound> ofBinary(Index index, std::uint32_t guard, int depth) const {
        const Instruction& instruction = body_[index];
        Value left = body_.operand(instruction, 0);
        Value right = body_.operand(instruction, 1);
        const Operator op = instruction.operation;
        if (body_.constant(left) &&
            (op == Operator::Add || op == Operator::Multiply || op == Operator::BitAnd))
            std::swap(left, right);
        const std::optional<ir::Scalar> constant = body_.constant(right);
        if (constant && (op == Operator::BitAnd || op == Operator::Remainder) &&
            sema::isInteger(instruction.kind)) {
            const double highest = constant->real() - (op == Operator::Remainder ? 1 : 0);
            return isFree(left, guard, highest) ? std::optional(Bound{.highest = highest, .at = index})
                                                : std::nullopt;
        }
        if (op != Operator::Add && !(constant && (op == Operator::Subtract || op == Operator::Multiply)))
            return std::nullopt;
        const std::optional<Bound> a = find(left, guard, depth);
        const std::optional<Bound> b = a ? find(right, guard, depth) : std::nullopt;
        if (!a || !b || (a->at != 0 && b->at != 0) || (op == Operator::Multiply && b->highest <= 0))
            return std::nullopt;
        if (op == Operator::Multiply)
            return Bound{.highest = a->highest * b->highest, .at = a->at, .step = a->step * b->highest};
        return Bound{.highest = a->highest + (op == Operator::Add ? b->highest : -b->highest),
                     .at = std::max(a->at, b->at),
                     .step = a->at != 0 ? a->step : b->step};
    }

    std::optional<Bound> ofMath(Index index, std::uint32_t guard, int depth) const {
        const Instruction& instruction = body_[index];
        const Values operands = body_.operands(instruction);
        if (instruction.is(Builtin::Floor) || instruction.is(Builtin::Trunc) ||
            instruction.is(Builtin::Round) || instruction.is(Builtin::NonUniformResourceIndex))
            return find(operands[0], guard, depth);
        if (!instruction.is(Builtin::Saturate) && !instruction.is(Builtin::Min) &&
            !instruction.is(Builtin::Clamp))
            return std::nullopt;
        const bool isSwapped = instruction.is(Builtin::Min) && body_.constant(operands[0]);
        const std::optional<ir::Scalar> limit =
            instruction.is(Builtin::Saturate) ? ir::Scalar::ofFloat(ScalarKind::Float, 1)
                                              : body_.constant(isSwapped ? operands[0] : operands.back());
        if (!limit || !isFree(operands[isSwapped ? 1 : 0], guard, limit->real()))
            return std::nullopt;
        return Bound{.highest = limit->real(), .at = index};
    }

    /// `dot(a > b, 1)` counts comparisons, and all of them may hold.
    std::optional<Bound> ofCount(Index index) const {
        const Instruction& dot = body_[index];
        const auto isOne = [&](Value value) {
            return body_.constant(value) && body_.constant(value)->real() == 1;
        };
        const auto isTest = [&](Value value) {
            return body_[value].is(Op::Convert) && body_[value].operandKind() == ScalarKind::Bool;
        };
        for (std::size_t side = 0; side < 2 && dot.is(Builtin::Dot); ++side)
            if (std::ranges::all_of(body_.argument(dot, side), isTest) &&
                std::ranges::all_of(body_.argument(dot, 1 - side), isOne))
                return Bound{.highest = static_cast<double>(body_.argument(dot, side).size()), .at = index};
        return std::nullopt;
    }

    const Instance& instance_;
    const Body& body_;
};

} // namespace

std::optional<StatedBound> findStatedOverrun(const Instance& instance, const Instruction& subscript) {
    constexpr double byte = 255;
    const Body& body = instance.body;
    const double length = subscript.arrayLength();
    if (length < 2 || body.constant(body.operand(subscript, 0)))
        return std::nullopt;
    const double highest = instance.queries.ranges.ofOperand(subscript, 0).high;
    const auto bound = highest >= length && highest < 4 * length
                           ? BoundFinder(instance).find(body.operand(subscript, 0), subscript.guard)
                           : std::nullopt;
    if (!bound || bound->at == 0 || bound->highest > highest || bound->highest < length)
        return std::nullopt;
    const Instruction& stater = body[bound->at];
    const bool isByOne = std::floor(bound->highest) == length ||
                         (!stater.is(Builtin::Saturate) && bound->highest - bound->step < length);
    // A mask often just takes a packed field out, which is wider than its values.
    const bool isMaskSlip = std::has_single_bit(subscript.arrayLength()) &&
                            (isByOne || (bound->highest + 1 == 2 * length && bound->highest < byte));
    const bool isCapacity =
        stater.is(Builtin::Min) || stater.is(Builtin::Clamp) || stater.isBinary(Operator::Less);
    const bool isSlip = stater.isBinary(Operator::BitAnd) ? isMaskSlip : isByOne || isCapacity;
    return isSlip ? std::optional(
                        StatedBound{.highest = static_cast<std::int64_t>(bound->highest), .at = bound->at})
                  : std::nullopt;
}

Index findInclusiveBound(const Body& body, Value index, std::uint32_t guard,
                         const std::function<bool(Value count)>& isCount) {
    Index found = 0;
    for (const Condition& condition : conditionsOf(body, guard)) {
        const std::optional<Test> test = testOn(body, condition, index);
        if (!test || !isCount(body.withoutCasts(test->other)))
            continue;
        if (test->comparison != Operator::LessEqual)
            return 0;
        found = condition.value.index();
    }
    return found;
}

} // namespace clippy::analysis
