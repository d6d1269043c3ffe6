#include "rules/common/gradients.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::derivative_of_discontinuous_value {
namespace {

bool wraps(const Instruction& source) {
    return source.is(Builtin::Frac) || source.is(Builtin::Fmod) ||
           (source.isBinary(Operator::Remainder) && sema::isFloat(source.kind));
}

/// Whether it changes steadily from pixel to pixel. A hash or a fetched value has no useful gradient to
/// spoil.
bool isSmooth(const Instance& instance, Value value) {
    const Body& body = instance.body;
    return instance.fact(value).variesWithin(Scope::Quad) &&
           !analysis::walkBack(body, {&value, 1}, [&](Value term) {
               if (!instance.fact(term).variesWithin(Scope::Quad))
                   return Walk::Prune;
               const Instruction& source = body[term];
               const bool isRough = wraps(source) || source.is(Builtin::Sin) || source.is(Builtin::Floor) ||
                                    source.accessesMemory() || source.hasRole(Role::Fetch) ||
                                    source.hasRole(Role::ImplicitSample) || !sema::isFloat(source.kind);
               return isRough ? Walk::Stop : Walk::Continue;
           });
}

/// The wrap that reaches `value` through linear arithmetic alone, or 0.
Index findWrap(const Instance& instance, Value value) {
    const Body& body = instance.body;
    if (!instance.queries.dependsOn<wraps>({&value, 1}))
        return 0;
    std::vector<Index> found;
    analysis::walkBack(body, {&value, 1}, [&](Value term) {
        const Instruction& source = body[term];
        const auto varies = [&](std::size_t operand) {
            return instance.fact(body.operand(source, operand)).variesWithin(Scope::Quad);
        };
        if (!instance.fact(term).variesWithin(Scope::Quad))
            return Walk::Prune;
        if (wraps(source) || source.is(Builtin::Floor))
            found.push_back(term.index());
        // `x - frac(x)` snaps on purpose.
        const bool snaps =
            source.isBinary(Operator::Subtract) && wraps(body[body.operand(source, 1)]) && varies(0);
        const bool isLinear =
            body.resolve(term) != term || (source.is(Op::Convert) && sema::isFloat(source.operandKind())) ||
            source.is(Op::Unary) || source.isBinary(Operator::Add) || source.isBinary(Operator::Subtract) ||
            (source.isBinary(Operator::Multiply) && varies(0) != varies(1)) ||
            (source.isBinary(Operator::Divide) && !varies(1));
        return isLinear && !snaps ? Walk::Continue : Walk::Prune;
    });
    // Two jumps may cancel.
    return found.size() == 1 && wraps(body[found[0]]) && isSmooth(instance, body.operand(body[found[0]], 0))
               ? found[0]
               : 0;
}

bool floors(const Instruction& source) {
    return source.is(Builtin::Floor);
}

/// In `uv - floor(uv)`, or `uv - corners[floor(uv)]`: the `floor` of a smooth value that is taken off it. Or
/// 0.
Index findWrapByFloor(const Instance& instance, Value value) {
    const Body& body = instance.body;
    const Instruction& difference = body[body.resolve(value)];
    if (!difference.isBinary(Operator::Subtract) ||
        !instance.queries.dependsOn<floors>(body.operands(difference).last(1)))
        return 0;
    const Value smooth = body.operand(difference, 0);
    Index floor = 0;
    const bool hasSlope = analysis::walkBack(body, body.operands(difference).last(1), [&](Value term) {
                              const Instruction& source = body[term];
                              if (floors(source) && body.same(body.operand(source, 0), smooth))
                                  floor = term.index();
                              if (floors(source) || !instance.fact(term).variesWithin(Scope::Quad))
                                  return Walk::Prune;
                              return source.is(Op::Input) ? Walk::Stop : Walk::Continue;
                          }).has_value();
    return floor != 0 && !hasSlope && isSmooth(instance, smooth) ? floor : 0;
}

bool fetches(const Instruction& source) {
    return source.hasRole(Role::Fetch) || source.hasRole(Role::ImplicitSample) || source.is(Op::Load);
}

/// A deferred decal takes a depth from a texture through a matrix into its box, and clips to that box. The
/// fetch of the depth, or 0.
Index findDepthOfDecal(const Instance& instance, Values coordinate) {
    const Body& body = instance.body;
    if (instance.all(Op::Discard).empty() || instance.all(Builtin::Mul).empty())
        return 0;
    const auto behindArithmetic = [&](Values values, auto matches) {
        return analysis::walkBack(body, values,
                                  [&](Value term) {
                                      const Instruction& source = body[term];
                                      if (!instance.fact(term).variesWithin(Scope::Quad))
                                          return Walk::Prune;
                                      if (matches(source))
                                          return Walk::Stop;
                                      return source.op == Op::Unary || source.op == Op::Binary ||
                                                     source.is(Builtin::Mul)
                                                 ? Walk::Continue
                                                 : Walk::Prune;
                                  })
            .value_or(Value())
            .index();
    };
    const Index toBox =
        behindArithmetic(coordinate, [](const Instruction& source) { return source.is(Builtin::Mul); });
    const Index depth = toBox == 0 ? 0 : behindArithmetic(body.operands(body[toBox]), fetches);
    return depth != 0 && std::ranges::any_of(instance.all(Op::Discard),
                                             [&](Index clip) {
                                                 return analysis::isComputedFrom(
                                                     body, body.operands(body[clip]), toBox);
                                             })
               ? depth
               : 0;
}

/// The usual cure for a seam compares two widths, to pick the coordinate that is smooth here.
bool isOnlyCompared(const Instance& instance, Index derivative) {
    return !instance.queries.uses().walkForward(derivative, [&](analysis::Uses::Use use) {
        const Instruction& user = instance.body[use.user];
        if (user.is(Op::Binary) && sema::isComparison(user.operation))
            return Walk::Prune;
        return user.op >= Op::Unary && user.op <= Op::Math ? Walk::Continue : Walk::Stop;
    });
}

void check(Context& context) {
    context.forEach(Op::Intrinsic, [&](const Instance& instance, Index index, const Instruction& gradient) {
        if (!takesGradient(gradient) ||
            (gradient.hasRole(Role::Derivative) && isOnlyCompared(instance, index)))
            return;
        const Values coordinate = gradientOperands(instance.body, gradient);
        if (const Index depth =
                gradient.hasRole(Role::ImplicitSample) ? findDepthOfDecal(instance, coordinate) : 0;
            depth != 0 && context.isFirstVisit(gradient.source))
            context
                .report(instance, index,
                        "the coordinate is rebuilt from a depth, so the smallest mip is chosen along each "
                        "silhouette")
                .note(*instance.body[depth].source, "the depth jumps from one surface to the next")
                .causedBy(*instance.body[depth].source)
                .help("use `SampleLevel`, or `SampleGrad` with gradients from the nearer of the neighbouring "
                      "depths");
        for (const Value operand : coordinate) {
            const Index wrap = std::max(findWrap(instance, operand), findWrapByFloor(instance, operand));
            if (wrap == 0 || !context.isFirstVisit(gradient.source))
                continue;
            const bool samples = gradient.hasRole(Role::ImplicitSample);
            context
                .report(
                    instance, index,
                    samples
                        ? "the coordinate jumps where it wraps, so the smallest mip is chosen along that line"
                        : "this derivative spikes where its operand wraps")
                .note(*instance.body[wrap].source, "the value wraps here")
                .causedBy(*instance.body[wrap].source)
                .help(samples ? "use `SampleGrad` with the gradients of the unwrapped coordinate, or "
                                "`SampleLevel` if the texture has one mip"
                              : "take the derivative before wrapping");
        }
    });
}

} // namespace

extern const Rule rule = {
    .id = "derivative-of-discontinuous-value",
    .category = "texture",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "a gradient of a value that wraps round",
    .check = check,
};

} // namespace clippy::rules::derivative_of_discontinuous_value
