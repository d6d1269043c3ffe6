#include "sema/layout.hpp"

#include <algorithm>
#include <utility>

namespace clippy::sema {
namespace {

constexpr std::uint64_t rowBytes = 16;
// Keeps sums and products of sizes far from overflow.
constexpr std::uint64_t largestSize = std::uint64_t{1} << 31U;

std::uint64_t alignUp(std::uint64_t offset, std::uint64_t alignment) {
    return (offset + alignment - 1) / alignment * alignment;
}

/// Tracks the storage unit that neighbouring bit fields share.
class BitFields {
public:
    bool joinsPrevious(const Variable& field) {
        const std::uint32_t unit = field.bitWidth != 0 ? 8 * bytesOf(field.type->scalar) : 0;
        const bool joins = unit != 0 && unit == unit_ && used_ + field.bitWidth <= unit;
        used_ = (joins ? used_ : 0) + field.bitWidth;
        unit_ = unit;
        return joins;
    }

private:
    std::uint32_t unit_ = 0;
    std::uint32_t used_ = 0;
};

std::optional<std::uint64_t> sizeInRows(const Type& type, bool rowMajor, bool rowMajorByDefault) {
    if (type.is(Type::Kind::Object) || type.components == 0)
        return type.is(Type::Kind::Array) && type.length == 0 ? std::nullopt
                                                              : std::optional<std::uint64_t>(0);
    if (type.is(Type::Kind::Struct)) {
        const auto placed = placeInRows(type.record->fields, rowMajorByDefault);
        if (!placed)
            return std::nullopt;
        return placed->empty() ? 0 : placed->back().offset + placed->back().size;
    }
    if (type.is(Type::Kind::Array)) {
        const std::optional<std::uint64_t> element = sizeInRows(*type.element, rowMajor, rowMajorByDefault);
        if (!element)
            return std::nullopt;
        return std::min(alignUp(*element, rowBytes) * (type.length - 1) + *element, largestSize);
    }
    if (!type.isNumeric())
        return std::nullopt;
    const bool byColumns = type.is(Type::Kind::Matrix) && !rowMajor;
    // DXC sizes a matrix by 32-bit elements, or 64-bit ones, which it takes `bool` for too.
    const bool isWide = bytesOf(type.scalar) == 8 || type.scalar == ScalarKind::Bool;
    const std::uint32_t element = !type.is(Type::Kind::Matrix) ? bytesOf(type.scalar) : isWide ? 8 : 4;
    const std::uint64_t line = std::uint64_t{byColumns ? type.rows : type.columns} * element;
    return alignUp(line, rowBytes) * ((byColumns ? type.columns : type.rows) - 1) + line;
}

} // namespace

std::optional<Extent> packedExtent(const Type& type) {
    if (type.isNumeric())
        return Extent{std::uint64_t{type.components} * bytesOf(type.scalar), bytesOf(type.scalar)};
    if (type.is(Type::Kind::Array)) {
        const std::optional<Extent> element = type.length != 0 ? packedExtent(*type.element) : std::nullopt;
        return element ? std::optional(
                             Extent{std::min(element->size * type.length, largestSize), element->alignment})
                       : std::nullopt;
    }
    if (!type.is(Type::Kind::Struct))
        return std::nullopt;
    Extent extent;
    BitFields bitFields;
    for (const Variable* field : type.record->fields) {
        if (bitFields.joinsPrevious(*field) ||
            (field->type->is(Type::Kind::Struct) && field->type->components == 0))
            continue;
        const std::optional<Extent> part = packedExtent(*field->type);
        if (!part)
            return std::nullopt;
        extent.size = std::min(alignUp(extent.size, part->alignment) + part->size, largestSize);
        extent.alignment = std::max(extent.alignment, part->alignment);
    }
    extent.size = alignUp(extent.size, extent.alignment);
    return extent;
}

std::optional<std::vector<MemberPlacement>> placeInRows(List<Variable> members, bool rowMajorByDefault) {
    std::vector<MemberPlacement> placed;
    std::uint64_t end = 0;
    bool wasMinimum = false;
    BitFields bitFields;
    for (const Variable* member : members) {
        const Type& type = *member->type;
        const bool rowMajor =
            member->has(Modifier::RowMajor) || (rowMajorByDefault && !member->has(Modifier::ColumnMajor));
        const std::optional<std::uint64_t> size = sizeInRows(type, rowMajor, rowMajorByDefault);
        if (!size)
            return std::nullopt;
        if (*size == 0 || bitFields.joinsPrevious(*member))
            continue;
        std::uint64_t offset = alignUp(end, type.isNumeric() ? bytesOf(type.scalar) : rowBytes);
        const bool isMinimum =
            type.withoutArrays().isNumeric() &&
            Flags<ScalarKind>{ScalarKind::MinFloat, ScalarKind::MinInt, ScalarKind::MinUint}.has(
                type.withoutArrays().scalar);
        if (std::exchange(wasMinimum, isMinimum) != isMinimum || offset % rowBytes + *size > rowBytes)
            offset = alignUp(offset, rowBytes);
        if (member->packOffset >= 0)
            offset = static_cast<std::uint64_t>(member->packOffset);
        placed.push_back({member, offset, *size});
        end = std::min(std::max(end, offset + *size), largestSize);
    }
    return placed;
}

} // namespace clippy::sema
