#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::texel_corner_sample {
namespace {

/// The conversion to float, if the value is exactly one axis of the dispatch or ray index.
const Instruction* findIndex(const Body& body, Value value, std::uint32_t axis) {
    const Instruction& conversion = body[plainFloat(body, value)];
    if (!conversion.is(Op::Convert))
        return nullptr;
    const Value id = body.withoutCasts(body.operand(conversion, 0));
    const bool isIndex =
        body[id].is(Op::Input)
            ? body.input(body[id]).id == ir::ThreadId::Dispatch && body.input(body[id]).component == axis
            : body[id].is(Builtin::DispatchRaysIndex) && id.component() == axis;
    return isIndex ? &conversion : nullptr;
}

/// A size or its inverse as the host gave it. One that is doubled, or is one less, is meant to land
/// elsewhere.
bool isPlainSize(const Instance& instance, Value value) {
    const Body& body = instance.body;
    return instance.fact(value).agreesAcross(Scope::Dispatch) && !realOf(body, value) &&
           !analysis::walkBack(body, {&value, 1}, [&](Value part) {
               const Instruction& source = body[part];
               const bool inverts = source.is(Builtin::Rcp) || (source.isBinary(Operator::Divide) &&
                                                                realOf(body, body.operand(source, 0)) == 1);
               if (inverts || source.is(Op::Convert) || body.resolve(part) != part)
                   return Walk::Continue;
               return source.is(Op::Load) || source.is(Op::Intrinsic) || source.is(Op::Constant) ? Walk::Prune
                                                                                                 : Walk::Stop;
           });
}

const Instruction* findScaledIndex(const Instance& instance, Value coordinate, std::uint32_t axis) {
    const Body& body = instance.body;
    const Instruction& scaled = body[plainFloat(body, coordinate)];
    const std::size_t sides = scaled.isBinary(Operator::Multiply) ? 2
                              : scaled.isBinary(Operator::Divide) ? 1
                                                                  : 0;
    for (std::size_t side = 0; side < sides; ++side)
        if (const Instruction* index = findIndex(body, body.operand(scaled, side), axis);
            index && isPlainSize(instance, body.operand(scaled, 1 - side)))
            return index;
    return nullptr;
}

/// A sample that the wave reduces stands for a whole tile, where half a texel does not matter.
bool isReducedOverWave(const Instance& instance, Index sample) {
    return instance.queries.uses().walkForward(sample, [&](analysis::Uses::Use use) {
        const Instruction& user = instance.body[use.user];
        return user.hasRole(Role::WaveReduction) ? Walk::Stop
               : user.is(Op::Math)               ? Walk::Continue
                                                 : Walk::Prune;
    });
}

void check(Context& context) {
    for (const Builtin id : {Builtin::Sample, Builtin::SampleLevel}) {
        context.forEach(id, [&](const Instance& instance, Index index, const Instruction& sample) {
            const Body& body = instance.body;
            const Values coordinate = body.coordinate(sample);
            const Instruction* conversion =
                coordinate.size() < 2 ? nullptr : findScaledIndex(instance, coordinate[0], 0);
            if (!conversion || !findScaledIndex(instance, coordinate[1], 1) ||
                !instance.queries.uses().isLive(index) || isReducedOverWave(instance, index))
                return;
            const Value scaled = plainFloat(body, coordinate[0]);
            if (!context.isFirstVisit(body[scaled].source))
                return;
            Report& report =
                context
                    .report(
                        instance, scaled.index(),
                        "this coordinate is the corner of the thread's texel, half a texel from its centre")
                    .note(*writtenSource(body, sample), "a filter here blends it with three neighbours")
                    .help("add 0.5 to the index before it is scaled");
            if (std::ranges::count(body[scaled].source->operands, conversion->source) != 0)
                report.suggestion("add 0.5 to the index",
                                  context.edit().wrap(conversion->source->range, "(", " + 0.5)"));
        });
    }
}

} // namespace

extern const Rule rule = {
    .id = "texel-corner-sample",
    .category = "slips",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "a filtered sample at the corner of the thread's texel",
    .check = check,
};

} // namespace clippy::rules::texel_corner_sample
