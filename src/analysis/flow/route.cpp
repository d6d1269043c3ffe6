#include "analysis/flow/route.hpp"

#include <algorithm>

namespace clippy::analysis {
namespace {

/// A bit each for less, equal and greater.
unsigned orderingsOf(Operator comparison) {
    switch (comparison) {
    case Operator::Less: return 1;
    case Operator::Equal: return 2;
    case Operator::LessEqual: return 3;
    case Operator::Greater: return 4;
    case Operator::NotEqual: return 5;
    default: return 6;
    }
}

bool leavesEndlessLoop(const Instance& instance, const ir::Guard& guard) {
    if (guard.holds || guard.branch == 0 || !instance.queries.ranges.of(guard.condition).within(1, 1))
        return false;
    const Instruction& otherwise = instance.body[instance.body[guard.branch].elseAt() + 1];
    return otherwise.is(Op::Jump) && !otherwise.statement;
}

} // namespace

bool Route::reach(Index index) {
    return assumeGuard(instance_->body[index].guard, false) && isReachable(index);
}

bool Route::enter(const Instruction& phi, std::uint32_t edge, bool isDecisive) {
    const Index from = instance_->body.edgeInto(phi, edge);
    if (!assumeGuard(phi.guard, false) || !assumeGuard(instance_->body[from].guard, isDecisive) ||
        !isReachable(from))
        return false;
    // What was only the setting of an inner join may be what picks this edge.
    const std::vector<ir::Guard>& guards = instance_->body.guards;
    for (std::uint32_t guard = instance_->body[from].guard;
         isDecisive && guards[guard].depth > guards[phi.guard].depth; guard = guards[guard].parent)
        for (Known& known : known_)
            known.isDecisive = known.isDecisive || known.guard == guard;
    const auto earlier = std::ranges::find(choices_, phi.construct(), &Choice::construct);
    if (earlier != choices_.end())
        return earlier->edge == edge;
    choices_.push_back({phi.construct(), edge});
    return true;
}

bool Route::assumeGuard(std::uint32_t guard, bool isDecisive) {
    constexpr std::size_t deepestGuard = 96;
    const std::vector<ir::Guard>& guards = instance_->body.guards;
    const std::size_t first = guards_.size();
    for (; guard != 0 && std::ranges::find(guards_, guard) == guards_.end(); guard = guards[guard].parent) {
        if (guards_.size() == deepestGuard)
            return false;
        guards_.push_back(guard);
    }
    for (std::size_t at = guards_.size(); at-- > first;) {
        // A loop that never ends is a fault of its own, and must not hide those behind it.
        if (leavesEndlessLoop(*instance_, guards[guards_[at]])) {
            isPastEndlessLoop_ = true;
            continue;
        }
        std::size_t added = known_.size();
        if (!assume(guards[guards_[at]].condition, guards[guards_[at]].holds, isDecisive))
            return false;
        for (; added < known_.size(); ++added)
            known_[added].guard = guards_[at];
    }
    return true;
}

bool Route::assume(Value condition, bool holds, bool isDecisive) {
    const Body& body = instance_->body;
    if (const std::optional<ir::Scalar> outcome = evaluate(condition))
        return outcome->isTrue() == holds;
    std::vector<Condition> parts;
    splitCondition(body, {chosen(condition), holds, 0}, parts);
    for (const Condition& part : parts) {
        if (const std::optional<ir::Scalar> outcome = evaluate(part.value)) {
            if (outcome->isTrue() != part.holds)
                return false;
            continue;
        }
        const Known latest{chosen(part.value), part.holds, isDecisive, 0};
        if ((isDecisive || hasDecision()) && isUnresolved(latest.value))
            return false;
        // Between two plain comparisons, `contradictsOthers` can tell.
        if ((!isDecisive || !comparisonOf(latest)) && bearsOnDecision(latest.value))
            return false;
        if (contradictsOthers(latest))
            return false;
        known_.push_back(latest);
    }
    return std::ranges::none_of(known_, [&](const Known& known) {
        const Instruction& test = body[known.value];
        if (!test.isBinary(Operator::And) && !test.isBinary(Operator::Or))
            return false;
        const std::optional<ir::Scalar> outcome = compute(known.value, deepest);
        return outcome && outcome->isTrue() != known.holds;
    });
}

void Route::startLoop(Index loop) {
    firstIterations_.push_back(loop);
}

void Route::repeatLoop(Index loop) {
    const Body& body = instance_->body;
    std::erase_if(firstIterations_, [&](Index other) { return other >= loop; });
    std::erase_if(choices_, [&](const Choice& choice) { return choice.construct >= loop; });
    std::erase_if(known_, [&](const Known& known) { return known.value.index() > loop; });
    std::erase_if(guards_, [&](std::uint32_t guard) { return body.guards[guard].condition.index() > loop; });
}

Value Route::chosen(Value value) const {
    const Body& body = instance_->body;
    for (;;) {
        value = body.resolve(value);
        const Instruction& join = body[value];
        if (join.is(Op::Carry) && std::ranges::count(firstIterations_, join.construct()) != 0) {
            value = body.operand(join, 0);
            continue;
        }
        const auto choice = join.is(Op::Phi)
                                ? std::ranges::find(choices_, join.construct(), &Choice::construct)
                                : choices_.end();
        if (choice == choices_.end())
            return value;
        value = body.operand(join, choice->edge);
    }
}

std::optional<ir::Scalar> Route::evaluate(Value value, int depth) const {
    const Body& body = instance_->body;
    value = chosen(value);
    if (const std::optional<ir::Scalar> constant = body.constant(value))
        return constant;
    if (body[value].kind == ScalarKind::Bool)
        for (const Known& known : known_)
            if (body.same(known.value, value, 4))
                return ir::Scalar::ofBool(known.holds);
    return depth == 0 ? std::nullopt : compute(value, depth - 1);
}

std::optional<ir::Scalar> Route::compute(Value value, int depth) const {
    const Body& body = instance_->body;
    const Instruction& instruction = body[value];
    if (instruction.op < Op::Unary || instruction.op > Op::Select)
        return std::nullopt;
    const Values operands = body.operands(instruction);
    const std::optional<ir::Scalar> first = evaluate(operands[0], depth);
    if (instruction.isBinary(Operator::And) || instruction.isBinary(Operator::Or)) {
        const bool settles = instruction.operation == Operator::Or;
        const std::optional<ir::Scalar> second = evaluate(operands[1], depth);
        if ((first && first->isTrue() == settles) || (second && second->isTrue() == settles))
            return ir::Scalar::ofBool(settles);
        return first ? second : std::nullopt;
    }
    if (!first)
        return std::nullopt;
    if (instruction.is(Op::Select))
        return evaluate(operands[first->isTrue() ? 1 : 2], depth);
    if (instruction.is(Op::Convert))
        return first->to(instruction.kind);
    if (instruction.is(Op::Unary))
        return sema::apply(instruction.operation, *first);
    const std::optional<ir::Scalar> second = evaluate(operands[1], depth);
    const ScalarKind kind = instruction.operandKind();
    return second ? sema::apply(instruction.operation, first->to(kind), second->to(kind)) : std::nullopt;
}

std::optional<Route::Comparison> Route::comparisonOf(const Known& known) const {
    const Body& body = instance_->body;
    const Instruction& test = body[known.value];
    if (!test.is(Op::Binary) || !sema::isComparison(test.operation))
        return std::nullopt;
    const Operator op = known.holds ? test.operation : sema::negated(test.operation);
    const Value left = chosen(body.operand(test, 0));
    const Value right = chosen(body.operand(test, 1));
    return body.constant(left) ? Comparison{right, sema::swapped(op), left} : Comparison{left, op, right};
}

bool Route::contradictsOthers(const Known& latest) const {
    const Body& body = instance_->body;
    const std::optional<Comparison> own = comparisonOf(latest);
    if (!own)
        return false;
    unsigned orderings = orderingsOf(own->op);
    std::vector<Comparison> bounds = {*own};
    for (const Known& known : known_) {
        std::optional<Comparison> other = comparisonOf(known);
        if (other && body.same(other->right, own->left, 4))
            other = Comparison{other->right, sema::swapped(other->op), other->left};
        if (!other || !body.same(other->left, own->left, 4))
            continue;
        bounds.push_back(*other);
        if (body.same(other->right, own->right, 4))
            orderings &= orderingsOf(other->op);
    }
    Ranges& ranges = instance_->queries.ranges;
    Interval range = ranges.of(own->left);
    // A way that only waves narrower than the user cares about would take is none.
    if (body[body.withoutCasts(own->left)].is(Builtin::WaveGetLaneCount) && instance_->entry.minWaveSize == 0)
        range.low = std::max<double>(range.low, instance_->entry.narrowestWave);
    // `!=` trims only an end of the range, so the order in which the bounds apply matters.
    for (std::size_t pass = 0; pass < bounds.size(); ++pass)
        for (const Comparison& bound : bounds)
            if (!range.isEmpty())
                range = constrain(range, bound.op, ranges.of(bound.right),
                                  !sema::isFloat(body.kindOf(own->left)));
    return orderings == 0 || range.isEmpty();
}

void Route::collectSources(Value value, int depth, std::vector<Value>& sources) const {
    constexpr std::size_t mostSources = 48;
    const Body& body = instance_->body;
    value = chosen(value);
    const Instruction& source = body[value];
    if (source.is(Op::Constant) || !value.isDefined() || sources.size() >= mostSources ||
        std::ranges::count(sources, value) != 0)
        return;
    sources.push_back(value);
    const bool isJoin = source.is(Op::Phi) || source.is(Op::Carry);
    if (depth == 0 || !(isJoin || (source.op >= Op::Unary && source.op <= Op::Math) ||
                        (source.is(Op::Intrinsic) && source.source->intrinsic->isWaveOperation())))
        return;
    for (std::uint32_t at = 0; at < source.operandCount; ++at) {
        if (source.is(Op::Phi))
            collectSources(body.guards[body[body.edgeInto(source, at)].guard].condition, depth - 1, sources);
        // Logic only combines tests, so it takes none of the depth.
        collectSources(body.operand(source, at), source.kind == ScalarKind::Bool ? depth : depth - 1,
                       sources);
    }
}

bool Route::isUnresolved(Value condition) const {
    std::vector<Value> sources;
    collectSources(condition, nearness, sources);
    return std::ranges::any_of(sources, [&](Value value) {
        const Instruction& source = instance_->body[value];
        return source.is(Op::Mix) || (source.is(Op::Unknown) && source.source);
    });
}

bool Route::bearsOnDecision(Value condition) const {
    if (!hasDecision())
        return false;
    std::vector<Value> own;
    collectSources(condition, nearness, own);
    return std::ranges::any_of(known_, [&](const Known& known) {
        std::vector<Value> others;
        if (known.isDecisive)
            collectSources(known.value, nearness, others);
        return std::ranges::find_first_of(
                   own, others, [&](Value a, Value b) { return instance_->body.same(a, b, 2); }) != own.end();
    });
}

bool Route::hasDecision() const {
    return std::ranges::any_of(known_, &Known::isDecisive);
}

bool Route::missesEveryCase() const {
    std::vector<Comparison> tests;
    for (const Known& known : known_) {
        const std::optional<Comparison> test = known.isDecisive ? comparisonOf(known) : std::nullopt;
        if (!test)
            continue;
        const auto isOtherCase = [&](const Comparison& other) {
            return (test->op == Operator::NotEqual || other.op == Operator::NotEqual) &&
                   instance_->body.same(other.left, test->left, 4);
        };
        if (std::ranges::any_of(tests, isOtherCase))
            return true;
        tests.push_back(*test);
    }
    return false;
}

bool Route::mayBeDiscarded() const {
    const Body& body = instance_->body;
    const auto mayTake = [&](Index index) {
        const Instruction& discard = body[index];
        const auto isOnRoute = [&](const Condition& condition) {
            const std::optional<ir::Scalar> outcome = evaluate(condition.value);
            return outcome ? outcome->isTrue() == condition.holds : bearsOnDecision(condition.value);
        };
        const auto clips = [&](Value value) {
            const std::optional<ir::Scalar> known = evaluate(value);
            return known ? known->real() < 0 : bearsOnDecision(value);
        };
        return std::ranges::all_of(conditionsOf(body, discard.guard), isOnRoute) &&
               (discard.operandCount == 0 || std::ranges::any_of(body.operands(discard), clips));
    };
    return std::ranges::any_of(instance_->all(Op::Discard), mayTake) ||
           std::ranges::any_of(instance_->all(Builtin::EndsInvocation), mayTake);
}

} // namespace clippy::analysis
