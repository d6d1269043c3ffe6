#include "analysis/values/ranges.hpp"

#include <cmath>

namespace clippy::analysis {

Interval waveWidths(const sema::EntryPoint& entry) {
    return entry.minWaveSize != 0
               ? Interval{static_cast<double>(entry.minWaveSize), static_cast<double>(entry.maxWaveSize)}
               : Interval{4, 128};
}

std::vector<std::uint32_t> expectedWaveWidths(const sema::EntryPoint& entry) {
    const Interval allowed = waveWidths(entry);
    std::vector<std::uint32_t> widths;
    for (std::uint32_t width = 4; width <= 128; width *= 2)
        if (allowed.contains(width) && (entry.minWaveSize != 0 || width >= entry.narrowestWave))
            widths.push_back(width);
    return widths;
}

bool Ranges::rulesOut(std::uint32_t guard) {
    return std::ranges::any_of(conditionsOf(body_, guard), [&](const Condition& condition) {
        const Instruction& test = body_[condition.value];
        return test.is(Op::Binary) && sema::isComparison(test.operation) &&
               decide(test.operation, of(body_.operand(test, 0)), of(body_.operand(test, 1))) ==
                   !condition.holds;
    });
}

Interval Ranges::waveWidthsUnder(std::uint32_t guard) {
    for (const Constraint& constraint : constraintsOf(conditionsOf(body_, guard)))
        if (const Value width = body_.withoutCasts(constraint.left);
            body_[width].is(Builtin::WaveGetLaneCount))
            return of(width, guard);
    return widths_;
}

Interval Ranges::find(Value value, std::uint32_t guard, int depth) {
    value = body_.resolve(value);
    if (const std::optional<ir::Scalar> constant = body_.constant(value))
        return std::isnan(constant->real()) ? Interval() : Interval::exactly(constant->real());
    // The kind of these is not known for certain.
    const Op op = body_[value].op;
    const bool isTyped = op != Op::Undefined && op != Op::Parameter && op != Op::Mix &&
                         (op != Op::Intrinsic || body_[value].source->outputs == 0);
    const Interval whole = isTyped ? Interval::of(body_.kindOf(value)) : Interval();
    if (depth == 0)
        return whole;
    const Question question{value, guard + 1};
    std::optional<Interval>& known = known_[question];
    if (known)
        return *known;
    known = whole;

    const auto supposed = std::ranges::find(supposed_, value.index(), &std::pair<Index, Interval>::first);
    Interval range = supposed == supposed_.end() ? compute(value, guard, depth - 1) : supposed->second;
    if (!range.within(whole.low, whole.high))
        range = whole;
    if (guard != 0) {
        const auto [constraints, isNew] = constraints_.try_emplace(guard);
        if (isNew)
            constraints->second = constraintsOf(conditionsOf(body_, guard));
        known_[question] = range;
        range = narrow(range, value, constraints->second, guard, depth - 1);
    }
    known_[question] = range;
    return range;
}

std::vector<Ranges::Constraint> Ranges::constraintsOf(std::span<const Condition> conditions) const {
    std::vector<Constraint> constraints;
    for (const Condition& condition : conditions) {
        const Instruction& test = body_[condition.value];
        if (test.is(Op::Convert) && condition.holds)
            constraints.push_back({body_.resolve(body_.operand(test, 0)), Operator::NotEqual, Value()});
        if (!test.is(Op::Binary) || !sema::isComparison(test.operation))
            continue;
        const Operator comparison = condition.holds ? test.operation : sema::negated(test.operation);
        const Value left = body_.resolve(body_.operand(test, 0));
        const Value right = body_.resolve(body_.operand(test, 1));
        if (!body_.constant(left))
            constraints.push_back({left, comparison, right});
        if (!body_.constant(right))
            constraints.push_back({right, sema::swapped(comparison), left});
    }
    return constraints;
}

Interval Ranges::narrow(Interval range, Value value, std::span<const Constraint> constraints,
                        std::uint32_t guard, int depth) {
    const bool isInteger = !sema::isFloat(body_.kindOf(value));
    for (const Constraint& constraint : constraints) {
        const auto bound = [&] {
            return constraint.right.isDefined() ? find(constraint.right, guard, depth) : Interval::exactly(0);
        };
        const Instruction& left = body_[constraint.left];
        Interval narrowed = range;
        if (body_.same(constraint.left, value, 4)) {
            narrowed = constrain(range, constraint.comparison, bound(), isInteger);
        } else if (left.is(Builtin::Abs) && body_.same(body_.operand(left, 0), value, 4)) {
            const double limit = constrain({0, infinity}, constraint.comparison, bound(), isInteger).high;
            narrowed = range.intersect({-limit, limit});
        } else if (left.is(Op::Convert) && isInteger && body_.resolve(body_.operand(left, 0)) == value &&
                   range.within(0, INT32_MAX) && left.kind != ScalarKind::Bool) {
            narrowed = constrain(range, constraint.comparison, bound(), sema::isInteger(left.kind));
        }
        if (!narrowed.isEmpty())
            range = narrowed;
    }
    return range;
}

Interval Ranges::compute(Value value, std::uint32_t guard, int depth) {
    const Instruction& instruction = body_[value];
    const Values operands = body_.operands(instruction);
    const auto operand = [&](std::size_t at) { return find(operands[at], guard, depth); };
    Interval all{infinity, -infinity};
    switch (instruction.op) {
    case Op::Input: return ofInput(body_.input(instruction));
    case Op::Unary: return instruction.operation == Operator::Negate ? -operand(0) : Interval();
    case Op::Binary: return ofBinary(instruction, guard, depth);
    case Op::Convert: {
        const Interval from = operand(0);
        if (instruction.kind == ScalarKind::Bool)
            return {from.contains(0) ? 0.0 : 1.0, 1};
        return sema::isFloat(instruction.kind) ? from : Interval{std::trunc(from.low), std::trunc(from.high)};
    }
    case Op::Select: return ofChoice(instruction, guard, depth);
    case Op::Math: {
        std::array<Interval, 3> arguments;
        for (std::size_t at = 0; at < operands.size(); ++at)
            arguments[at] = operand(at);
        return applyToIntervals(instruction.builtin(), std::span(arguments).first(operands.size()));
    }
    case Op::Pick:
    case Op::Insert:
        for (std::size_t at = 1; at < operands.size(); ++at)
            if (operands[at].isDefined())
                all = all.unite(operand(at));
        return all.isEmpty() ? Interval() : all;
    case Op::Phi:
        for (std::size_t edge = 0; edge < operands.size(); ++edge)
            if (operands[edge].isDefined())
                all = all.unite(find(operands[edge], body_[body_.edgeInto(instruction, edge)].guard, depth));
        return all.isEmpty() ? Interval() : all;
    case Op::Carry: return ofCarry(value, depth);
    case Op::Intrinsic: return ofIntrinsic(instruction, value, guard, depth);
    case Op::Load: return ofLoad(instruction);
    default: return {};
    }
}

Interval Ranges::ofInput(const ir::Input& input) const {
    constexpr double mostGroups = 65535;
    if (input.id == ir::ThreadId::Group)
        return {0, mostGroups};
    if (input.id == ir::ThreadId::None || entry_.threads() == 0)
        return {};
    if (input.id == ir::ThreadId::GroupIndex)
        return {0, static_cast<double>(entry_.threads() - 1)};
    const double size = entry_.groupSize.value_or(std::array<std::uint32_t, 3>())[input.component];
    return {0, (input.id == ir::ThreadId::Dispatch ? (mostGroups + 1) * size : size) - 1};
}

Interval Ranges::ofBinary(const Instruction& instruction, std::uint32_t guard, int depth) {
    const Values operands = body_.operands(instruction);
    if (instruction.operation >= Operator::And)
        return {0, 1};
    const Interval left = find(operands[0], guard, depth);
    const Interval right = find(operands[1], guard, depth);
    if (sema::isComparison(instruction.operation)) {
        const std::optional<bool> outcome = sema::isFloat(instruction.operandKind())
                                                ? std::nullopt
                                                : decide(instruction.operation, left, right);
        return outcome ? Interval::exactly(*outcome ? 1 : 0) : Interval{0, 1};
    }
    if (instruction.operation == Operator::Multiply && body_.same(operands[0], operands[1], 4))
        return left.magnitude() * left.magnitude();
    return applyToIntervals(instruction.operation, instruction.kind, left, right);
}

Interval Ranges::ofChoice(const Instruction& select, std::uint32_t guard, int depth) {
    Interval all{infinity, -infinity};
    for (const bool holds : {true, false}) {
        std::vector<Condition> conditions;
        splitCondition(body_, {body_.operand(select, 0), holds, 0}, conditions);
        const Value arm = body_.resolve(body_.operand(select, holds ? 1 : 2));
        // An arm that was computed for this choice alone carries the choice's condition in its guard.
        const bool isOwn = body_.guards[body_[arm].guard].condition == body_.operand(select, 0) &&
                           body_.guards[body_[arm].guard].holds == holds;
        all = all.unite(narrow(find(arm, isOwn ? body_[arm].guard : guard, depth), arm,
                               constraintsOf(conditions), guard, depth));
    }
    return all;
}

Interval Ranges::ofCarry(Value value, int depth) {
    const Instruction& carry = body_[value];
    const Interval whole = Interval::of(carry.kind);
    const Interval start = find(body_.operand(carry, 0), carry.guard, depth);
    const std::uint32_t atEnd = body_[body_.endOf(carry.construct())].guard;
    const Instruction& update = body_[body_.operand(carry, 1)];
    const bool stepsItself =
        update.is(Op::Binary) && (body_.operand(update, 0) == value ||
                                  (update.operation == Operator::Add && body_.operand(update, 1) == value));
    if (!stepsItself)
        return start.unite(find(body_.operand(carry, 1), atEnd, depth));

    Interval step =
        find(body_.operand(update, body_.operand(update, 0) == value ? 1 : 0), update.guard, depth);
    if (update.operation == Operator::Subtract)
        step = -step;
    if (update.operation == Operator::Add || update.operation == Operator::Subtract) {
        // An unsigned step that may be huge is a negative one in disguise.
        const bool mayWrap = sema::isInteger(carry.kind) && step.magnitude().high > INT32_MAX;
        return {step.low >= 0 && !mayWrap ? start.low : whole.low,
                step.high <= 0 && !mayWrap ? start.high : whole.high};
    }
    if (start.low < 0 || step.low < 0)
        return {};
    if (update.operation == Operator::ShiftRight || update.operation == Operator::BitAnd ||
        (update.operation == Operator::Divide && step.low >= 1))
        return {0, start.high};
    if (update.operation == Operator::Multiply && sema::isFloat(carry.kind))
        return step.high <= 1 ? Interval{0, start.high} : Interval{0, infinity};
    return {};
}

Interval Ranges::ofIntrinsic(const Instruction& instruction, Value value, std::uint32_t guard, int depth) {
    const double widest = widths_.high;
    switch (instruction.builtin()) {
    case Builtin::WaveGetLaneCount: return widths_;
    case Builtin::WaveGetLaneIndex:
    case Builtin::WavePrefixCountBits: return {0, widest - 1};
    case Builtin::WaveCountBits: return {0, widest};
    case Builtin::Length: {
        const auto isZero = [&](Value part) { return find(part, 0, 1).within(0, 0); };
        return {0, std::ranges::all_of(body_.operands(instruction), isZero) ? 0 : infinity};
    }
    case Builtin::Distance: return {0, infinity};
    case Builtin::Normalize: {
        const Interval sign =
            find(body_.operand(instruction, value.component() % instruction.operandCount), guard, depth);
        return {sign.low >= 0 ? 0.0 : -1.0, sign.high <= 0 ? 0.0 : 1.0};
    }
    case Builtin::Dot: {
        const Values a = body_.argument(instruction, 0);
        const Values b = body_.argument(instruction, 1);
        if (a.size() != b.size() || !instruction.source->type->isNumeric())
            return {};
        Interval sum = Interval::exactly(0);
        for (std::size_t at = 0; at < a.size(); ++at) {
            const Interval x = find(a[at], guard, depth);
            sum = sum + (body_.same(a[at], b[at], 4) ? x.magnitude() * x.magnitude()
                                                     : x * find(b[at], guard, depth));
        }
        return sum;
    }
    // These give another lane's value, which the guard here does not bound.
    case Builtin::WaveReadLaneFirst:
    case Builtin::WaveReadLaneAt:
    case Builtin::WaveMin:
    case Builtin::WaveMax:
        return find(body_.operand(instruction, value.component() % instruction.operandCount), 0, depth);
    case Builtin::Fwidth: return {0, infinity};
    case Builtin::SampleCmp:
    case Builtin::CompareFetch: return {0, 1};
    default: return {};
    }
}

Interval Ranges::ofLoad(const Instruction& instruction) {
    const ir::Access& access = body_.access(instruction);
    if (access.space != ir::Space::Table)
        return {};
    const auto [known, isNew] = tables_.try_emplace(access.root, Interval{infinity, -infinity});
    if (isNew)
        for (const ir::Scalar& entry : access.root->value)
            known->second = known->second.unite(Interval::exactly(entry.real()));
    return known->second;
}

} // namespace clippy::analysis
