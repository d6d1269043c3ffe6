#include "rules/common/active_lanes.hpp"

#include "analysis/uniformity/id_arithmetic.hpp"

namespace clippy::rules {

using analysis::Condition;

namespace {

/// Works the test out for each thread, as it must be for an index that is rebuilt from wave and lane.
bool splitsNoRun(const Instance& instance, Value test, std::size_t run) {
    return std::ranges::all_of(analysis::expectedWaveWidths(instance.entry), [&](std::uint32_t width) {
        const std::span<const std::int64_t> holds = instance.queries.threadsAt(width).of(test);
        for (std::size_t thread = 0; thread < holds.size(); ++thread)
            if (holds[thread] != holds[thread / run * run])
                return false;
        return !holds.empty();
    });
}

} // namespace

ActiveLanes::ActiveLanes(const Instance& instance, Index index)
    : instance_(instance), body_(instance.body), index_(index) {
    for (const Condition& condition : analysis::conditionsOf(body_, body_[index].guard)) {
        const bool isFlattened = body_[condition.branch].hint() == ir::BranchHint::Flatten;
        // Those who leave a loop by its condition all meet again after it.
        const Index loop = body_.loopOf(condition.branch);
        const bool hasRejoined = loop != 0 && !body_.contains(loop, index);
        if (condition.branch != 0 && !isFlattened && !hasRejoined &&
            instance.fact(condition.value).variesWithin(Scope::Wave))
            dividers_.push_back(condition);
    }
    // An exit later in a loop, or one of several ways out of a branch, leaves no condition behind.
    const analysis::Flow& flow = instance.flow(index);
    if (flow.branch != 0 && std::ranges::find(dividers_, flow.branch, &Condition::branch) == dividers_.end())
        dividers_.push_back({body_.resolve(body_.operand(body_[flow.branch], 0)),
                             flow.exit > body_[flow.branch].elseAt(), flow.branch});
}

std::optional<analysis::Affine> ActiveLanes::asBound(const Condition& condition) const {
    const Instruction& test = body_[condition.value];
    if (!test.is(Op::Binary) || !sema::isComparison(test.operation) || !sema::isInteger(test.operandKind()))
        return std::nullopt;
    const Operator op = condition.holds ? test.operation : sema::negated(test.operation);
    if (op == Operator::Equal || op == Operator::NotEqual)
        return std::nullopt;
    const bool isBelow = op == Operator::Less || op == Operator::LessEqual;
    const analysis::Affine small = instance_.queries.forms.of(body_.operand(test, isBelow ? 0 : 1));
    analysis::Affine form = small.plus(instance_.queries.forms.of(body_.operand(test, isBelow ? 1 : 0)), -1);
    form.constant -= op == Operator::LessEqual || op == Operator::GreaterEqual ? 1 : 0;
    return form;
}

bool ActiveLanes::comeInRunsOf(std::int64_t lanes) const {
    return all([&](const Condition& condition) {
        if (lanes <= 4 && !instance_.fact(condition.value).variesWithin(Scope::Quad))
            return true;
        const std::optional<analysis::Affine> bound = asBound(condition);
        return bound && (analysis::IdArithmetic(instance_).signAgreesInRuns(*bound, lanes) ||
                         splitsNoRun(instance_, condition.value, static_cast<std::size_t>(lanes)));
    });
}

bool ActiveLanes::areTheLowest() const {
    return all([&](const Condition& condition) {
        const std::optional<analysis::Affine> bound = asBound(condition);
        return bound && std::ranges::all_of(bound->terms, [&](const analysis::Term& term) {
                   const bool isId = term.symbol.kind == analysis::Symbol::Kind::Thread ||
                                     body_[term.symbol.value].is(Builtin::WaveGetLaneIndex);
                   return isId ? term.factor > 0
                               : !instance_.fact(term.symbol.value).variesWithin(Scope::Wave);
               });
    });
}

bool ActiveLanes::dependOnIndexAlone() const {
    return all([&](const Condition& condition) {
        return !analysis::walkBack(body_, {&condition.value, 1}, [&](Value value) {
            const Instruction& source = body_[value];
            if (!instance_.fact(value).variesWithin(Scope::Wave) || source.is(Builtin::WaveGetLaneIndex))
                return Walk::Prune;
            if (source.is(Op::Input))
                return body_.input(source).id == ir::ThreadId::None ? Walk::Stop : Walk::Prune;
            return source.is(Op::Intrinsic) || source.accessesMemory() ? Walk::Stop : Walk::Continue;
        });
    });
}

bool ActiveLanes::areThoseWhere(Value condition) const {
    std::vector<Condition> implied;
    analysis::splitCondition(body_, {condition, true, 0}, implied);
    return all([&](const Condition& divider) {
               return !body_.contains(divider.branch, index_) ||
                      std::ranges::any_of(implied, [&](const Condition& part) {
                          return part.holds == divider.holds && body_.same(part.value, divider.value);
                      });
           }) &&
           std::ranges::any_of(
               dividers_, [&](const Condition& divider) { return body_.contains(divider.branch, index_); });
}

bool ActiveLanes::areThoseInRange(Value value) const {
    return all([&](const Condition& divider) {
        const Instruction& test = body_[divider.value];
        return test.is(Op::Binary) && sema::isComparison(test.operation) &&
               body_.same(body_.operand(test, 0), value) && body_.constant(body_.operand(test, 1));
    });
}

bool ActiveLanes::lackOnlyThoseOutOfBounds() const {
    const auto hasEffectAfter = [&](Index branch) {
        return std::ranges::any_of(std::array{Op::Store, Op::Atomic}, [&](Op op) {
            return !instance_.all(op).empty() && instance_.all(op).back() > body_.endOf(branch);
        });
    };
    return areTheLowest() && all([&](const Condition& divider) {
               const analysis::Affine bound = asBound(divider).value_or(analysis::Affine());
               return bound.has(analysis::Symbol::Kind::Value) && bound.has(analysis::Symbol::Kind::Group) &&
                      body_.loopOf(divider.branch) == 0 && !hasEffectAfter(divider.branch);
           });
}

bool ActiveLanes::include(Value lane) const {
    return all([&](const Condition& divider) {
        return std::ranges::all_of(analysis::expectedWaveWidths(instance_.entry), [&](std::uint32_t width) {
            const std::span<const std::int64_t> holds = instance_.queries.threadsAt(width).of(divider.value);
            const std::span<const std::int64_t> source = instance_.queries.threadsAt(width).of(lane);
            for (std::size_t thread = 0; thread < std::min(holds.size(), source.size()); ++thread) {
                const std::size_t other =
                    thread / width * width + static_cast<std::size_t>(source[thread]) % width;
                if ((holds[thread] != 0) == divider.holds &&
                    (other >= holds.size() || holds[other] != holds[thread]))
                    return false;
            }
            return !holds.empty() && !source.empty();
        });
    });
}

bool ActiveLanes::lackOnlyThoseThatReturned() const {
    return all([&](const Condition& divider) {
        const Index loop = body_.loopOf(divider.branch);
        return body_[divider.value].is(Builtin::IsHelperLane) ||
               (!body_.contains(divider.branch, index_) && (loop == 0 || !body_.contains(loop, index_)));
    });
}

} // namespace clippy::rules
