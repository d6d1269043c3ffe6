#include "rules/common/gradients.hpp"

#include "rules/common/effect_states.hpp"
#include "rules/common/screen_reads.hpp"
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

/// Vulkan attributes show the target where no flag states it.
bool isForSpirv(const Context& context) {
    return context.target().spirv ||
           std::ranges::any_of(context.program().globals, [](const sema::Variable* global) {
               return std::ranges::any_of(global->attributes, [](const sema::Attribute& attribute) {
                   return attribute.scope.text() == "vk";
               });
           });
}

/// Whether the value comes from such a source, or a branch on one chose it.
bool followsFrom(const Body& body, Value value, const std::function<bool(const Instruction&)>& isSource) {
    std::vector<Value> tests;
    const auto visit = [&](const Instruction& source) {
        for (std::uint32_t edge = 0; source.is(Op::Phi) && edge < source.operandCount; ++edge)
            if (const ir::Guard& guard = body.guards[body[body.edgeInto(source, edge)].guard];
                guard.branch > source.construct())
                tests.push_back(guard.condition);
        return isSource(source);
    };
    return analysis::findSource(body, {&value, 1}, visit) != 0 ||
           analysis::findSource(body, tests, isSource) != 0;
}

/// In a function that nothing calls, the `If` on the very parameter that a derivative is then taken of, or 0.
/// Whoever calls it, that parameter differs within a quad, or its derivative would be of no use.
Index findSplitOnOwnOperand(const Instance& instance, const Instruction& derivative) {
    const Body& body = instance.body;
    if (!instance.isDetached() || instance.caller || !derivative.hasRole(Role::Derivative) ||
        instance.entry.function->receiver)
        return 0;
    // The arguments follow the first unknown value, in order.
    Index first = instance.all(Op::Unknown).empty() ? 0 : instance.all(Op::Unknown).front() + 1;
    for (const sema::Variable* parameter : instance.entry.function->parameters) {
        const auto isArgument = [&](const Instruction& source) {
            const auto at = static_cast<Index>(&source - body.instructions.data());
            return source.is(Op::Unknown) && at >= first && at < first + parameter->type->slots;
        };
        const auto isVote = [](const Instruction& source) {
            return source.is(Op::Intrinsic) && source.source->intrinsic->behaviour.needs > Scope::Lane;
        };
        if (parameter->type->isNumeric() &&
            std::ranges::all_of(body.operands(derivative),
                                [&](Value operand) { return isArgument(body[body.resolve(operand)]); }))
            for (const analysis::Condition& condition : analysis::conditionsOf(body, derivative.guard))
                if (condition.branch != 0 && body[condition.branch].hint() != ir::BranchHint::Flatten &&
                    followsFrom(body, condition.value, isArgument) &&
                    analysis::findSource(body, {&condition.value, 1}, isVote) == 0)
                    return condition.branch;
        first += parameter->type->slots;
    }
    return 0;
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
        const Index ownSplit = findSplitOnOwnOperand(instance, instruction);
        if (!flat && ownSplit == 0 && !instance.flow(index).variesWithin(Scope::Quad))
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
            return isForSpirv(context)
                       ? instance.fact(value).isUnknown && !instance.fact(value).variesWithin(Scope::Quad)
                       : isAlwaysAvailable(instance, value);
        };
        if (ownSplit == 0 && std::ranges::all_of(operands, isExempt))
            return;

        const bool isRepaired = context.isForFxc(instance.entry) && !forbidsRepair(instance, index);
        if (!isStrict && (isRepaired || isDepthTest(instance, index) ||
                          readsScreenImage(context, instance, index, operands) ||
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
        if (ownSplit != 0)
            report
                .note(*instance.body[ownSplit].source, "this tests the same parameter, which is taken to "
                                                       "differ within a quad, as its derivative is wanted")
                .atMost(Level::Warning);
        describe(instance, index, ownSplit != 0 ? report : blameSplit(report, instance, index, Scope::Quad));
    });
}

} // namespace clippy::rules
