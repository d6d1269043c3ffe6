#pragma once

#include "rules/frame/context.hpp"

/// What the rules on derivatives and implicit-level samples share.
namespace clippy::rules {

/// With `strict`, what FXC repairs is reported too.
inline constexpr Option gradientOptions[] = {{"strict", 0, true}};

inline bool takesGradient(const Instruction& instruction) {
    return instruction.is(Op::Intrinsic) && instruction.source->intrinsic->takesGradient();
}

/// The components whose differences across the quad are taken. An array's slice or a bias is not among them.
Values gradientOperands(const Body& body, const Instruction& instruction);

/// Calls `describe(instance, index, report)` with a report for each gradient of that role that a split quad
/// reaches.
void reportSplitGradients(Context& context, Role role,
                          const std::function<void(const Instance&, Index, Report&)>& describe);

} // namespace clippy::rules
