#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::sqrt_of_potentially_negative {
namespace {

/// The texture read or dot product that the value is, perhaps scaled and shifted; or 0.
Index findInexactSource(const Body& body, Value value) {
    return analysis::walkBack(body, {&value, 1},
                              [&](Value part) {
                                  const Instruction& source = body[part];
                                  const bool readsTexture =
                                      source.hasRole(Role::Fetch) || source.hasRole(Role::ImplicitSample) ||
                                      (source.is(Op::Load) && body.access(source).resource &&
                                       body.access(source).resource->is(sema::Family::Texture));
                                  if (sema::isFloat(source.kind) && (readsTexture || source.is(Builtin::Dot)))
                                      return Walk::Stop;
                                  const bool isLinear =
                                      (source.is(Op::Binary) || source.is(Builtin::Mad)) &&
                                      source.operation != Operator::Divide &&
                                      std::ranges::count_if(body.operands(source), [&](Value operand) {
                                          return !realOf(body, operand);
                                      }) == 1;
                                  return isLinear || source.is(Op::Unary) || source.is(Builtin::Abs) ||
                                                 plainFloat(body, part) != part
                                             ? Walk::Continue
                                             : Walk::Prune;
                              })
        .value_or(Value())
        .index();
}

/// Adds what is squared in a sum of squares. False if it is none.
bool addSquared(const Body& body, Value value, std::vector<Value>& squared, int depth = 4) {
    const Instruction& term = body[plainFloat(body, value)];
    if (term.isBinary(Operator::Add))
        return depth > 0 && addSquared(body, body.operand(term, 0), squared, depth - 1) &&
               addSquared(body, body.operand(term, 1), squared, depth - 1);
    const Values operands = body.operands(term);
    if (term.is(Builtin::Pow) && realOf(body, operands[1]) == 2) {
        squared.push_back(operands[0]);
        return true;
    }
    const Values half = operands.first(operands.size() / 2);
    squared.insert(squared.end(), half.begin(), half.end());
    return (term.isBinary(Operator::Multiply) || term.is(Builtin::Dot)) &&
           std::ranges::equal(half, operands.subspan(half.size()),
                              [&](Value a, Value b) { return body.same(a, b, 4); });
}

/// What is squared, if the value is 1 minus squares.
std::vector<Value> findSquared(const Body& body, Value value) {
    std::vector<Value> squared;
    for (value = plainFloat(body, value); body[value].isBinary(Operator::Subtract) && squared.size() < 8;
         value = plainFloat(body, body.operand(body[value], 0)))
        if (!addSquared(body, body.operand(body[value], 1), squared))
            return {};
    return realOf(body, value) == 1 ? squared : std::vector<Value>();
}

/// Whether the root stays well clear of zero while texels and cosines are within their unit range.
bool isScaledDown(const Instance& instance, const Instruction& root, Values squared) {
    constexpr double margin = 0.01;
    analysis::Ranges ranges(instance.body, instance.entry);
    for (const Value value : squared)
        if (const Index source = findInexactSource(instance.body, value); source != 0)
            ranges.suppose(source, {instance.body[source].is(Builtin::Dot) ? -1.0 : 0.0, 1});
    return ranges.ofOperand(root, 0).low > margin;
}

/// For `1 - k * (1 - c * c)` with a constant `k` above 1, as in refraction: the product, and `c`.
std::vector<Value> findScaledSine(const Body& body, Value value) {
    const Instruction& difference = body[plainFloat(body, value)];
    if (!difference.isBinary(Operator::Subtract) || realOf(body, body.operand(difference, 0)) != 1)
        return {};
    const Value product = plainFloat(body, body.operand(difference, 1));
    const std::optional<Value> sine =
        withConstant(body, body[product], Operator::Multiply, [](double factor) { return factor > 1; });
    const std::vector<Value> cosine = sine ? findSquared(body, *sine) : std::vector<Value>();
    return cosine.size() == 1 ? std::vector{product, cosine[0]} : std::vector<Value>();
}

struct Doubt {
    Index cause = 0;
    std::string_view why;
    /// A test of any of these answers it.
    std::vector<Value> subjects;
};

Doubt findDoubt(const Instance& instance, const Instruction& root) {
    const Body& body = instance.body;
    if (std::vector<Value> sine = findScaledSine(body, body.operand(root, 0)); !sine.empty())
        return {sine[0].index(), "this is above 1 at a shallow angle", sine};
    const std::vector<Value> squared = findSquared(body, body.operand(root, 0));
    for (const Value value : squared)
        if (const Index source = findInexactSource(body, value); source != 0)
            return {isScaledDown(instance, root, squared) ? 0 : source,
                    "rounding, filtering or compression can take this just past the unit range", squared};
    return {};
}

void check(Context& context) {
    for (const Builtin id : {Builtin::Sqrt, Builtin::Rsqrt}) {
        context.forEach(id, [&](const Instance& instance, Index index, const Instruction& call) {
            const Body& body = instance.body;
            const Doubt doubt = findDoubt(instance, call);
            if (doubt.cause == 0 || instance.queries.ranges.ofOperand(call, 0).low >= 0 ||
                isTested(instance, index, doubt.subjects) || isAlwaysClamped(instance, index) ||
                !context.isFirstVisit(call.source))
                return;
            context
                .report(instance, index,
                        fmt::format("`{}` gives NaN if these squares add up to more than 1",
                                    call.source->intrinsic->name))
                .note(*body[doubt.cause].source, std::string(doubt.why))
                .suggestion("limit the argument with `max`",
                            context.edit().wrap(call.source->operands[0]->range, "max(", ", 0)"));
        });
    }
}

} // namespace

extern const Rule rule = {
    .id = "sqrt-of-potentially-negative",
    .category = "math",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "`sqrt(1 - x * x)` where x can be past 1",
    .check = check,
};

} // namespace clippy::rules::sqrt_of_potentially_negative
