#pragma once

#include "support/flags.hpp"

#include <optional>
#include <string_view>

namespace clippy::sema {

/// Built-in object types that share their methods.
enum class Family : std::uint8_t {
    Texture,
    MultisampleTexture,
    TypedBuffer,
    StructuredBuffer,
    RawBuffer,
    AppendBuffer,
    ConsumeBuffer,
    ConstantBuffer,
    FeedbackTexture,
    SubpassInput,
    AccelerationStructure,
    Sampler,
    ComparisonSampler,
    /// What indexing a descriptor heap gives, until it is converted.
    HeapResource,
    HeapSampler,
    ResourceHeap,
    SamplerHeap,
    RayQuery,
    HitObject,
    Stream,
    Patch,
    NodeInput,
    NodeOutput,
    NodeOutputArray,
    EmptyNodeOutput,
    NodeRecords,
    BufferPointer,
    /// Effect states and others that a shader can only name.
    Opaque,
    /// Stand for the receiver of a function that is no method.
    Global,
    VkNamespace,
    DxNamespace,
    /// Likewise for what only Slang has: its functions, and the methods of `Atomic<T>`.
    SlangGlobal,
    SlangAtomic,
};

using Families = Flags<Family>;

struct ObjectInfo {
    enum class Trait : std::uint8_t { Writable, RasterOrdered, Arrayed, Cube, CombinedSampler, PerThread };

    std::string_view name;
    Family family = Family::Opaque;
    /// Of a texture, not counting its array index.
    int dimensions = 0;
    Flags<Trait> traits;

    bool has(Trait trait) const { return traits.has(trait); }
    int coordinates() const { return dimensions + (has(Trait::Arrayed) ? 1 : 0); }
    /// Whether a descriptor stands behind it.
    bool isResource() const { return family <= Family::HeapSampler; }
    bool isSampler() const { return family == Family::Sampler || family == Family::ComparisonSampler; }
};

/// By its full name, such as `Texture2D` or `dx::HitObject`.
const ObjectInfo* findObject(std::string_view name);

/// The value of a name such as `RAY_FLAG_NONE`.
std::optional<std::uint32_t> findBuiltInConstant(std::string_view name);

/// The structs that every shader can use, as HLSL.
std::string_view builtInDeclarations();

} // namespace clippy::sema
