// How Slang makes and converts values: constructors, lists, interfaces and descriptor handles.
#include "sema/checker.hpp"

#include <algorithm>

namespace clippy::sema {
namespace {

bool hasFieldInitializers(const Type& type) {
    return type.is(Type::Kind::Struct) && std::ranges::any_of(type.record->fields, [](const Variable* field) {
               return field->type->slots != 0 && (field->initializer || hasFieldInitializers(*field->type));
           });
}

} // namespace

bool Checker::isCoreStruct(const Type& type, std::string_view name) const {
    return type.is(Type::Kind::Struct) && type.record->name == name && type.record->token < slang_.firstOwn &&
           !type.record->fields.empty();
}

const Expr* Checker::makeField(const Expr* base, const Variable& field) {
    Expr* expr = make(Expr::Kind::Field, field.type, base->range, {base});
    expr->variable = &field;
    return expr;
}

/// The fields' own initializers, and for the rest zero, or else nothing that is known.
const Expr* Checker::defaultValue(const Type* type, TokenRange range, bool zeroes) {
    if (hasFieldInitializers(*type))
        return fillIn(type, range, {}, zeroes);
    if (!zeroes || type->isUnknown() || type->object || isInterface(*type))
        return make(Expr::Kind::Unresolved, type, range);
    return cast(makeConstant(Scalar::ofInteger(ScalarKind::LiteralInt, 0), range), type, range);
}

/// A struct or an array whose first members are `values`.
const Expr* Checker::fillIn(const Type* type, TokenRange range, Arguments values, bool zeroes) {
    const bool isArray = type->is(Type::Kind::Array);
    // One zero stands for the rest of an array whose elements are not told apart.
    const std::size_t count = !isArray          ? type->record->fields.size()
                              : type->isSplit() ? type->length
                                                : std::min<std::size_t>(type->length, values.size() + 1);
    for (std::size_t index = 0; index < count; ++index) {
        const Variable* field = isArray ? nullptr : type->record->fields[index];
        const Type* member = field ? field->type : type->element;
        if (index < values.size())
            values[index] = convert(values[index], member);
        else
            values.push_back(field && field->initializer ? field->initializer
                                                         : defaultValue(member, range, zeroes));
    }
    return make(Expr::Kind::Construct, type, range, List<Expr>(arena_.copy(values)));
}

/// A constructor is a method that returns `this`. Null if the type has none for these arguments.
const Expr* Checker::callConstructor(const Type* type, TokenRange range, const Arguments& arguments) {
    const syntax::NamePart name{.name = names_.intern("__init"), .token = range.first};
    const Choice choice = chooseMember(*type, name, arguments);
    if (choice.isGuess ||
        (choice.function && (choice.function->receiver != type || !choice.function->declaration->hasBody())))
        return make(Expr::Kind::Unresolved, type, range, List<Expr>(arena_.copy(arguments)));
    return choice.function
               ? makeCall(*choice.function, range, range.first, defaultValue(type, range, false), arguments)
               : nullptr;
}

/// Null where HLSL's way applies.
const Expr* Checker::constructSlang(const Type* type, TokenRange range, const Arguments& arguments) {
    if (type->isUnknown())
        return unresolvedCall(range, nullptr, arguments);
    if (arguments.size() == 1 && (arguments[0]->type == type || isInterface(*type)))
        return nullptr;
    const bool isStruct = type->is(Type::Kind::Struct);
    const bool takesStruct = std::ranges::any_of(
        arguments, [](const Expr* argument) { return argument->type->is(Type::Kind::Struct); });
    if (const Expr* call = isStruct || takesStruct ? callConstructor(type, range, arguments) : nullptr)
        return call;
    if (arguments.empty())
        return defaultValue(type, range, true);
    const std::size_t members = isStruct ? type->record->fields.size() : type->length;
    return arguments.size() <= members ? fillIn(type, range, arguments, true) : nullptr;
}

/// What a local with no initializer starts as; null if it is undefined.
const Expr* Checker::implicitInitializer(const Variable& variable) {
    const TokenRange range{variable.token, variable.token};
    if (!variable.type->is(Type::Kind::Struct) || isInterface(*variable.type))
        return nullptr;
    if (const Expr* call = callConstructor(variable.type, range, {}))
        return call;
    return hasFieldInitializers(*variable.type) ? defaultValue(variable.type, range, false) : nullptr;
}

/// Null for a vector or a matrix, whose components are taken in order as in HLSL.
const Expr* Checker::checkSlangList(const syntax::Expr& list, const Type* type) {
    const bool isArray = type->is(Type::Kind::Array);
    if (!isArray && !type->is(Type::Kind::Struct) && !type->isUnknown())
        return list.operands.empty() ? defaultValue(type, list.range, true) : nullptr;
    const auto deeper = descend(2, list.range.first);
    const bool hasConstructors =
        type->record && findIn(*recordOf(*type).members, names_.intern("__init"), UINT32_MAX);
    Arguments items;
    for (const syntax::Expr* item : list.operands) {
        const Type* member = isArray ? type->element
                             : type->record && !hasConstructors && items.size() < type->record->fields.size()
                                 ? type->record->fields[items.size()]->type
                                 : unknownType();
        items.push_back(item->kind == syntax::Expr::Kind::InitList ? checkInitializer(*item, member)
                                                                   : check(*item));
    }
    const auto isScalar = [](const Expr* item) { return item->type->is(Type::Kind::Scalar); };
    if (isArray && type->length == 0 && !items.empty()) {
        const std::uint32_t each = std::ranges::all_of(items, isScalar) ? type->element->components : 1;
        type = types_.array(type->element, static_cast<std::uint32_t>(items.size()) / std::max(each, 1U));
    }
    if (isArray && items.size() <= type->length)
        return fillIn(type, list.range, items, true);
    if (const Expr* made = isArray || (items.size() == 1 && items[0]->type == type)
                               ? nullptr
                               : constructSlang(type, list.range, items))
        return made;
    return make(Expr::Kind::Construct, type, list.range, List<Expr>(arena_.copy(items)));
}

/// Null where HLSL's way applies.
const Expr* Checker::convertSlang(const Expr* expr, const Type* type) {
    const Type& from = *expr->type;
    if (isCoreStruct(from, "DescriptorHandle") && !type->object)
        return type->isNumeric() ? convert(makeField(expr, *from.record->fields[0]), type)
                                 : make(Expr::Kind::Unresolved, type, expr->range, {expr});
    if (!type->is(Type::Kind::Struct) || from.is(Family::ConstantBuffer))
        return nullptr;
    if (isInterface(*type)) {
        const List<Variable> fields = type->record->fields;
        const auto held = std::ranges::find(fields, &from, &Variable::type);
        if (held == fields.end() || held == fields.begin())
            return make(Expr::Kind::Unresolved, type, expr->range, {expr});
        Arguments parts = {
            makeConstant(Scalar::ofInteger(ScalarKind::Uint, held - fields.begin()), expr->range)};
        for (const Variable* field : fields.subspan(1))
            parts.push_back(field == *held ? expr : cast(parts[0], field->type, expr->range));
        return make(Expr::Kind::Construct, type, expr->range, List<Expr>(arena_.copy(parts)));
    }
    if (from.isUnknown() || expr->is(Expr::Kind::Constant) || slang_.isConverting)
        return isCoreStruct(*type, "Optional") ? make(Expr::Kind::Unresolved, type, expr->range) : nullptr;
    const ScopedValue once(slang_.isConverting, true);
    return callConstructor(type, expr->range, {expr});
}

std::optional<std::uint64_t> Checker::slangConversionCost(const Type& from, const Type& to) {
    constexpr std::uint64_t wrapping = 1U << 14U;
    if (&from == &to || from.isUnknown() || to.isUnknown())
        return 0;
    if (from.is(Family::ConstantBuffer) && !to.is(Family::ConstantBuffer))
        return slangConversionCost(*from.element, to);
    if (isInterface(to))
        return conformsTo(from, to) || recordOf(from).members->isIncomplete ? std::optional(wrapping)
                                                                            : std::nullopt;
    if (isCoreStruct(from, "DescriptorHandle") && to.object)
        return wrapping;
    if (isCoreStruct(to, "Optional") && !isCoreStruct(from, "Optional"))
        return slangConversionCost(from, *to.record->fields[0]->type) ? std::optional(wrapping)
                                                                      : std::nullopt;
    // A header that two modules include declares its structs twice, and generics may have unknown arguments.
    if (from.is(Type::Kind::Struct) && to.is(Type::Kind::Struct) && from.record->name == to.record->name)
        return wrapping;
    const std::optional<std::uint64_t> cost = conversionCost(from, to);
    constexpr std::uint64_t flattening = 1U << 29U;
    if (cost && *cost < flattening)
        return cost;
    const bool constructs =
        to.is(Type::Kind::Struct) && !slang_.isConverting &&
        (from.isNumeric() || findIn(*recordOf(to).members, names_.intern("__init"), UINT32_MAX));
    return constructs || (from.object && to.object) ? std::optional(flattening) : std::nullopt;
}

/// The resource that a `DescriptorHandle` stands for, as an entry of the heap.
const Expr* Checker::openHandle(const Expr* handle, bool isMarked) {
    const Type* resource = recordOf(*handle->type).arguments[0].type;
    const TokenRange range = handle->range;
    if (!resource || !resource->object)
        return make(Expr::Kind::Unresolved, unknownType(), range, {handle});
    const Expr* index = make(Expr::Kind::Swizzle, scalarType(ScalarKind::Uint), range,
                             {makeField(handle, *handle->type->record->fields[0])});
    if (isMarked)
        index = callIntrinsic({Family::Global},
                              {.name = names_.intern("NonUniformResourceIndex"), .token = range.first}, range,
                              nullptr, {index});
    const Name name =
        names_.intern(resource->object->isSampler() ? "SamplerDescriptorHeap" : "ResourceDescriptorHeap");
    const Expr* heap =
        checkUndeclared({.kind = syntax::Expr::Kind::Name,
                         .range = range,
                         .name = {arena_.list({syntax::NamePart{.name = name, .token = range.first}})}});
    return convert(make(Expr::Kind::Index, indexedType(*heap->type), range, {heap, index}), resource);
}

} // namespace clippy::sema
