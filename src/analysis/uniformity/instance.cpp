#include "analysis/uniformity/instance.hpp"

#include <numeric>

namespace clippy::analysis {
namespace {

constexpr std::size_t opCount = static_cast<std::size_t>(Op::Carry) + 1;
constexpr std::size_t kindCount = opCount + static_cast<std::size_t>(Builtin::Count);

template <class Visit>
void forEachListing(const Instance& instance, Visit visit) {
    constexpr Flags<Op> unlisted = {Op::Constant, Op::Unary, Op::Convert, Op::Phi,      Op::Carry,
                                    Op::Else,     Op::EndIf, Op::Block,   Op::EndBlock, Op::EndLoop};
    for (Index index = 1; index < instance.body.size(); ++index) {
        const Instruction& instruction = instance.body[index];
        if (unlisted.has(instruction.op) || !instance.flow(index).isReachable)
            continue;
        visit(static_cast<std::size_t>(instruction.op), index);
        if (const Builtin id = instruction.builtin(); id != Builtin::Other)
            visit(opCount + static_cast<std::size_t>(id), index);
    }
}

bool isWaveWidth(const Instruction& instruction) {
    return instruction.is(Builtin::WaveGetLaneCount);
}

bool isCarry(const Instruction& instruction) {
    return instruction.is(Op::Carry);
}

} // namespace

const Ancestry& BodyQueries::ancestry(SourceLister lister) {
    if (const auto known = ancestries_.find(lister); known != ancestries_.end())
        return known->second;
    return ancestries_.try_emplace(lister, body_, lister(body_), [&]() -> const Uses& { return uses(); })
        .first->second;
}

bool BodyQueries::runsAtMostOnce(Index loop) {
    const auto [known, isNew] = runsOnce_.try_emplace(loop, false);
    Index head = loop + 1;
    while (isNew && !body_[head].isControl())
        ++head;
    if (!isNew || !body_[head].is(Op::If) || !body_[body_[head].elseAt() + 1].is(Op::Jump) ||
        body_[body_[head].elseAt() + 1].target() != loop)
        return known->second;
    const Values condition = body_.operands(body_[head]);
    std::vector<Index> counters;
    walkBack(body_, condition, [&](Value value) {
        if (body_[value].is(Op::Carry) && body_[value].construct() == loop)
            counters.push_back(value.index());
        return value.index() < loop ? Walk::Prune : Walk::Continue;
    });
    const bool asksWidth = dependsOn<isWaveWidth>(condition);
    for (const std::uint32_t width :
         asksWidth ? expectedWaveWidths(entry_) : std::vector{std::uint32_t{32}}) {
        Ranges first(body_, entry_);
        first.supposeWaveWidth(width);
        Ranges before = first;
        Ranges second = first;
        for (const Index counter : counters)
            first.suppose(counter, before.of(body_.operand(body_[counter], 0)));
        for (const Index counter : counters)
            second.suppose(counter, first.of(body_.operand(body_[counter], 1)));
        if (first.of(condition[0]).high != 0 && second.of(condition[0]).high != 0)
            return false;
    }
    return known->second = true;
}

Value Instance::narrowest(Values values) const {
    Value found;
    for (const Value value : values)
        if (!found.isDefined() || fact(value).scope < fact(found).scope)
            found = value;
    return found;
}

bool Instance::agreeAcross(Values values, Scope threads) const {
    return std::ranges::all_of(values, [&](Value value) { return fact(value).agreesAcross(threads); });
}

bool Instance::areExclusive(Index a, Index b) const {
    const std::vector<Condition> others = conditionsOf(body, body[b].guard);
    return std::ranges::any_of(conditionsOf(body, body[a].guard), [&](const Condition& condition) {
        const Instruction& test = body[condition.value];
        // In a loop, the condition may hold in one iteration and not in the next.
        if (fact(condition.value).variesWithin(Scope::Group) ||
            queries.dependsOn<isCarry>({&condition.value, 1}))
            return false;
        if (std::ranges::any_of(others, [&](const Condition& other) {
                return other.holds != condition.holds && body.same(other.value, condition.value);
            }))
            return true;
        return test.is(Op::Binary) && sema::isComparison(test.operation) &&
               decide(test.operation, queries.ranges.of(body.operand(test, 0), body[b].guard),
                      queries.ranges.of(body.operand(test, 1), body[b].guard)) == !condition.holds;
    });
}

void Instance::buildIndex() {
    firstOfKind_.assign(kindCount + 2, 0);
    std::vector<std::pair<std::uint32_t, Index>> listed;
    listed.reserve(body.size());
    forEachListing(*this, [&](std::size_t kind, Index index) {
        ++firstOfKind_[kind + 2];
        listed.emplace_back(static_cast<std::uint32_t>(kind), index);
    });
    std::partial_sum(firstOfKind_.begin(), firstOfKind_.end(), firstOfKind_.begin());
    byKind_.resize(firstOfKind_.back());
    for (const auto& [kind, index] : listed)
        byKind_[firstOfKind_[kind + 1]++] = index;
}

std::span<const Index> Instance::all(Op op) const {
    const auto kind = static_cast<std::size_t>(op);
    return std::span(byKind_).subspan(firstOfKind_[kind], firstOfKind_[kind + 1] - firstOfKind_[kind]);
}

std::span<const Index> Instance::all(Builtin id) const {
    const std::size_t kind = opCount + static_cast<std::size_t>(id);
    return std::span(byKind_).subspan(firstOfKind_[kind], firstOfKind_[kind + 1] - firstOfKind_[kind]);
}

} // namespace clippy::analysis
