#include "ir/lowerer.hpp"

#include <algorithm>

namespace clippy::ir {
namespace {

void collectStatics(ModulePlan& plan, Summaries& summaries) {
    std::vector<const sema::Variable*>& statics = plan.statics;
    const auto add = [&](const sema::Variable* variable) {
        if (plan.staticSlots.emplace(variable, 0).second)
            statics.push_back(variable);
    };
    const auto addFunctions = [&](std::span<const sema::Function* const> functions) {
        summaries.prepare(functions);
        for (const sema::Function* function : functions)
            std::ranges::for_each(summaries[*function].statics, add);
    };
    addFunctions(plan.entry.reached);
    // An initializer may name more statics, and call functions that do.
    std::vector<const Expr*> pending(plan.entry.uniformArguments.begin(), plan.entry.uniformArguments.end());
    for (std::size_t next = 0; next < statics.size() || !pending.empty();) {
        if (pending.empty()) {
            if (const Expr* initializer = statics[next++]->initializer)
                pending.push_back(initializer);
            continue;
        }
        const Expr& expr = *pending.back();
        pending.pop_back();
        pending.insert(pending.end(), expr.operands.begin(), expr.operands.end());
        if (expr.is(Expr::Kind::Variable) && isTrackedStatic(*expr.variable))
            add(expr.variable);
        if (expr.is(Expr::Kind::Call))
            addFunctions(sema::reachedFrom({&expr.function, 1}));
    }
    std::sort(statics.begin(), statics.end(),
              [](const sema::Variable* a, const sema::Variable* b) { return a->slot < b->slot; });
    for (const sema::Variable* variable : statics) {
        plan.staticSlots[variable] = plan.staticSlotCount;
        plan.staticSlotCount += variable->type->slots;
    }
}

/// The size of the entry point once inlined, with each shared function above `largest` left as a call.
std::uint64_t planInlining(ModulePlan& plan, std::uint64_t largest) {
    std::unordered_map<const sema::Function*, std::uint64_t> sizes;
    std::unordered_map<const sema::Function*, int> callers;
    if (largest != UINT64_MAX)
        for (const sema::Function* function : plan.entry.reached)
            for (const Expr* call : function->calls)
                ++callers[call->function];
    std::uint64_t size = 0;
    for (const sema::Function* function : plan.entry.reached) {
        size = function->expressions.size() + 1;
        for (const Expr* call : function->calls)
            size = std::min<std::uint64_t>(size + sizes[call->function], UINT32_MAX);
        const bool staysCall = size > largest && callers[function] > 1;
        if (staysCall)
            plan.outlined.insert(function);
        sizes[function] = staysCall ? 1 : size;
    }
    return size;
}

ThreadId threadIdOf(const sema::SignatureElement& element) {
    if (element.hasSemantic("SV_DispatchThreadID"))
        return ThreadId::Dispatch;
    if (element.hasSemantic("SV_GroupThreadID"))
        return ThreadId::InGroup;
    if (element.hasSemantic("SV_GroupID"))
        return ThreadId::Group;
    return element.hasSemantic("SV_GroupIndex") ? ThreadId::GroupIndex : ThreadId::None;
}

} // namespace

void Lowerer::lowerEntry() {
    const sema::Function& function = *plan_.entry.function;
    body_.sites.push_back({&function, nullptr, 0});
    initializeStatics();
    Frame frame = makeFrame(function);
    bindEntryParameters(frame);
    runBody(frame);
    pushOutputs(frame);
}

void Lowerer::lowerVariant(const ModulePlan::Variant& variant) {
    body_.sites.push_back({variant.function, nullptr, 0});
    build_.allocate(plan_.staticSlotCount);
    Frame frame = makeFrame(*variant.function);
    std::uint32_t argument = 0;
    for (const std::uint32_t slot : inputSlots(frame)) {
        const std::optional<Scalar> known =
            argument < variant.arguments.size() ? variant.arguments[argument] : std::nullopt;
        build_.write(slot, known ? build_.constant(*known)
                                 : build_.make(Op::Parameter, ScalarKind::Float, nullptr, {}, argument));
        ++argument;
    }
    runBody(frame);
    pushOutputs(frame);
}

void Lowerer::pushOutputs(const Frame& frame) {
    const auto pushAll = [&](const sema::Variable& variable, std::uint32_t first) {
        for (std::uint32_t slot = 0; slot < variable.type->slots; ++slot)
            stack_.push_back(build_.read(first + slot));
    };
    if (plan_.options.namesBlanks && frame.function == plan_.entry.function) {
        pushAll(frame.function->result, frame.resultSlot);
        for (const sema::Variable* parameter : frame.function->parameters)
            if (parameter->isOutput() && std::ranges::none_of(frame.aliases, [&](const auto& alias) {
                    return alias.first == parameter;
                }))
                pushAll(*parameter, frame.firstSlot + parameter->slot);
    } else {
        for (const std::uint32_t slot : outputSlots(frame))
            if (slot >= plan_.staticSlotCount || frame.function != plan_.entry.function)
                stack_.push_back(build_.read(slot));
    }
    build_.emit(Op::Output, ScalarKind::Bool, nullptr, stack_);
}

void Lowerer::nameBlanks(const sema::Variable& variable, std::uint32_t first) {
    for (std::uint32_t slot = 0; plan_.options.namesBlanks && slot < variable.type->slots; ++slot) {
        const Value blank = build_.make(Op::Unknown, sema::slotKind(*variable.type, slot), nullptr, {});
        body_.blanks.push_back({.index = blank.index(), .variable = &variable, .slot = slot});
        build_.write(first + slot, blank);
    }
}

void Lowerer::initializeStatics() {
    build_.allocate(plan_.staticSlotCount);
    for (const sema::Variable* variable : plan_.statics) {
        const Type& type = *variable->type;
        // With no known caller, only a constant's value is known.
        if (plan_.entry.stage == Stage::Library && !variable->has(Modifier::Const)) {
            pushUnknown(type, nullptr);
        } else if (variable->initializer) {
            push(*variable->initializer);
            convertTop(0, *variable->initializer->type, type, variable->initializer);
        } else {
            for (std::uint32_t slot = 0; slot < type.slots; ++slot)
                stack_.push_back(build_.constant(Scalar::ofInteger(sema::slotKind(type, slot), 0)));
        }
        for (std::uint32_t slot = 0; slot < type.slots; ++slot)
            build_.write(plan_.staticSlots[variable] + slot, stack_[slot]);
        stack_.clear();
    }
}

void Lowerer::bindEntryParameters(Frame& frame) {
    const sema::EntryPoint& entry = plan_.entry;
    const std::vector<sema::SignatureElement> signature = sema::signatureOf(*frame.function);
    const Value unknown = build_.make(Op::Unknown, ScalarKind::Float, nullptr, {});
    const auto fill = [&](std::uint32_t first, const Type& type) {
        for (std::uint32_t slot = 0; slot < type.slots; ++slot)
            build_.write(first + slot, slot < stack_.size() ? stack_[slot] : unknown);
        stack_.clear();
    };
    if (frame.function->receiver)
        fill(frame.firstSlot, *frame.function->receiver);
    std::size_t nextUniform = 0;
    for (const sema::Variable* parameter : frame.function->parameters) {
        const std::uint32_t slot = frame.firstSlot + parameter->slot;
        Place memory;
        memory.inMemory = true;
        memory.access.root = parameter;
        memory.access.type = parameter->type;
        if (entry.stage == Stage::Library) {
            // Each gets a value of its own, so that no two are taken for equal.
            for (std::uint32_t at = 0; at < parameter->type->slots; ++at)
                stack_.push_back(build_.make(Op::Unknown, sema::slotKind(*parameter->type, at), nullptr, {}));
            fill(slot, *parameter->type);
        } else if (parameter->modifiers.hasAny(
                       {Modifier::Vertices, Modifier::Indices, Modifier::Primitives, Modifier::Payload})) {
            memory.access.space = parameter->has(Modifier::Payload) ? Space::Payload : Space::MeshOutput;
            frame.aliases.emplace_back(parameter, memory);
        } else if (parameter->has(Modifier::Uniform) ||
                   (parameter->type->object && parameter->type->object->isResource())) {
            if (nextUniform < entry.uniformArguments.size()) {
                const Expr& argument = *entry.uniformArguments[nextUniform++];
                push(argument);
                convertTop(0, *argument.type, *parameter->type, &argument);
            } else {
                load(memory, nullptr);
            }
            fill(slot, *parameter->type);
        } else if (parameter->isInput()) {
            bindInputs(*parameter, signature, slot);
        }
    }
}

void Lowerer::bindInputs(const sema::Variable& parameter, std::span<const sema::SignatureElement> signature,
                         std::uint32_t slot) {
    const sema::EntryPoint& entry = plan_.entry;
    const std::uint32_t end = slot + parameter.type->slots;
    Value last;
    for (const sema::SignatureElement& element : signature) {
        if (element.root != &parameter)
            continue;
        const Type& type = *element.variable->type;
        const ThreadId id = type.isIntegral() ? threadIdOf(element) : ThreadId::None;
        for (std::uint32_t component = 0; component < type.slots && slot + element.slot + component < end;
             ++component) {
            const bool isFlat = id == ThreadId::InGroup
                                    ? component < 3 && entry.groupSize && (*entry.groupSize)[component] == 1
                                    : id == ThreadId::GroupIndex && entry.threads() == 1;
            if (isFlat) {
                last = build_.constant(Scalar::ofInteger(type.scalar, 0));
            } else if (type.isUnknown() && !element.semanticHolder) {
                last = build_.make(Op::Unknown, type.scalar, nullptr, {});
            } else {
                last = build_.make(Op::Input, sema::slotKind(type, component), nullptr, {},
                                   static_cast<std::uint32_t>(body_.inputs.size()));
                body_.inputs.push_back({element, component < 3 ? id : ThreadId::None, component});
            }
            build_.write(slot + element.slot + component, last);
        }
    }
    // The signature describes only the first element of an array of structs.
    for (; slot < end; ++slot)
        if (!build_.read(slot).isDefined())
            build_.write(slot, build_.make(Op::Mix, ScalarKind::Float, nullptr, {last}));
}

Module lower(const sema::EntryPoint& entry, Summaries& summaries, const LowerOptions& options) {
    ModulePlan plan{.entry = entry, .summaries = summaries, .options = options};
    collectStatics(plan, summaries);
    const std::uint64_t size = planInlining(plan, UINT64_MAX);
    if (size > options.inlineBudget)
        planInlining(plan, options.smallFunction);

    Module module;
    Body& body = module.bodies.emplace_back();
    if (size <= options.inlineBudget && !options.skipsCalls) {
        body.instructions.reserve(static_cast<std::size_t>(size));
        body.operandPool.reserve(static_cast<std::size_t>(2 * size));
    }
    Lowerer(plan, body).lowerEntry();
    for (std::size_t next = 0; next < plan.variants.size(); ++next)
        Lowerer(plan, module.bodies.emplace_back()).lowerVariant(plan.variants[next]);
    return module;
}

} // namespace clippy::ir
