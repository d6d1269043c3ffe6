#include "rules/frame/context.hpp"

namespace clippy::rules::cbuffer_divergent_index {
namespace {

constexpr Option options[] = {{"min-rows", 32}};

/// An index that only a branch or a loop makes vary is often the same in most of a wave.
bool isPerLaneData(const Instance& instance, Value value) {
    const Body& body = instance.body;
    return analysis::walkBack(body, {&value, 1},
                              [&](Value part) {
                                  const Instruction& source = body[part];
                                  if (!instance.fact(part).variesWithin(Scope::Quad) ||
                                      source.is(Op::Select) || source.op >= Op::Phi ||
                                      source.is(Op::Intrinsic) != (source.hasRole(Role::Fetch) ||
                                                                   source.hasRole(Role::ImplicitSample)))
                                      return Walk::Prune;
                                  if (!source.is(Op::Input))
                                      return Walk::Continue;
                                  const sema::SignatureElement& element = body.input(source).element;
                                  const bool isPerPrimitive =
                                      element.hasSemantic("SV_InstanceID") ||
                                      (instance.entry.stage == Stage::Pixel && !sema::isFloat(source.kind));
                                  return isPerPrimitive ? Walk::Prune : Walk::Stop;
                              })
        .has_value();
}

void check(Context& context) {
    const std::int64_t fewestRows = context.option("min-rows");
    context.forEach(Op::Load, [&](const Instance& instance, Index index, const Instruction& load) {
        const Body& body = instance.body;
        const ir::Access& access = body.access(load);
        if (access.space != Space::Constant || access.stepCount == 0 || !access.root ||
            !instance.facts[index].variesWithin(Scope::Quad))
            return;
        if ((access.root->buffer && access.root->buffer->isTextureBuffer) ||
            (access.resource && access.resource->object->dimensions != 0))
            return;
        for (std::size_t at = 0; at < access.stepCount; ++at) {
            const ir::Step& step = body.stepsOf(access)[at];
            const Value value = body.indicesOf(load)[at];
            const std::int64_t rows = std::int64_t{step.length} * ((step.stride + 3) / 4);
            if (rows < fewestRows || !instance.fact(value).variesWithin(Scope::Quad) ||
                !isPerLaneData(instance, value))
                continue;
            const Expr& array = *step.source->operands[0];
            if (!context.isFirstVisit(array.is(Expr::Kind::Field) || array.is(Expr::Kind::Variable)
                                          ? array.variable
                                          : access.root))
                continue;
            context
                .report(instance, index,
                        fmt::format("this constant array of {} rows is indexed per lane, which some GPUs "
                                    "serve one address at a time",
                                    rows))
                .explain(analysis::explainValue(instance, value, Scope::Wave))
                .help("keep the array in a `StructuredBuffer`");
        }
    });
}

} // namespace

extern const Rule rule = {
    .id = "cbuffer-divergent-index",
    .category = "bindings",
    .group = Group::Pedantic,
    .fix = FixKind::None,
    .summary = "a large constant-buffer array that is indexed per lane",
    .check = check,
    .options = options,
};

} // namespace clippy::rules::cbuffer_divergent_index
