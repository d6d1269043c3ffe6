#include "analysis/uniformity/barriers.hpp"

#include <algorithm>

namespace clippy::analysis {

std::optional<BarrierEffect> barrierEffect(const Body& body, const Instruction& instruction) {
    if (!instruction.hasRole(Role::Barrier))
        return std::nullopt;
    const Builtin id = instruction.builtin();
    if (id != Builtin::Barrier) {
        const bool all = id == Builtin::AllFence || id == Builtin::AllSync;
        const bool device = all || id == Builtin::DeviceFence || id == Builtin::DeviceSync;
        return BarrierEffect{.syncsGroup =
                                 instruction.source->intrinsic->behaviour.needs == sema::Scope::Group,
                             .ordersGroupShared = all || !device,
                             .ordersUav = device,
                             .hasDeviceScope = device};
    }
    const std::optional<std::int64_t> semantics = body.integer(body.operands(instruction).back());
    if (!semantics)
        return std::nullopt;
    const auto has = [](std::int64_t flags, std::string_view name) {
        return (flags & sema::findBuiltInConstant(name).value_or(0)) != 0;
    };
    const bool onObject = instruction.source->operands[0]->type->object != nullptr;
    const std::int64_t memory = body.integer(body.operand(instruction, 0)).value_or(-1);
    return BarrierEffect{.syncsGroup = has(*semantics, "GROUP_SYNC"),
                         .ordersGroupShared = !onObject && has(memory, "GROUP_SHARED_MEMORY"),
                         .ordersUav = has(memory, "UAV_MEMORY"),
                         .hasDeviceScope =
                             has(*semantics, "DEVICE_SCOPE") || has(*semantics, "REORDER_SCOPE")};
}

Phases::Phases(const Body& body) : body_(body), stretches_(std::size_t{body.size()} + 1) {
    for (Index index = 1; index < body.size(); ++index) {
        const Instruction& instruction = body[index];
        // Code that was not understood may hold a sync.
        const bool maySync =
            instruction.is(Op::Opaque) || instruction.is(Op::Call) ||
            (instruction.hasRole(Role::Barrier) &&
             barrierEffect(body, instruction).value_or(BarrierEffect{.syncsGroup = true}).syncsGroup);
        if (maySync || instruction.isControl() || instruction.is(Op::Output))
            ends_.push_back(index);
        if (maySync)
            syncs_.push_back(index);
        stretches_[index + 1] = static_cast<std::uint32_t>(ends_.size());
    }
}

bool Phases::reaches(Index from, Index to) {
    constexpr std::size_t mostRemembered = 256;
    const std::size_t start = stretchOf(from);
    if (start == stretchOf(to) && from < to)
        return true;
    // Each search may cover the whole body, so a very long one gets only so many. After those, order decides.
    constexpr std::size_t baseSteps = 100'000;
    if (steps_ > baseSteps + 32 * ends_.size() && !reached_.contains(start))
        return from < to && std::ranges::lower_bound(syncs_, from) == std::ranges::lower_bound(syncs_, to);
    if (reached_.size() > mostRemembered)
        reached_.clear();
    const auto [known, isNew] = reached_.try_emplace(start, ends_.size());
    std::vector<bool>& reached = known->second;
    for (std::vector<std::size_t> pending(isNew ? 1 : 0, start); !pending.empty(); ++steps_) {
        const Index end = ends_[pending.back()];
        pending.pop_back();
        const auto goAfter = [&](Index index) {
            const std::size_t next = stretchOf(index + 1);
            if (!reached[next])
                pending.push_back(next);
            reached[next] = true;
        };
        const Instruction& instruction = body_[end];
        if (instruction.is(Op::If))
            goAfter(instruction.elseAt());
        if (instruction.is(Op::Else))
            goAfter(instruction.endAt());
        if (instruction.is(Op::EndLoop))
            goAfter(instruction.construct());
        if (instruction.is(Op::Jump))
            goAfter(body_.endOf(instruction.target()));
        if (Flags<Op>{Op::If, Op::EndIf, Op::Block, Op::EndBlock, Op::Loop}.has(instruction.op))
            goAfter(end);
    }
    return reached[stretchOf(to)];
}

} // namespace clippy::analysis
