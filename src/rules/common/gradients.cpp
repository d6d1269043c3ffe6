#include "rules/common/gradients.hpp"

#include "rules/common/effect_states.hpp"
#include "support/text.hpp"

namespace clippy::rules {
namespace {

/// Direct3D defines the gradient of an unmodified input or a constant in any flow.
bool isAlwaysAvailable(const Instance& instance, Value value) {
    const Body& body = instance.body;
    value = body.resolve(value);
    while (body[value].is(Op::Convert) && sema::isFloat(body[value].kind))
        value = body.resolve(body.operand(body[value], 0));
    if (body[value].is(Op::Parameter) && instance.caller)
        return isAlwaysAvailable(
            *instance.caller,
            instance.caller->body.operand(instance.caller->body[instance.call], body[value].position()));
    return (body[value].is(Op::Input) && !hasThreadGroups(instance.entry.stage)) ||
           instance.fact(value).scope >= Scope::Dispatch;
}

/// Whether `[branch]` or `[loop]` keeps FXC from running the gradient in every lane.
bool forbidsRepair(const Instance& instance, Index index) {
    const Body& body = instance.body;
    const auto isKept = [&](Index construct) {
        const Instruction& start = body[construct];
        if (start.is(Op::If))
            return start.hint() == ir::BranchHint::Branch &&
                   instance.fact(body.operand(start, 0)).variesWithin(Scope::Quad);
        return start.is(Op::Loop) && sema::findAttribute(start.statement->attributes, "loop") &&
               instance.flow(construct + 1).variesWithin(Scope::Quad);
    };
    for (Index region = body[index].region; region != 0; region = body[region].region)
        if (isKept(region))
            return true;
    return isKept(instance.flow(index).branch) ||
           (instance.caller && forbidsRepair(*instance.caller, instance.call));
}

/// The integer input that keeps the quad together here, although its declaration does not say so; or null.
const ir::Input* findUnstatedFlatInput(const Instance& instance, Index index) {
    const auto [owner, flow] = analysis::findSplit(instance, index);
    if (flow.scope != Scope::Quad || flow.branch == 0 || instance.entry.stage != Stage::Pixel)
        return nullptr;
    const Instruction& origin =
        owner->body[analysis::originOf(*owner, owner->body.operand(owner->body[flow.branch], 0))];
    if (!origin.is(Op::Input) || sema::isFloat(origin.kind))
        return nullptr;
    const ir::Input& input = owner->body.input(origin);
    const sema::Variable* holder = input.element.semanticHolder;
    const bool isSystemValue = holder && equalsIgnoringCase(holder->semantic.text().substr(0, 3), "SV_");
    return isSystemValue || input.element.modifiers.has(Modifier::NoInterpolation) ? nullptr : &input;
}

/// A ray march compares a height map with a depth too, but one that its loop moves on.
bool isMarched(const Instruction& source) {
    return source.is(Op::Carry) && sema::isFloat(source.kind);
}

/// One channel that is only compared with a depth of the pixel's own comes from a shadow map, which has one
/// level.
bool isDepthTest(const Instance& instance, Index sample) {
    const Body& body = instance.body;
    const analysis::Uses& uses = instance.queries.uses();
    return body[sample].hasRole(Role::ImplicitSample) && uses.isLive(sample) &&
           !uses.walkForward(sample, [&](analysis::Uses::Use use) {
               const Instruction& user = body[use.user];
               const Value used = body.operand(user, use.operand);
               const bool compares =
                   (user.is(Op::Binary) && sema::isComparison(user.operation)) || user.is(Builtin::Step);
               if (used.index() == sample && used.component() != 0)
                   return Walk::Stop;
               if (compares) {
                   const Value other = body.operand(user, 1 - use.operand);
                   return instance.fact(other).variesWithin(Scope::Quad) &&
                                  !instance.queries.dependsOn<isMarched>({&other, 1})
                              ? Walk::Prune
                              : Walk::Stop;
               }
               return user.is(Op::Convert) ? Walk::Continue : Walk::Stop;
           });
}

void reportFlatInput(Context& context, const Instance& instance, Index index, const ir::Input& input) {
    context
        .report(
            instance, index,
            fmt::format("this gradient is sound only because the compiler makes the integer input {} flat",
                        analysis::describeInput(input)))
        .note(*input.element.variable, "it has no interpolation modifier")
        .causedBy(*input.element.variable)
        .help("declare it `nointerpolation` to state that, which ends this note")
        .atMost(Level::Note);
}

/// `test || any(fwidth(test))` is how a quad votes on targets that have no `QuadAny`.
bool isVoteByDerivative(const Body& body, const Instruction& source) {
    return source.hasRole(Role::Derivative) && body[body.operand(source, 0)].is(Op::Convert) &&
           body[body.operand(source, 0)].operandKind() == ScalarKind::Bool;
}

} // namespace

Values gradientOperands(const Body& body, const Instruction& instruction) {
    const Values coordinate = body.coordinate(instruction);
    const Expr& call = *instruction.source;
    const sema::ObjectInfo* texture = call.hasReceiver ? call.operands[0]->type->object : nullptr;
    if (texture && texture->dimensions != 0)
        return coordinate.first(std::min(coordinate.size(), static_cast<std::size_t>(texture->dimensions)));
    return call.is(Builtin::LegacySample) && call.intrinsic->name.ends_with("bias")
               ? coordinate.first(coordinate.size() - 1)
               : coordinate;
}

void reportSplitGradients(Context& context, Role role,
                          const std::function<void(const Instance&, Index, Report&)>& describe) {
    const bool isStrict = context.option("strict") != 0;
    context.forEach(Op::Intrinsic, [&](const Instance& instance, Index index,
                                       const Instruction& instruction) {
        if (!instruction.hasRole(role))
            return;
        const ir::Input* flat = findUnstatedFlatInput(instance, index);
        if (!flat && !instance.flow(index).variesWithin(Scope::Quad))
            return;
        const Expr* written = writtenSource(instance.body, instruction);
        if (context.hasVisited(written))
            return;
        const Stage stage = instance.entry.stage;
        if (!instruction.source->intrinsic->isAllowedIn(stage) && stage != Stage::Unknown &&
            !instance.isDetached())
            return;
        if (const sema::Variable* sampler =
                instruction.is(Builtin::LegacySample)
                    ? instance.body.resourceOf(instance.body.operand(instruction, 0))
                    : nullptr;
            sampler && samplesOneLevel(context, *sampler))
            return;
        const Values operands = gradientOperands(instance.body, instruction);
        const auto isExempt = [&](Value value) {
            return context.target().spirv
                       ? instance.fact(value).isUnknown && !instance.fact(value).variesWithin(Scope::Quad)
                       : isAlwaysAvailable(instance, value);
        };
        if (std::ranges::all_of(operands, isExempt))
            return;

        const bool isRepaired = context.isForFxc(instance.entry) && !forbidsRepair(instance, index);
        if (!isStrict && (isRepaired || isDepthTest(instance, index) ||
                          instance.queries.guardDependsOn<isVoteByDerivative>(instruction.guard)))
            return;
        if (flat) {
            if (context.isFirstVisit(&written->range))
                reportFlatInput(context, instance, index, *flat);
            return;
        }
        context.isFirstVisit(written);
        std::string message =
            fmt::format("`{}` {} where part of the quad may be inactive", instruction.source->intrinsic->name,
                        role == Role::Derivative ? "runs" : "takes its gradient");
        if (isRepaired)
            message += "; FXC repairs this by flattening or unrolling, but DXC does not";
        Report& report = context.report(*instruction.source, std::move(message));
        describe(instance, index, blameSplit(report, instance, index, Scope::Quad));
    });
}

} // namespace clippy::rules
