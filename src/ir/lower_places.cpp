#include "ir/lowerer.hpp"

#include <algorithm>

namespace clippy::ir {
namespace {

using Kind = Expr::Kind;
using sema::Family;
using sema::Storage;

Space spaceOf(const sema::Type& object) {
    if (!object.object)
        return Space::Undeclared;
    if (object.is(Family::ConstantBuffer))
        return Space::Constant;
    if (!object.object->isResource())
        return Space::Record;
    return object.object->has(sema::ObjectInfo::Trait::Writable) ? Space::Uav : Space::ReadOnly;
}

/// Whether indexing it picks another object, as in an array, and not an element in memory.
bool isObjectArray(const sema::Type& type) {
    return type.is(Family::ResourceHeap) || type.is(Family::SamplerHeap) || type.is(Family::NodeOutputArray);
}

constexpr std::uint32_t noSlot = UINT32_MAX;

/// Where a local or a field of one starts among its function's slots; `noSlot` for anything else.
std::uint32_t slotInFrame(const Expr& expr) {
    std::uint32_t slot = 0;
    const Expr* part = &expr;
    for (; part->is(Kind::Field) && !part->operands[0]->type->isUnknown(); part = part->operands[0])
        slot += part->variable->slot;
    return part->is(Kind::Variable) && part->variable->storage <= Storage::Parameter &&
                   !part->variable->isConstant()
               ? slot + part->variable->slot
               : noSlot;
}

} // namespace

void Lowerer::pushPlace(const Expr& expr) {
    // Most reads are of a local, or of its fields or components.
    const bool isSwizzle = expr.is(Kind::Swizzle) && !expr.operands[0]->type->isUnknown();
    if (const std::uint32_t first = slotInFrame(isSwizzle ? *expr.operands[0] : expr);
        first != noSlot && frame_ && frame_->aliases.empty()) {
        for (std::uint32_t at = 0; at < expr.type->slots; ++at) {
            const std::uint32_t slot = frame_->firstSlot + first + (isSwizzle ? expr.swizzle[at % 4] : at);
            stack_.push_back(slot < build_.slotCount() ? build_.read(slot) : Value());
        }
        return;
    }
    const std::uint32_t slots = build_.slotCount();
    load(placeOf(expr), &expr);
    build_.release(slots);
}

std::optional<std::uint32_t> Lowerer::slotOf(const sema::Variable* variable) const {
    if (variable && variable->storage == Storage::Static) {
        const auto found = plan_.staticSlots.find(variable);
        return found == plan_.staticSlots.end() ? std::nullopt : std::optional(found->second);
    }
    if (!frame_ || (variable && variable->storage > Storage::Parameter))
        return std::nullopt;
    return frame_->firstSlot + (variable ? variable->slot : 0);
}

Lowerer::Place Lowerer::placeOf(const sema::Variable& variable, const Expr& source) {
    if (frame_)
        for (const auto& [parameter, memory] : frame_->aliases)
            if (parameter == &variable)
                return memory;
    Place place;
    place.access.root = &variable;
    place.access.type = source.type;
    if (const std::optional<std::uint32_t> slot = variable.isConstant() ? std::nullopt : slotOf(&variable)) {
        place.access.offset = *slot;
        return place;
    }
    place.inMemory = true;
    place.access.space = variable.isConstant()                      ? Space::Table
                         : variable.storage == Storage::Uniform     ? Space::Constant
                         : variable.storage == Storage::GroupShared ? Space::GroupShared
                                                                    : Space::Undeclared;
    return place;
}

Lowerer::Place Lowerer::temporary(const Expr& expr) {
    const std::size_t base = stack_.size();
    push(expr);
    Place place;
    place.access.type = expr.type;
    place.access.offset = build_.allocate(expr.type->slots);
    for (std::uint32_t slot = 0; slot < expr.type->slots; ++slot)
        build_.write(place.access.offset + slot, stack_[base + slot]);
    stack_.resize(base);
    return place;
}

Lowerer::Place Lowerer::placeOf(const Expr& expr) {
    switch (expr.kind) {
    case Kind::Variable: return placeOf(*expr.variable, expr);
    case Kind::This: {
        Place place;
        place.access.type = expr.type;
        place.access.offset = frame_->firstSlot;
        return place;
    }
    case Kind::Contents: return elementOf(*expr.operands[0], {}, expr);
    case Kind::Intrinsic:
        return expr.intrinsic->role() == Role::Reference
                   ? elementOf(*expr.operands[0], expr.arguments(), expr)
                   : temporary(expr);
    case Kind::Convert: {
        // A cast to a base struct, or to the same type, still names the object.
        const Type& from = *expr.operands[0]->type;
        const sema::Record* base = from.record;
        while (base && base->type != expr.type)
            base = base->base;
        if (&from != expr.type && !base)
            return temporary(expr);
        break;
    }
    case Kind::Index:
        if (const Type& base = *expr.operands[0]->type; base.object && !isObjectArray(base))
            return elementOf(*expr.operands[0], expr.operands.subspan(1), expr);
        break;
    case Kind::Field:
    case Kind::Swizzle: break;
    default: return temporary(expr);
    }
    ++depth_;
    Place place = placeOf(*expr.operands[0]);
    --depth_;
    narrow(place, expr);
    return place;
}

void Lowerer::narrow(Place& place, const Expr& part) {
    Access& access = place.access;
    if (part.is(Kind::Index)) {
        subscript(place, part);
    } else if (access.type->isUnknown()) {
        place.isVague = true;
    } else if (part.is(Kind::Field)) {
        access.offset += place.inMemory ? part.variable->component : part.variable->slot;
    } else if (part.is(Kind::Swizzle)) {
        const std::array<std::uint8_t, 4> before = access.swizzle;
        for (std::size_t at = 0; at < 4; ++at)
            access.swizzle[at] = access.isSwizzled ? before[part.swizzle[at] % 4U] : part.swizzle[at];
        access.isSwizzled = true;
    }
    access.type = part.type;
}

void Lowerer::subscript(Place& place, const Expr& index) {
    Access& access = place.access;
    const Type& container = *access.type;
    const std::size_t base = stack_.size();
    push(*index.operands[1]);
    if (container.isUnknown() || !(container.isNumeric() || container.is(Type::Kind::Array))) {
        for (const Value value : top(base))
            place.steps.push_back({value, {.source = &index}, true});
        place.isVague = place.isVague || !place.inMemory;
        return stack_.resize(base);
    }
    const Value value = stack_.size() > base ? stack_[base] : Value();
    stack_.resize(base);
    const bool isArray = container.is(Type::Kind::Array);
    const std::uint32_t length = isArray                            ? container.length
                                 : container.is(Type::Kind::Matrix) ? container.rows
                                                                    : container.columns;
    const std::optional<std::int64_t> known = body_.integer(value);
    const bool isInRange = known && *known >= 0 && *known < length;
    if (isArray && !isInRange)
        build_.make(Op::Subscript, ScalarKind::Bool, &index, {value}, length);

    const std::uint32_t stride = place.inMemory ? index.type->components : index.type->slots;
    if (access.isSwizzled && isInRange) {
        access.swizzle[0] = access.swizzle[static_cast<std::size_t>(*known) % 4];
    } else if (access.isSwizzled) {
        // The subscript may pick any of the swizzle's components, so the first stands for them.
        place.steps.push_back({value, {.source = &index}, true});
    } else if (!place.inMemory && isArray && !container.isSplit()) {
        place.steps.push_back({value, {.length = length, .source = &index}, true});
    } else if (isInRange && (!place.inMemory || !isArray)) {
        access.offset += static_cast<std::uint32_t>(*known) * stride;
    } else {
        place.steps.push_back({value, {.stride = stride, .length = length, .source = &index}, false});
    }
}

Lowerer::Place Lowerer::elementOf(const Expr& object, sema::List<Expr> coordinates, const Expr& source) {
    Place place;
    place.inMemory = true;
    place.access.space = spaceOf(*object.type);
    place.access.resource = object.type;
    place.access.type = source.type;
    if (object.is(Kind::Variable) && object.variable->storage == Storage::Undeclared) {
        place.access.root = object.variable;
    } else {
        place.handle = scalarOf(object);
        place.access.root = body_.resourceOf(place.handle);
    }
    const std::size_t base = stack_.size();
    for (const Expr* coordinate : coordinates)
        push(*coordinate);
    for (const Value value : top(base))
        place.steps.push_back({value, {.source = &source}, false});
    stack_.resize(base);
    return place;
}

Index Lowerer::emitAccess(Op op, const Place& place, Values stored, const Expr* source) {
    Access& access = body_.accesses.emplace_back(place.access);
    access.firstStep = static_cast<std::uint32_t>(body_.steps.size());
    access.stepCount = static_cast<std::uint32_t>(place.steps.size());
    scratch_.assign(1, place.handle);
    for (const PlaceStep& step : place.steps) {
        body_.steps.push_back(step.step);
        scratch_.push_back(step.index);
    }
    scratch_.insert(scratch_.end(), stored.begin(), stored.end());
    return build_.emit(op, access.type->scalar, source, scratch_,
                       static_cast<std::uint32_t>(body_.accesses.size() - 1));
}

bool Lowerer::loadFromTable(const Place& place) {
    const Access& access = place.access;
    std::uint64_t offset = 0;
    for (const PlaceStep& step : place.steps) {
        const std::optional<std::int64_t> index = body_.integer(step.index);
        if (!index || *index < 0 || *index >= step.step.length)
            return false;
        offset += static_cast<std::uint64_t>(*index) * step.step.stride;
    }
    if (access.type->slots != access.type->components)
        return false;
    const std::span<const Scalar> table = access.root->value;
    for (std::uint32_t slot = 0; slot < access.type->slots; ++slot)
        stack_.push_back(build_.constant(table[static_cast<std::size_t>(
            std::min<std::uint64_t>(offset + access.offsetOf(slot), table.size() - 1))]));
    return true;
}

void Lowerer::load(const Place& place, const Expr* source) {
    const Access& access = place.access;
    const std::uint32_t count = access.type->slots;
    if (!place.inMemory) {
        for (std::uint32_t slot = 0; slot < count; ++slot)
            stack_.push_back(pick(place, 0, access.offsetOf(slot)));
        return;
    }
    if (count == 0 || (access.space == Space::Table && loadFromTable(place)))
        return;
    const bool isHandle = access.space == Space::Constant && access.type->object && !access.resource;
    const Index loaded = emitAccess(isHandle ? Op::Handle : Op::Load, place, {}, source);
    for (std::uint32_t slot = 0; slot < count; ++slot)
        stack_.emplace_back(loaded, slot);
}

Value Lowerer::pick(const Place& place, std::size_t step, std::uint32_t slot) {
    if (step == place.steps.size())
        return slot < build_.slotCount() ? build_.read(slot) : Value();
    const PlaceStep& next = place.steps[step];
    std::vector<Value> operands = {next.index};
    for (std::uint32_t element = 0; element < (next.isCollapsed ? 1 : next.step.length); ++element)
        operands.push_back(pick(place, step + 1, slot + element * next.step.stride));
    return Value(build_.emit(Op::Pick, body_.kindOf(operands.back()), next.step.source, operands,
                             next.isCollapsed ? anyElement : 0));
}

void Lowerer::store(const Place& place, std::size_t base, const Expr* source) {
    const Access& access = place.access;
    if (place.inMemory) {
        if (access.type->slots != 0)
            emitAccess(Op::Store, place, top(base), source);
        return;
    }
    // Which part of an unknown type was written can't be told, so nothing is known of the whole any more.
    if (place.isVague) {
        if (access.offset < build_.slotCount())
            build_.write(access.offset, build_.make(Op::Unknown, ScalarKind::Float, source, {}));
        return;
    }
    std::vector<std::uint32_t> elements;
    for (std::uint32_t slot = 0; slot < access.type->slots && base + slot < stack_.size(); ++slot) {
        if (!place.steps.empty())
            insert(place, elements, access.offsetOf(slot), stack_[base + slot]);
        else if (access.offsetOf(slot) < build_.slotCount())
            build_.write(access.offsetOf(slot), stack_[base + slot]);
    }
}

/// `elements` holds the element chosen at each step so far.
void Lowerer::insert(const Place& place, std::vector<std::uint32_t>& elements, std::uint32_t slot,
                     Value value) {
    if (elements.size() < place.steps.size()) {
        const PlaceStep& next = place.steps[elements.size()];
        for (std::uint32_t element = 0; element < (next.isCollapsed ? 1 : next.step.length); ++element) {
            elements.push_back(next.isCollapsed ? anyElement : element);
            insert(place, elements, slot + element * next.step.stride, value);
            elements.pop_back();
        }
        return;
    }
    if (slot >= build_.slotCount())
        return;
    const Value old = build_.read(slot);
    for (std::size_t step = elements.size(); step-- > 0 && value != old;)
        value = build_.make(Op::Insert, body_.kindOf(value), place.steps[step].step.source,
                            {place.steps[step].index, value, old}, elements[step]);
    build_.write(slot, value);
}

} // namespace clippy::ir
