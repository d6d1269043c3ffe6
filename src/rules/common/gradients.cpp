#include "rules/common/gradients.hpp"

#include "rules/common/effect_states.hpp"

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

/// An integer input is flat in fact, but counts as varying until it says so.
std::optional<std::string> flatInputAdvice(const Instance& instance, Index index) {
    const auto split = analysis::findSplit(instance, index);
    const analysis::Flow& flow = split.flow;
    const Instance* owner = split.instance;
    if (flow.branch == 0 || instance.entry.stage != Stage::Pixel)
        return std::nullopt;
    const Body& body = owner->body;
    const ir::Input* flat = nullptr;
    const auto other = analysis::walkBack(body, body.operands(body[flow.branch]), [&](Value value) {
        const analysis::Fact& fact = owner->fact(value);
        if (!fact.variesWithin(Scope::Quad))
            return Walk::Prune;
        if (fact.reason == analysis::Fact::Reason::Operand)
            return Walk::Continue;
        if (!body[value].is(Op::Input) || sema::isFloat(body[value].kind))
            return Walk::Stop;
        flat = &body.input(body[value]);
        return Walk::Prune;
    });
    if (other || !flat)
        return std::nullopt;
    return fmt::format("the compiler makes the integer input {} flat; declare it `nointerpolation` to state "
                       "that, which ends this finding",
                       analysis::describeInput(*flat));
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
    context.forEach(Op::Intrinsic, [&](const Instance& instance, Index index,
                                       const Instruction& instruction) {
        if (!instruction.hasRole(role) || !instance.flow(index).variesWithin(Scope::Quad))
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
        // Another call site may still deserve the full level.
        if (!context.isFirstVisit(isRepaired ? static_cast<const void*>(&written->range) : written))
            return;
        std::string message =
            fmt::format("`{}` {} where part of the quad may be inactive", instruction.source->intrinsic->name,
                        role == Role::Derivative ? "runs" : "takes its gradient");
        if (isRepaired)
            message += "; FXC repairs this by flattening or unrolling, but DXC does not";
        Report& report = context.report(*instruction.source, std::move(message));
        report.explain(analysis::explainFlow(instance, index, Scope::Quad));
        if (isRepaired)
            report.atMost(Level::Note);
        describe(instance, index, report);
        if (std::optional<std::string> advice = flatInputAdvice(instance, index))
            report.help(std::move(*advice));
    });
}

} // namespace clippy::rules
