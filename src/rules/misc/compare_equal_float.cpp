#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"

#include <cmath>

namespace clippy::rules::compare_equal_float {
namespace {

bool isInexact(const Instance& instance, Value value) {
    const Body& body = instance.body;
    const Instruction& source = body[plainFloat(body, value)];
    if (source.is(Op::Binary) && sema::isFloat(source.kind)) {
        const auto isWhole = [&](Value operand) {
            const Instruction& term = body[plainFloat(body, operand)];
            const std::optional<double> constant = realOf(body, operand);
            return constant ? *constant == std::floor(*constant)
                            : term.is(Op::Convert) || term.is(Builtin::Floor) || term.is(Builtin::Round) ||
                                  term.is(Builtin::Step) || term.is(Builtin::Sign);
        };
        return source.operation == Operator::Divide || !std::ranges::all_of(body.operands(source), isWhole);
    }
    constexpr Builtin rounding[] = {
        Builtin::Sqrt,   Builtin::Rsqrt,    Builtin::Rcp,       Builtin::Sin,  Builtin::Cos, Builtin::Tan,
        Builtin::Exp,    Builtin::Exp2,     Builtin::Log,       Builtin::Log2, Builtin::Pow, Builtin::Dot,
        Builtin::Length, Builtin::Distance, Builtin::Normalize, Builtin::Lerp, Builtin::Mad};
    return std::ranges::any_of(rounding, [&](Builtin id) { return source.is(id); });
}

void check(Context& context) {
    context.forEach(Op::Binary, [&](const Instance& instance, Index /*index*/, const Instruction& test) {
        const Body& body = instance.body;
        if ((test.operation != Operator::Equal && test.operation != Operator::NotEqual) ||
            !sema::isFloat(test.operandKind()) || !test.source->isBinary(test.operation))
            return;
        const Value left = body.operand(test, 0);
        const Value right = body.operand(test, 1);
        if (body.same(left, right) || realOf(body, left) == 0.0 || realOf(body, right) == 0.0)
            return;
        const Value inexact = isInexact(instance, left) ? left : right;
        if (isInexact(instance, inexact) && context.isFirstVisit(test.source))
            context.report(*test.source, "this exact comparison depends on how a result was rounded")
                .note(*body[plainFloat(body, inexact)].source,
                      "the last bits of this may differ between compilers and GPUs");
    });
}

} // namespace

extern const Rule rule = {
    .id = "compare-equal-float",
    .category = "misc",
    .group = Group::Pedantic,
    .fix = FixKind::None,
    .summary = "an exact comparison with the result of inexact arithmetic",
    .check = check,
};

} // namespace clippy::rules::compare_equal_float
