#pragma once

#include "rules/common/floats.hpp"

namespace clippy::rules {

/// Looks through what limits a value from below alone: `abs`, `max` with a constant, and a choice between the
/// value and its negation.
inline Value withoutLowerLimit(const Body& body, Value value) {
    const auto negates = [&](Value flipped, Value plain) {
        const Instruction& source = body[plainFloat(body, flipped)];
        return plainFloat(body, plain) == (source.is(Op::Unary)
                                               ? plainFloat(body, body.operand(source, 0))
                                               : withConstant(body, source, Operator::Multiply,
                                                              [](double factor) { return factor == -1; }));
    };
    for (;;) {
        value = plainFloat(body, value);
        const Instruction& source = body[value];
        const Values operands = body.operands(source).subspan(source.is(Op::Select) ? 1 : 0);
        const bool chooses = source.is(Op::Select) || (source.is(Op::Phi) && operands.size() == 2);
        if (source.is(Builtin::Abs) || source.is(Builtin::Max))
            value = realOf(body, operands.front()) ? operands.back() : operands.front();
        else if (chooses && negates(operands[0], operands[1]))
            value = operands[1];
        else if (chooses && negates(operands[1], operands[0]))
            value = operands[0];
        else
            return value;
    }
}

} // namespace clippy::rules
