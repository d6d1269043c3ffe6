#include "analysis/memory/sources.hpp"

#include <unordered_set>

namespace clippy::analysis {

bool bringsValueIn(const Body& body, const Instruction& instruction) {
    switch (instruction.op) {
    case Op::Input: return body.input(instruction).id == ir::ThreadId::None;
    case Op::Load: return body.access(instruction).space != ir::Space::Table;
    case Op::Intrinsic:
        return instruction.hasRole(Role::Fetch) || instruction.hasRole(Role::ImplicitSample) ||
               instruction.hasRole(Role::Update) || instruction.source->hasReceiver ||
               (instruction.hasRole(Role::SystemValue) && !instruction.source->intrinsic->isWaveOperation() &&
                !instruction.is(Builtin::WaveGetLaneCount) && !instruction.is(Builtin::WaveGetLaneIndex) &&
                !instruction.is(Builtin::WaveIsFirstLane));
    default:
        return Flags<Op>{Op::Atomic, Op::Unknown, Op::Mix, Op::Parameter, Op::Result}.has(instruction.op);
    }
}

bool bringsDataIn(const Body& body, const Instruction& instruction) {
    const bool isConstant = instruction.is(Op::Load) &&
                            body.access(instruction).space == ir::Space::Constant &&
                            body.access(instruction).stepCount == 0;
    const bool isDimension = instruction.hasRole(Role::Pure);
    return !isConstant && !isDimension && bringsValueIn(body, instruction);
}

std::optional<std::int64_t> clampedTo(const Instance& instance, Index index) {
    const Body& body = instance.body;
    const Instruction& clamp = body[index];
    if ((!clamp.is(Builtin::Min) && !clamp.is(Builtin::Clamp)) || !sema::isInteger(clamp.kind) ||
        !instance.facts[index].agreesAcross(Scope::Group))
        return std::nullopt;
    const std::optional<std::int64_t> last = body.integer(body.operands(clamp).back());
    return last || clamp.is(Builtin::Clamp) ? last : body.integer(body.operand(clamp, 0));
}

std::string_view nameOfMemory(const Body& body, const Instruction& access) {
    const ir::Access& place = body.access(access);
    if (place.resource && place.stepCount != 0 && isFromHeap(place))
        if (const sema::Variable* holder = body.stepsOf(place)[0].source->operands[0]->rootVariable())
            return holder->name.text();
    return place.root->name.text();
}

SharedWrites sharedWritesOf(const Instance& instance) {
    SharedWrites writes;
    for (const Op op : {Op::Store, Op::Atomic})
        for (const Index index : instance.all(op))
            if (const ir::Access& access = instance.body.access(instance.body[index]);
                access.space == ir::Space::GroupShared)
                writes[access.root].push_back(index);
    return writes;
}

std::vector<bool> sliceBehind(const Instance& instance, const SharedWrites& writes,
                              std::vector<Value> values) {
    const Body& body = instance.body;
    std::vector<bool> marked(body.size());
    std::unordered_set<const sema::Variable*> followed;
    while (!values.empty()) {
        const Index index = values.back().index();
        values.pop_back();
        if (marked[index])
            continue;
        marked[index] = true;
        const Instruction& instruction = body[index];
        const ir::Access* access = instruction.accessesMemory() ? &body.access(instruction) : nullptr;
        if (!bringsValueIn(body, instruction))
            std::ranges::copy(body.operands(instruction), std::back_inserter(values));
        const auto found = access ? writes.find(access->root) : writes.end();
        if (found != writes.end() && followed.insert(access->root).second)
            for (const Index write : found->second)
                std::ranges::copy(body.storedBy(body[write]), std::back_inserter(values));
    }
    return marked;
}

} // namespace clippy::analysis
