#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"

#include <cmath>

namespace clippy::rules::precise_missing_on_iterative_refine {
namespace {

/// `(a + b) - a`, whose value is `b`; or nothing.
std::optional<Value> cancelsTo(const Body& body, const Instruction& difference) {
    if (!difference.isBinary(Operator::Subtract) || !sema::isFloat(difference.kind))
        return std::nullopt;
    const Instruction& sum = body[body.resolve(body.operand(difference, 0))];
    for (std::size_t side = 0; sum.isBinary(Operator::Add) && sum.site == difference.site && side < 2; ++side)
        if (body.same(body.operand(sum, side), body.operand(difference, 1), 2))
            return body.operand(sum, 1 - side);
    return std::nullopt;
}

bool capturesRounding(const Body& body, const Instruction& difference) {
    // Adding this much to a float leaves it no fraction to speak of.
    constexpr double roundingConstant = 1 << 20;
    if (cancelsTo(body, difference) &&
        std::abs(realOf(body, body.operand(difference, 1)).value_or(0)) >= roundingConstant)
        return true;
    for (std::size_t side = 0; side < 2; ++side) {
        const std::optional<Value> kept = cancelsTo(body, body[body.resolve(body.operand(difference, side))]);
        if (kept && body.same(*kept, body.operand(difference, 1 - side), 2))
            return true;
    }
    return false;
}

void check(Context& context) {
    if (context.target().ieeeStrict)
        return;
    context.forEach(Op::Binary, [&](const Instance& instance, Index index, const Instruction& difference) {
        const Body& body = instance.body;
        if (difference.operation != Operator::Subtract || !sema::isFloat(difference.kind) ||
            !capturesRounding(body, difference) || !context.isFirstVisit(difference.source))
            return;
        const Expr* place = difference.source;
        for (std::uint32_t site = difference.site; place;
             place = body.sites[site].call, site = body.sites[site].parent)
            if (feedsPrecise(*body.sites[site].function, *place))
                return;
        context
            .report(instance, index,
                    "these terms cancel on paper, so the compiler removes the rounding that they are meant "
                    "to capture")
            .help("store the result in a `precise` variable");
    });
}

} // namespace

extern const Rule rule = {
    .id = "precise-missing-on-iterative-refine",
    .category = "math",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "arithmetic that exists to capture rounding, and is folded away",
    .check = check,
};

} // namespace clippy::rules::precise_missing_on_iterative_refine
