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

bool isCarry(const Instruction& instruction) {
    return instruction.is(Op::Carry);
}

} // namespace

const Ancestry& BodyQueries::ancestry(Ancestry::Test isSource) {
    return ancestries_.try_emplace(isSource, body_, uses(), isSource).first->second;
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
    forEachListing(*this, [&](std::size_t kind, Index) { ++firstOfKind_[kind + 2]; });
    std::partial_sum(firstOfKind_.begin(), firstOfKind_.end(), firstOfKind_.begin());
    byKind_.resize(firstOfKind_.back());
    forEachListing(*this, [&](std::size_t kind, Index index) { byKind_[firstOfKind_[kind + 1]++] = index; });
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
