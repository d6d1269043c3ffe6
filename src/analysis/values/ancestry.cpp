#include "analysis/values/ancestry.hpp"

namespace clippy::analysis {

Ancestry::Ancestry(const Body& body, std::span<const Index> sources,
                   const std::function<const Uses&()>& uses) {
    if (sources.empty())
        return;
    covered_.resize(body.size());
    for (const Index source : sources)
        covered_[source] = 1;
    Index first = sources.front();
    while (body.loopOf(first) != 0)
        first = body.loopOf(first);
    std::vector<Index> pending;
    for (Index index = first; index < body.size(); ++index) {
        const Instruction& instruction = body[index];
        std::uint8_t isCovered = covered_[index];
        for (const Value operand : body.operands(instruction))
            isCovered |= operand.index() < index ? covered_[operand.index()] : std::uint8_t{0};
        covered_[index] = isCovered;
        if (instruction.is(Op::Carry) && isCovered == 0)
            pending.push_back(body.operand(instruction, 1).index());
    }
    // Only a loop hands a value back to an earlier instruction.
    std::erase_if(pending, [&](Index index) { return covered_[index] == 0; });
    while (!pending.empty()) {
        const Index index = pending.back();
        pending.pop_back();
        for (const Uses::Use use : uses().of(index))
            if (std::exchange(covered_[use.user], 1) == 0)
                pending.push_back(use.user);
    }
}

} // namespace clippy::analysis
