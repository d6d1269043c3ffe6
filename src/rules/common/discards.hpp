#pragma once

#include "rules/frame/context.hpp"

namespace clippy::rules {

/// The `discard` statement or the call of `clip`.
inline Anchor discardAnchor(const Instruction& discard) {
    return discard.operandCount == 0 ? Anchor(*discard.statement) : Anchor(*discard.source);
}

/// Whether it can take some lanes of a quad and leave others.
inline bool isVaryingDiscard(const Instance& instance, Index index) {
    const Value operand = instance.narrowest(instance.body.operands(instance.body[index]));
    return instance.flow(index).variesWithin(Scope::Quad) || instance.fact(operand).variesWithin(Scope::Quad);
}

/// Whether the lanes that it discards leave the entry point straight away.
inline bool isFollowedByReturn(const Body& body, Index index) {
    for (++index; body[index].op <= Op::Math;)
        ++index;
    return body[index].is(Op::Jump) && body[body[index].target()].region == 0;
}

} // namespace clippy::rules
