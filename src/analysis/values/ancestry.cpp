#include "analysis/values/ancestry.hpp"

#include <algorithm>

namespace clippy::analysis {

Ancestry::Ancestry(const Body& body, const Uses& uses, Test isSource) : covered_(body.size()) {
    std::vector<Index> pending;
    for (Index index = 1; index < body.size(); ++index) {
        const Instruction& instruction = body[index];
        covered_[index] = coversAny(body.operands(instruction)) || isSource(body, instruction);
        if (instruction.is(Op::Carry) && !covered_[index])
            pending.push_back(body.operand(instruction, 1).index());
    }
    // Only a loop hands a value back to an earlier instruction.
    std::erase_if(pending, [&](Index index) { return !covered_[index]; });
    while (!pending.empty()) {
        const Index index = pending.back();
        pending.pop_back();
        for (const Uses::Use use : uses.of(index)) {
            if (!covered_[use.user])
                pending.push_back(use.user);
            covered_[use.user] = true;
        }
    }
}

bool Ancestry::coversAny(Values values) const {
    return std::ranges::any_of(values, [&](Value value) { return covered_[value.index()]; });
}

} // namespace clippy::analysis
