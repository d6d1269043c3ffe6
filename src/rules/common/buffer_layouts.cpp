#include "rules/common/buffer_layouts.hpp"

#include "sema/layout.hpp"

#include <set>

namespace clippy::rules {
namespace {

using sema::Family;
using sema::Type;

constexpr std::uint64_t bytesInRow = 16;

std::uint64_t roundUp(std::uint64_t offset, std::uint64_t alignment) {
    return (offset + alignment - 1) / alignment * alignment;
}

struct SpirvExtent {
    std::uint64_t size = 0;
    std::uint64_t alignment = 1;
};

SpirvExtent spirvArray(SpirvExtent element, std::uint64_t length, BufferPacking packing) {
    constexpr std::uint64_t largest = std::uint64_t{1} << 31U;
    const std::uint64_t alignment =
        packing == BufferPacking::SpirvUniform ? roundUp(element.alignment, bytesInRow) : element.alignment;
    return {std::min(roundUp(element.size, alignment) * length, largest), alignment};
}

std::optional<SpirvExtent> spirvExtent(const Type& type, BufferPacking packing, bool rowMajor,
                                       bool rowMajorByDefault) {
    if (type.is(Type::Kind::Struct)) {
        const std::optional<BufferLayout> layout =
            layOutBuffer(type.record->fields, packing, rowMajorByDefault);
        return layout ? std::optional(SpirvExtent{layout->size, layout->alignment}) : std::nullopt;
    }
    if (type.is(Type::Kind::Array)) {
        const auto element = spirvExtent(*type.element, packing, rowMajor, rowMajorByDefault);
        return element && type.length != 0 ? std::optional(spirvArray(*element, type.length, packing))
                                           : std::nullopt;
    }
    if (!type.isNumeric())
        return std::nullopt;
    const auto vector = [&](std::uint64_t length) {
        const std::uint64_t bytes = sema::bytesOf(type.scalar);
        return SpirvExtent{bytes * length, bytes * (length == 3 ? 4 : length)};
    };
    if (type.rows == 1 || type.columns == 1)
        return vector(type.components);
    return rowMajor ? spirvArray(vector(type.columns), type.rows, packing)
                    : spirvArray(vector(type.rows), type.columns, packing);
}

std::optional<BufferLayout> layOutInRows(sema::List<sema::Variable> members, bool rowMajorByDefault) {
    const auto placed = sema::placeInRows(members, rowMajorByDefault);
    if (!placed)
        return std::nullopt;
    BufferLayout layout{.alignment = bytesInRow};
    auto next = placed->begin();
    for (const sema::Variable* member : members) {
        BufferLayout::Slot& slot = layout.slots.emplace_back(BufferLayout::Slot{.offset = layout.size});
        if (next == placed->end() || next->member != member)
            continue;
        const std::uint32_t length = member->type->is(Type::Kind::Array) ? member->type->length : 0;
        slot = {next->offset, next->size, length != 0 ? roundUp(next->size, bytesInRow) / length : 0};
        layout.size = std::max(layout.size, slot.offset + slot.size);
        ++next;
    }
    return layout;
}

class BlockFinder {
public:
    std::vector<SharedBlock> run(const sema::Program& program) {
        for (const sema::ConstantBuffer* buffer : program.constantBuffers) {
            blocks_.push_back({.name = buffer->name, .token = buffer->token, .members = buffer->members});
            for (const sema::Variable* member : buffer->members)
                addStruct(*member->type, SharedBlock::Kind::Constants, buffer->name);
        }
        for (const sema::Variable* variable : program.globals)
            addVariable(*variable);
        // A shader may take its buffers from the heap, or load structs from raw ones.
        for (const sema::Function* function : program.functions) {
            for (const sema::Variable* local : function->locals)
                addVariable(*local);
            for (const Expr* call : function->intrinsicCalls)
                if (call->hasReceiver && call->operands[0]->type->is(Family::RawBuffer))
                    addStruct(*call->type, SharedBlock::Kind::Raw, {});
        }
        return std::move(blocks_);
    }

private:
    void addVariable(const sema::Variable& variable) {
        const Type& type = variable.type->withoutArrays();
        if (!variable.attributes.empty() && sema::findAttribute(variable.attributes, "push_constant"))
            addStruct(type.is(Family::ConstantBuffer) ? *type.element : type,
                      SharedBlock::Kind::PushConstants, variable.name);
        else if (type.is(Family::ConstantBuffer))
            addStruct(*type.element, SharedBlock::Kind::Constants, variable.name);
        else if (type.is(Family::StructuredBuffer) || type.is(Family::AppendBuffer) ||
                 type.is(Family::ConsumeBuffer))
            addStruct(*type.element, SharedBlock::Kind::Element, variable.name);
    }

