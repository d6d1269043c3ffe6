#include "ir/lowerer.hpp"
#include "support/scoped.hpp"

#include <algorithm>
#include <numeric>

namespace clippy::ir {
namespace {

/// The parameter that operand `at` of a call is for; null for the receiver.
const sema::Variable* parameterAt(const Expr& call, std::size_t at) {
    if (call.hasReceiver && at-- == 0)
        return nullptr;
    return call.function->parameters[at];
}

void appendRun(std::vector<std::uint32_t>& slots, std::uint32_t first, std::uint32_t count) {
    slots.resize(slots.size() + count);
    std::iota(slots.end() - count, slots.end(), first);
}

std::uint32_t argumentSlots(const sema::Function& function) {
    if (!function.parameters.empty())
        return function.parameters.back()->slot + function.parameters.back()->type->slots;
    return function.receiver ? function.receiver->slots : 0;
}

} // namespace

Lowerer::Frame Lowerer::makeFrame(const sema::Function& function) {
    Frame frame;
    frame.function = &function;
    frame.caller = frame_;
    frame.resultSlot = build_.allocate(function.result.type->slots);
    frame.firstSlot = build_.allocate(function.slots);
    return frame;
}

void Lowerer::runBody(Frame& frame) {
    const ScopedValue current(frame_, &frame);
    for (const sema::Variable* parameter : frame.function->parameters)
        if (!parameter->isInput() && parameter->type->slots != 0 &&
            !build_.read(frame.firstSlot + parameter->slot).isDefined() &&
            std::ranges::none_of(frame.aliases, [&](const auto& alias) { return alias.first == parameter; }))
            nameBlanks(*parameter, frame.firstSlot + parameter->slot);
    frame.exit = build_.beginBlock();
    // What a function does to its copies of the arguments ends with it.
    for (const sema::Variable* parameter : frame.function->parameters)
        if (!parameter->isOutput())
            build_.confine(frame.firstSlot + parameter->slot, parameter->type->slots);
    lowerStatement(frame.function->body);
    build_.endBlock();
    // After a loop that never ends, the caller is still lowered.
    build_.resume();
}

void Lowerer::pushCall(const Expr& call) {
    // Deeper calls get a body of their own, which bounds the stack that lowering needs.
    constexpr int deepestInlined = 160;
    const sema::Function& function = *call.function;
    bool recurses = false;
    for (const Frame* frame = frame_; frame; frame = frame->caller)
        recurses = recurses || frame->function == &function;
    if (!function.body || recurses || !plan_.summaries[function].isKnown)
        return pushUnresolved(call, function.result.type->is(Type::Kind::Void));

    Frame frame = makeFrame(function);
    std::vector<std::optional<Place>> places;
    bindArguments(call, frame, places);
    if (plan_.options.skipsCalls) {
        build_.emit(Op::Opaque, ScalarKind::Bool, &call, {});
        for (const std::uint32_t slot : outputSlots(frame))
            build_.write(slot, build_.make(Op::Unknown, ScalarKind::Float, &call, {}));
    } else if (frame.aliases.empty() &&
               (depth_ > deepestInlined || (!plan_.outlined.empty() && plan_.outlined.contains(&function)))) {
        callOutlined(call, frame);
    } else {
        // A parameter that names memory can't be passed to a body of its own.
        if (depth_ > 2 * deepestInlined)
            throw TooComplex("its calls nest too deeply");
        const ScopedValue site(build_.site, static_cast<std::uint32_t>(body_.sites.size()));
        body_.sites.push_back({&function, &call, frame_ ? frame_->site : 0});
        frame.site = build_.site;
        runBody(frame);
    }
    copyBack(call, frame, places);
    for (std::uint32_t slot = 0; slot < function.result.type->slots; ++slot)
        stack_.push_back(build_.read(frame.resultSlot + slot));
    build_.release(frame.resultSlot);
}

void Lowerer::bindArguments(const Expr& call, Frame& frame, std::vector<std::optional<Place>>& places) {
    const std::size_t base = stack_.size();
    const std::vector<Write>& writes = plan_.summaries[*frame.function].outerWrites;
    const bool changesReceiver = !writes.empty() && !writes.front().variable;
    for (std::size_t at = 0; at < call.operands.size(); ++at) {
        const Expr& argument = *call.operands[at];
        const sema::Variable* parameter = parameterAt(call, at);
        const Type& type = parameter ? *parameter->type : *frame.function->receiver;
        if (parameter ? !parameter->isOutput() && !parameter->has(Modifier::GroupShared) : !changesReceiver) {
            push(argument);
        } else {
            Place place = placeOf(argument);
            const bool byReference =
                place.inMemory && parameter && parameter->type == argument.type &&
                (parameter->has(Modifier::GroupShared) || place.access.space == Space::MeshOutput);
            if (byReference) {
                frame.aliases.emplace_back(parameter, std::move(place));
                continue;
            }
            place.access.isArgumentCopy = true;
            if (!parameter || parameter->isInput())
                load(place, &argument);
            places.resize(call.operands.size());
            places[at] = std::move(place);
            if (stack_.size() == base)
                continue;
        }
        // A receiver may be of a derived struct, whose base comes first.
        if (parameter)
            convertTop(base, *argument.type, type, &argument);
        const std::uint32_t first = frame.firstSlot + (parameter ? parameter->slot : 0);
        for (std::uint32_t slot = 0; slot < type.slots && base + slot < stack_.size(); ++slot)
            build_.write(first + slot, stack_[base + slot]);
        stack_.resize(base);
    }
}

void Lowerer::copyBack(const Expr& call, const Frame& frame, std::vector<std::optional<Place>>& places) {
    const std::size_t base = stack_.size();
    for (std::size_t at = 0; at < places.size(); ++at) {
        std::optional<Place>& place = places[at];
        if (!place || (place->inMemory && place->access.space <= Space::ReadOnly))
            continue;
        const sema::Variable* parameter = parameterAt(call, at);
        const Type& type = parameter ? *parameter->type : *frame.function->receiver;
        for (std::uint32_t slot = 0; slot < type.slots; ++slot)
            stack_.push_back(build_.read(frame.firstSlot + (parameter ? parameter->slot : 0) + slot));
        // A copy that nothing changed is not written back.
        const auto isAsLoaded = [&, slot = 0U](Value value) mutable {
            value = body_.resolve(value);
            return body_[value].is(Op::Load) && body_[value].source == call.operands[at] &&
                   value.component() == slot++;
        };
        if (place->inMemory &&
            std::all_of(stack_.begin() + static_cast<std::ptrdiff_t>(base), stack_.end(), isAsLoaded)) {
            stack_.resize(base);
            continue;
        }
        if (type.is(Type::Kind::Struct) && type.slots <= place->access.type->slots)
            place->access.type = &type;
        else
            convertTop(base, type, *place->access.type, call.operands[at]);
        store(*place, base, call.operands[at]);
        stack_.resize(base);
    }
}

std::vector<std::uint32_t> Lowerer::inputSlots(const Frame& frame) const {
    std::vector<std::uint32_t> slots;
    appendRun(slots, frame.firstSlot, argumentSlots(*frame.function));
    appendRun(slots, 0, plan_.staticSlotCount);
    return slots;
}

std::vector<std::uint32_t> Lowerer::outputSlots(const Frame& frame) const {
    std::vector<std::uint32_t> slots;
    appendRun(slots, frame.resultSlot, frame.function->result.type->slots);
    for (const Write& write : plan_.summaries[*frame.function].outerWrites) {
        const bool isStatic = write.variable && write.variable->storage == sema::Storage::Static;
        const std::uint32_t first = isStatic ? plan_.staticSlots.at(write.variable)
                                             : frame.firstSlot + (write.variable ? write.variable->slot : 0);
        appendRun(slots, first + write.first, write.count);
    }
    return slots;
}

void Lowerer::callOutlined(const Expr& call, const Frame& frame) {
    std::vector<Value> arguments;
    for (const std::uint32_t slot : inputSlots(frame))
        arguments.push_back(build_.read(slot));
    const Value made(
        build_.emit(Op::Call, ScalarKind::Bool, &call, arguments, variantFor(*frame.function, arguments)));
    std::uint32_t result = 0;
    for (const std::uint32_t slot : outputSlots(frame)) {
        const bool isResult = result < call.type->slots;
        build_.write(
            slot, build_.make(Op::Result,
                              isResult ? sema::slotKind(*call.type, result) : body_.kindOf(build_.read(slot)),
                              &call, {made}, result));
        ++result;
    }
}

/// A function gets a body for each of its first few sets of constant arguments, which prune its branches.
std::uint32_t Lowerer::variantFor(const sema::Function& function, Values arguments) {
    constexpr std::size_t mostVariants = 4;
    std::vector<std::optional<Scalar>> known;
    for (const Value argument : arguments)
        known.push_back(body_.constant(argument));
    std::vector<std::uint32_t>& existing = plan_.variantsOf[&function];
    for (const bool general : {false, true}) {
        if (general && existing.size() < mostVariants)
            break;
        if (general)
            known.clear();
        for (const std::uint32_t body : existing)
            if (plan_.variants[body - 1].arguments == known)
                return body;
    }
    plan_.variants.push_back({&function, std::move(known)});
    return existing.emplace_back(static_cast<std::uint32_t>(plan_.variants.size()));
}

} // namespace clippy::ir
