#pragma once

#include "rules/frame/context.hpp"
#include "sema/layout.hpp"

namespace clippy::rules {

/// A `cbuffer`, or a `ConstantBuffer<T>` with the fields of `T`.
struct BufferBlock {
    Name name;
    std::uint32_t token = 0;
    sema::List<sema::Variable> members;
    /// Null for a `cbuffer`.
    const sema::Variable* variable = nullptr;
};

inline std::vector<BufferBlock> constantBuffersOf(const sema::Program& program) {
    std::vector<BufferBlock> blocks;
    for (const sema::ConstantBuffer* buffer : program.constantBuffers)
        if (!buffer->isTextureBuffer)
            blocks.push_back({buffer->name, buffer->token, buffer->members, nullptr});
    for (const sema::Variable* variable : program.globals) {
        const sema::Type& type = variable->type->withoutArrays();
        if (type.is(sema::Family::ConstantBuffer) && type.object->dimensions == 0 &&
            type.element->is(sema::Type::Kind::Struct) && variable->storage == sema::Storage::Uniform)
            blocks.push_back({variable->name, variable->token, type.element->record->fields, variable});
    }
    return blocks;
}

} // namespace clippy::rules
