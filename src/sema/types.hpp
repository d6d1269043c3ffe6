#pragma once

#include "sema/objects.hpp"
#include "sema/scalar.hpp"
#include "support/arena.hpp"

#include <array>
#include <map>
#include <string>

namespace clippy::sema {

struct Record;

/// Types are interned, so equal types have one address.
struct Type {
    /// `Unknown` is the type of whatever did not resolve.
    enum class Kind : std::uint8_t { Unknown, Void, String, Scalar, Vector, Matrix, Array, Struct, Object };

    Kind kind = Kind::Unknown;
    ScalarKind scalar = ScalarKind::Float;
    /// For a resource, that its elements are declared `unorm` or `snorm`.
    bool normalized = false;
    /// A vector is one row.
    std::uint32_t rows = 1;
    std::uint32_t columns = 1;
    /// Of an array; 0 if unbounded or unknown.
    std::uint32_t length = 0;
    /// How many values the analysis tracks: one a component, but one element stands for all of a long
    /// array's.
    std::uint32_t slots = 1;
    /// How many scalars and objects it holds in all, up to `UINT32_MAX`.
    std::uint32_t components = 1;
    /// How many arrays and structs deep it is.
    std::uint32_t depth = 0;
    /// Of an array or an object.
    const Type* element = nullptr;
    /// A struct's declaration. An enum is a scalar that has one too.
    const Record* record = nullptr;
    const ObjectInfo* object = nullptr;
    /// An object's integer template arguments; -1 where one is not known.
    std::array<std::int64_t, 2> arguments{};

    bool is(Kind other) const { return kind == other; }
    bool is(Family family) const { return object && object->family == family; }
    bool isUnknown() const { return kind == Kind::Unknown; }
    bool isNumeric() const { return kind >= Kind::Scalar && kind <= Kind::Matrix; }
    bool isFloating() const { return isNumeric() && isFloat(scalar); }
    bool isIntegral() const { return isNumeric() && isInteger(scalar); }
    /// An array whose elements are tracked one by one.
    bool isSplit() const { return length != 0 && slots == std::uint64_t{length} * element->slots; }
    /// The type itself, or an array's innermost element.
    const Type& withoutArrays() const { return kind == Kind::Array ? element->withoutArrays() : *this; }
};

const Type* unknownType();
const Type* voidType();
const Type* stringType();
const Type* scalarType(ScalarKind kind);
const Type* matrixType(ScalarKind kind, std::uint32_t rows, std::uint32_t columns);

/// Makes the types that belong to one unit.
class TypeTable {
public:
    explicit TypeTable(Arena& arena) : arena_(arena) {}

    const Type* vector(ScalarKind kind, std::uint32_t size);
    /// A scalar for one component, else a vector.
    const Type* scalarOrVector(ScalarKind kind, std::uint32_t size) {
        return size == 1 ? scalarType(kind) : vector(kind, size);
    }
    const Type* withScalar(const Type* shape, ScalarKind kind);
    const Type* array(const Type* element, std::uint32_t length);
    const Type* object(const ObjectInfo* info, const Type* element,
                       std::array<std::int64_t, 2> arguments = {}, bool normalized = false);

private:
    using Key = std::array<std::uint64_t, 5>;
    const Type* intern(const Type& type);

    Arena& arena_;
    std::map<Key, const Type*> types_;
};

/// As HLSL spells it.
std::string typeName(const Type& type);

/// The scalar kind of one slot. An object counts as `uint`.
ScalarKind slotKind(const Type& type, std::uint32_t slot);

} // namespace clippy::sema
