#include "machine/registers.hpp"

#include <algorithm>
#include <queue>

namespace clippy::ir {
namespace {

bool onlyComputes(const Body& body, const Instruction& instruction) {
    if (instruction.is(Op::Load))
        return body.access(instruction).space <= Space::ReadOnly;
    return (instruction.op >= Op::Unknown && instruction.op <= Op::Mix) || instruction.op >= Op::Phi ||
           instruction.hasRole(Role::Pure);
}

/// An observer may look at these, though nothing uses them.
std::uint32_t shownResults(const Body& body, const Instruction& instruction) {
    constexpr std::uint32_t mostShown = 4;
    if (!instruction.hasResult())
        return 0;
    const std::uint32_t count = instruction.is(Op::Load)        ? body.access(instruction).type->slots
                                : instruction.is(Op::Intrinsic) ? instruction.source->type->slots
                                                                : 1;
    return count <= mostShown ? count : 0;
}

} // namespace

RegisterPlan::RegisterPlan(const Body& body, bool skipsUnused)
    : body_(&body), runs_(body.size()), firstResult_(std::size_t{body.size()} + 1) {
    findNeeded(skipsUnused);
    allocate(findLastUses());
}

void RegisterPlan::findNeeded(bool skipsUnused) {
    const Body& body = *body_;
    std::vector<std::uint32_t> counts(body.size());
    std::vector<Index> pending;
    const auto need = [&](Index index) {
        if (runs_[index] != 0 || body[index].op <= Op::Constant)
            return;
        runs_[index] = 1;
        counts[index] = shownResults(body, body[index]);
        pending.push_back(index);
    };
    for (Index index = 1; index < body.size(); ++index)
        if (!onlyComputes(body, body[index]) || (!skipsUnused && !body[index].is(Op::Unknown)))
            need(index);
    while (!pending.empty()) {
        const Index index = pending.back();
        pending.pop_back();
        for (const Value operand : body.operands(body[index])) {
            need(operand.index());
            if (runs(operand.index()))
                counts[operand.index()] = std::max(counts[operand.index()], operand.component() + 1);
        }
    }
    for (Index index = 0; index < body.size(); ++index)
        firstResult_[index + 1] = firstResult_[index] + counts[index];
    registers_.assign(firstResult_.back(), none);
    readAsFloat_.resize(firstResult_.back());
}

/// 0 for a result that is never needed.
std::vector<Index> RegisterPlan::findLastUses() {
    const Body& body = *body_;
    std::vector<Index> lastUses(firstResult_.back());
    std::vector<Index> loops;
    for (Index index = 1; index < body.size(); ++index) {
        const Instruction& instruction = body[index];
        if (instruction.is(Op::Loop))
            loops.push_back(index);
        else if (instruction.is(Op::EndLoop))
            loops.pop_back();
        if (!runs(index))
            continue;
        const Index until = instruction.is(Op::Carry) ? body.endOf(instruction.construct()) : index;
        for (std::uint32_t component = 0; component < shownResults(body, instruction); ++component)
            lastUses[firstResult_[index] + component] =
                std::max(lastUses[firstResult_[index] + component], until);
        for (const Value operand : body.operands(instruction)) {
            if (!runs(operand.index()))
                continue;
            // What comes from before a loop is needed in all its iterations.
            const auto loop = std::ranges::upper_bound(loops, operand.index());
            Index& last = lastUses[positionOf(operand)];
            last = std::max({last, until, loop == loops.end() ? 0 : body.endOf(*loop)});
            if (instruction.is(Builtin::Reinterpret) && sema::isFloat(instruction.kind))
                readAsFloat_[positionOf(operand)] = true;
        }
    }
    return lastUses;
}

void RegisterPlan::allocate(const std::vector<Index>& lastUses) {
    using Lease = std::pair<Index, std::uint32_t>;
    std::priority_queue<Lease, std::vector<Lease>, std::greater<>> leases;
    for (Index index = 1; index < body_->size(); ++index) {
        for (std::uint32_t at = firstResult_[index]; at < firstResult_[index + 1]; ++at) {
            if (lastUses[at] == 0)
                continue;
            if (!leases.empty() && leases.top().first < index) {
                registers_[at] = leases.top().second;
                leases.pop();
            } else {
                registers_[at] = registerCount_++;
            }
            leases.emplace(lastUses[at], registers_[at]);
        }
    }
}

} // namespace clippy::ir
