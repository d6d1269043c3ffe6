#pragma once

#include "rules/frame/context.hpp"

namespace clippy::rules {

/// How a compiler places the members of a buffer.
enum class BufferPacking : std::uint8_t {
    /// Direct3D's constant buffers, and its structured and raw buffers.
    Rows,
    Tight,
    /// The same two as DXC makes them for SPIR-V by default: std140 and std430, with vectors relaxed.
    SpirvUniform,
    SpirvStorage,
};

struct BufferLayout {
    struct Slot {
        std::uint64_t offset = 0;
        std::uint64_t size = 0;
        /// Of an array; else 0.
        std::uint64_t stride = 0;

        bool operator==(const Slot&) const = default;
    };

    /// One for each member.
    std::vector<Slot> slots;
    std::uint64_t size = 0;
    std::uint64_t alignment = 1;

    bool operator==(const BufferLayout&) const = default;
};

/// Nothing if a member's size is not known.
std::optional<BufferLayout> layOutBuffer(sema::List<sema::Variable> members, BufferPacking packing,
                                         bool rowMajorByDefault);

/// A `cbuffer`, or a struct that lies in memory which the host sees too.
struct SharedBlock {
    enum class Kind : std::uint8_t {
        Constants,
        PushConstants,
        /// The element of a structured buffer.
        Element,
        /// A struct within such an element.
        Part,
        /// What a raw buffer loads.
        Raw,
    };

    Kind kind = Kind::Constants;
    Name name;
    std::uint32_t token = 0;
    sema::List<sema::Variable> members;
    /// The buffer that holds the struct; none for a `cbuffer`.
    Name buffer = {};

    BufferPacking packing(bool isForSpirv) const;
};

/// Each struct once for each kind of use, those within others too.
std::vector<SharedBlock> sharedBlocksOf(const sema::Program& program);

/// Whether `vk::offset` places a member.
bool hasStatedOffsets(const SharedBlock& block);

} // namespace clippy::rules