    void addStruct(const Type& written, SharedBlock::Kind kind, Name buffer) {
        const Type& type = written.withoutArrays();
        if (!type.is(Type::Kind::Struct) || !seen_.emplace(type.record, kind).second)
            return;
        blocks_.push_back({kind, type.record->name, type.record->token, type.record->fields, buffer});
        for (const sema::Variable* field : type.record->fields)
            addStruct(*field->type, kind == SharedBlock::Kind::Element ? SharedBlock::Kind::Part : kind, {});
    }

    std::vector<SharedBlock> blocks_;
    std::set<std::pair<const sema::Record*, SharedBlock::Kind>> seen_;
};

} // namespace

std::optional<BufferLayout> layOutBuffer(sema::List<sema::Variable> members, BufferPacking packing,
                                         bool rowMajorByDefault) {
    if (std::ranges::any_of(members, [](const sema::Variable* member) { return member->bitWidth != 0; }))
        return std::nullopt;
    if (packing == BufferPacking::Rows)
        return layOutInRows(members, rowMajorByDefault);
    BufferLayout layout{.alignment = packing == BufferPacking::SpirvUniform ? bytesInRow : 1};
    for (const sema::Variable* member : members) {
        const Type& type = *member->type;
        const bool rowMajor =
            member->has(Modifier::RowMajor) || (rowMajorByDefault && !member->has(Modifier::ColumnMajor));
        std::optional<SpirvExtent> extent;
        if (type.is(Type::Kind::Struct) && type.components == 0)
            extent.emplace();
        else if (packing != BufferPacking::Tight)
            extent = spirvExtent(type, packing, rowMajor, rowMajorByDefault);
        else if (const std::optional<sema::Extent> tight = sema::packedExtent(type))
            extent = {tight->size, tight->alignment};
        if (!extent)
            return std::nullopt;
        std::uint64_t offset = roundUp(layout.size, extent->alignment);
        // A vector needs only its scalars' alignment, as long as it stays within a row.
        if (packing != BufferPacking::Tight && type.is(Type::Kind::Vector)) {
            offset = roundUp(layout.size, sema::bytesOf(type.scalar));
            if (offset % bytesInRow + extent->size > bytesInRow)
                offset = roundUp(offset, bytesInRow);
        }
        if (member->packOffset >= 0)
            offset = static_cast<std::uint64_t>(member->packOffset);
        layout.slots.push_back(
            {offset, extent->size, type.is(Type::Kind::Array) ? extent->size / type.length : 0});
        layout.size = offset + extent->size;
        layout.alignment = std::max(layout.alignment, extent->alignment);
    }
    layout.size = roundUp(layout.size, layout.alignment);
    return layout;
}

BufferPacking SharedBlock::packing(bool isForSpirv) const {
    // DXC keeps Direct3D's layout for what a raw buffer loads.
    if (isForSpirv && kind != Kind::Raw)
        return kind == Kind::Constants ? BufferPacking::SpirvUniform : BufferPacking::SpirvStorage;
    return kind == Kind::Constants || kind == Kind::PushConstants ? BufferPacking::Rows
                                                                  : BufferPacking::Tight;
}

std::vector<SharedBlock> sharedBlocksOf(const sema::Program& program) {
    return BlockFinder().run(program);
}

bool hasStatedOffsets(const SharedBlock& block) {
    return std::ranges::any_of(block.members, [](const sema::Variable* member) {
        return sema::findAttribute(member->attributes, "offset") != nullptr;
    });
}

} // namespace clippy::rules
