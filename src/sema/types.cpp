#include "sema/types.hpp"

#include "sema/program.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::sema {
namespace {

constexpr std::size_t scalarKinds = static_cast<std::size_t>(ScalarKind::Double) + 1;
constexpr std::uint32_t widest = 4;

constexpr Type plain(Type::Kind kind, std::uint32_t slots) {
    Type type;
    type.kind = kind;
    type.slots = type.components = slots;
    return type;
}

constexpr Type numeric(Type::Kind kind, ScalarKind scalar, std::uint32_t rows, std::uint32_t columns) {
    Type type = plain(kind, rows * columns);
    type.scalar = scalar;
    type.rows = rows;
    type.columns = columns;
    return type;
}

struct NumericTypes {
    Type scalar;
    std::array<Type, widest> vectors;
    std::array<std::array<Type, widest>, widest> matrices;
};

constexpr std::array<NumericTypes, scalarKinds> numericTypes = [] {
    std::array<NumericTypes, scalarKinds> all{};
    for (std::size_t index = 0; index < scalarKinds; ++index) {
        const auto kind = static_cast<ScalarKind>(index);
        all[index].scalar = numeric(Type::Kind::Scalar, kind, 1, 1);
        for (std::uint32_t columns = 1; columns <= widest; ++columns) {
            all[index].vectors[columns - 1] = numeric(Type::Kind::Vector, kind, 1, columns);
            for (std::uint32_t rows = 1; rows <= widest; ++rows)
                all[index].matrices[rows - 1][columns - 1] = numeric(Type::Kind::Matrix, kind, rows, columns);
        }
    }
    return all;
}();

constexpr Type unknown = plain(Type::Kind::Unknown, 1);
constexpr Type nothing = plain(Type::Kind::Void, 0);
constexpr Type string = plain(Type::Kind::String, 1);

} // namespace

const Type* unknownType() {
    return &unknown;
}
const Type* voidType() {
    return &nothing;
}
const Type* stringType() {
    return &string;
}

const Type* scalarType(ScalarKind kind) {
    return &numericTypes[static_cast<std::size_t>(kind)].scalar;
}

const Type* matrixType(ScalarKind kind, std::uint32_t rows, std::uint32_t columns) {
    if (rows - 1 >= widest || columns - 1 >= widest)
        return &unknown;
    return &numericTypes[static_cast<std::size_t>(kind)].matrices[rows - 1][columns - 1];
}

const Type* TypeTable::vector(ScalarKind kind, std::uint32_t size) {
    constexpr std::uint32_t longestVector = 1024;
    if (size - 1 < widest)
        return &numericTypes[static_cast<std::size_t>(kind)].vectors[size - 1];
    return size - 1 < longestVector ? intern(numeric(Type::Kind::Vector, kind, 1, size)) : &unknown;
}

const Type* TypeTable::withScalar(const Type* shape, ScalarKind kind) {
    switch (shape->kind) {
    case Type::Kind::Scalar: return scalarType(kind);
    case Type::Kind::Vector: return vector(kind, shape->columns);
    case Type::Kind::Matrix: return matrixType(kind, shape->rows, shape->columns);
    default: return &unknown;
    }
}

const Type* TypeTable::array(const Type* element, std::uint32_t length) {
    constexpr std::uint64_t mostSplitSlots = 64;
    Type type = plain(Type::Kind::Array, element->slots);
    type.element = element;
    type.length = length;
    type.depth = element->depth + 1;
    if (length != 0 && std::uint64_t{length} * element->slots <= mostSplitSlots)
        type.slots *= length;
    type.components = static_cast<std::uint32_t>(
        std::min<std::uint64_t>(std::uint64_t{length} * element->components, UINT32_MAX));
    return intern(type);
}

const Type* TypeTable::object(const ObjectInfo* info, const Type* element,
                              std::array<std::int64_t, 2> arguments, bool normalized) {
    Type type = plain(Type::Kind::Object, 1);
    type.scalar = ScalarKind::Uint;
    type.object = info;
    type.element = element;
    type.depth = element->depth + 1;
    type.arguments = arguments;
    type.normalized = normalized;
    return intern(type);
}

const Type* TypeTable::intern(const Type& type) {
    const Key key = {
        reinterpret_cast<std::uintptr_t>(type.element), reinterpret_cast<std::uintptr_t>(type.object),
        std::uint64_t{type.length} << 32U | type.columns << 8U | static_cast<unsigned>(type.scalar) << 1U |
            (type.normalized ? 1U : 0U),
        static_cast<std::uint64_t>(type.arguments[0]), static_cast<std::uint64_t>(type.arguments[1])};
    const Type*& known = types_[key];
    if (!known)
        known = arena_.make(type);
    return known;
}

std::string typeName(const Type& type) {
    if (type.record)
        return type.record->name ? std::string(type.record->name.text()) : "struct";
    switch (type.kind) {
    case Type::Kind::Void: return "void";
    case Type::Kind::String: return "string";
    case Type::Kind::Scalar: return std::string(kindName(type.scalar));
    case Type::Kind::Vector:
        return type.columns > widest ? fmt::format("vector<{}, {}>", kindName(type.scalar), type.columns)
                                     : fmt::format("{}{}", kindName(type.scalar), type.columns);
    case Type::Kind::Matrix: return fmt::format("{}{}x{}", kindName(type.scalar), type.rows, type.columns);
    case Type::Kind::Array: {
        std::string name = typeName(type.withoutArrays());
        for (const Type* level = &type; level->is(Type::Kind::Array); level = level->element)
            name += level->length != 0 ? fmt::format("[{}]", level->length) : "[]";
        return name;
    }
    case Type::Kind::Object:
        return type.element->is(Type::Kind::Void)
                   ? std::string(type.object->name)
                   : fmt::format("{}<{}>", type.object->name, typeName(*type.element));
    default: return "?";
    }
}

ScalarKind slotKind(const Type& type, std::uint32_t slot) {
    if (type.is(Type::Kind::Array))
        return slotKind(*type.element, slot % std::max(type.element->slots, 1U));
    if (!type.is(Type::Kind::Struct) || slot >= type.slots)
        return type.scalar;
    const List<Variable> fields = type.record->fields;
    const Variable& field =
        **(std::partition_point(fields.begin(), fields.end(),
                                [&](const Variable* next) { return next->slot <= slot; }) -
           1);
    return slotKind(*field.type, slot - field.slot);
}

} // namespace clippy::sema
