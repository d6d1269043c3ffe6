#include "sema/objects.hpp"

#include "sema/built_in_names.hpp"

#include <unordered_map>

namespace clippy::sema {
namespace {

using Trait = ObjectInfo::Trait;

constexpr ObjectInfo objects[] = {
    {"Texture1D", Family::Texture, 1, {}},
    {"Texture1DArray", Family::Texture, 1, {Trait::Arrayed}},
    {"Texture2D", Family::Texture, 2, {}},
    {"Texture2DArray", Family::Texture, 2, {Trait::Arrayed}},
    {"Texture3D", Family::Texture, 3, {}},
    {"Texture2DMS", Family::MultisampleTexture, 2, {}},
    {"Texture2DMSArray", Family::MultisampleTexture, 2, {Trait::Arrayed}},
    {"TextureCube", Family::Texture, 3, {Trait::Cube}},
    {"TextureCubeArray", Family::Texture, 3, {Trait::Cube, Trait::Arrayed}},
    {"Buffer", Family::TypedBuffer, 1, {}},
    {"StructuredBuffer", Family::StructuredBuffer, 1, {}},
    {"ByteAddressBuffer", Family::RawBuffer, 1, {}},
    {"RWTexture1D", Family::Texture, 1, {Trait::Writable}},
    {"RWTexture1DArray", Family::Texture, 1, {Trait::Writable, Trait::Arrayed}},
    {"RWTexture2D", Family::Texture, 2, {Trait::Writable}},
    {"RWTexture2DArray", Family::Texture, 2, {Trait::Writable, Trait::Arrayed}},
    {"RWTexture3D", Family::Texture, 3, {Trait::Writable}},
    {"RWTexture2DMS", Family::MultisampleTexture, 2, {Trait::Writable}},
    {"RWTexture2DMSArray", Family::MultisampleTexture, 2, {Trait::Writable, Trait::Arrayed}},
    {"RWBuffer", Family::TypedBuffer, 1, {Trait::Writable}},
    {"RWStructuredBuffer", Family::StructuredBuffer, 1, {Trait::Writable}},
    {"RWByteAddressBuffer", Family::RawBuffer, 1, {Trait::Writable}},
    {"RasterizerOrderedTexture1D", Family::Texture, 1, {Trait::Writable, Trait::RasterOrdered}},
    {"RasterizerOrderedTexture1DArray",
     Family::Texture,
     1,
     {Trait::Writable, Trait::RasterOrdered, Trait::Arrayed}},
    {"RasterizerOrderedTexture2D", Family::Texture, 2, {Trait::Writable, Trait::RasterOrdered}},
    {"RasterizerOrderedTexture2DArray",
     Family::Texture,
     2,
     {Trait::Writable, Trait::RasterOrdered, Trait::Arrayed}},
    {"RasterizerOrderedTexture3D", Family::Texture, 3, {Trait::Writable, Trait::RasterOrdered}},
    {"RasterizerOrderedBuffer", Family::TypedBuffer, 1, {Trait::Writable, Trait::RasterOrdered}},
    {"RasterizerOrderedStructuredBuffer",
     Family::StructuredBuffer,
     1,
     {Trait::Writable, Trait::RasterOrdered}},
    {"RasterizerOrderedByteAddressBuffer", Family::RawBuffer, 1, {Trait::Writable, Trait::RasterOrdered}},
    {"vk::SampledTexture1D", Family::Texture, 1, {Trait::CombinedSampler}},
    {"vk::SampledTexture1DArray", Family::Texture, 1, {Trait::CombinedSampler, Trait::Arrayed}},
    {"vk::SampledTexture2D", Family::Texture, 2, {Trait::CombinedSampler}},
    {"vk::SampledTexture2DArray", Family::Texture, 2, {Trait::CombinedSampler, Trait::Arrayed}},
    {"vk::SampledTexture3D", Family::Texture, 3, {Trait::CombinedSampler}},
    {"vk::SampledTexture2DMS", Family::MultisampleTexture, 2, {Trait::CombinedSampler}},
    {"vk::SampledTexture2DMSArray", Family::MultisampleTexture, 2, {Trait::CombinedSampler, Trait::Arrayed}},
    {"vk::SampledTextureCUBE", Family::Texture, 3, {Trait::CombinedSampler, Trait::Cube}},
    {"vk::SampledTextureCUBEArray",
     Family::Texture,
     3,
     {Trait::CombinedSampler, Trait::Cube, Trait::Arrayed}},
    {"AppendStructuredBuffer", Family::AppendBuffer, 1, {Trait::Writable}},
    {"ConsumeStructuredBuffer", Family::ConsumeBuffer, 1, {Trait::Writable}},
    {"ConstantBuffer", Family::ConstantBuffer, 0, {}},
    {"TextureBuffer", Family::ConstantBuffer, 1, {}},
    {"FeedbackTexture2D", Family::FeedbackTexture, 2, {Trait::Writable}},
    {"FeedbackTexture2DArray", Family::FeedbackTexture, 2, {Trait::Writable, Trait::Arrayed}},
    {"SubpassInput", Family::SubpassInput, 0, {}},
    {"SubpassInputMS", Family::SubpassInput, 0, {}},
    {"RaytracingAccelerationStructure", Family::AccelerationStructure, 0, {}},
    {"SamplerState", Family::Sampler, 0, {}},
    {"sampler", Family::Sampler, 0, {}},
    {"sampler1D", Family::Sampler, 0, {}},
    {"sampler2D", Family::Sampler, 0, {}},
    {"sampler3D", Family::Sampler, 0, {}},
    {"samplerCUBE", Family::Sampler, 0, {}},
    {"SamplerComparisonState", Family::ComparisonSampler, 0, {}},
    {"texture", Family::Texture, 2, {}},
    {"Texture", Family::Texture, 2, {}},
    {"texture1D", Family::Texture, 1, {}},
    {"texture2D", Family::Texture, 2, {}},
    {"texture3D", Family::Texture, 3, {}},
    {"textureCUBE", Family::Texture, 3, {Trait::Cube}},
    {"heap resource", Family::HeapResource, 0, {}},
    {"heap sampler", Family::HeapSampler, 0, {}},
    {"resource heap", Family::ResourceHeap, 0, {}},
    {"sampler heap", Family::SamplerHeap, 0, {}},
    {"RayQuery", Family::RayQuery, 0, {}},
    {"dx::HitObject", Family::HitObject, 0, {}},
    {"PointStream", Family::Stream, 0, {}},
    {"LineStream", Family::Stream, 0, {}},
    {"TriangleStream", Family::Stream, 0, {}},
    {"InputPatch", Family::Patch, 0, {}},
    {"OutputPatch", Family::Patch, 0, {}},
    {"DispatchNodeInputRecord", Family::NodeInput, 0, {}},
    {"RWDispatchNodeInputRecord", Family::NodeInput, 0, {Trait::Writable}},
    {"GroupNodeInputRecords", Family::NodeInput, 0, {}},
    {"RWGroupNodeInputRecords", Family::NodeInput, 0, {Trait::Writable}},
    {"ThreadNodeInputRecord", Family::NodeInput, 0, {Trait::PerThread}},
    {"RWThreadNodeInputRecord", Family::NodeInput, 0, {Trait::Writable, Trait::PerThread}},
    {"EmptyNodeInput", Family::NodeInput, 0, {}},
    {"NodeOutput", Family::NodeOutput, 0, {}},
    {"NodeOutputArray", Family::NodeOutputArray, 0, {}},
    {"EmptyNodeOutput", Family::EmptyNodeOutput, 0, {}},
    {"EmptyNodeOutputArray", Family::NodeOutputArray, 0, {}},
    {"ThreadNodeOutputRecords", Family::NodeRecords, 0, {Trait::Writable, Trait::PerThread}},
    {"GroupNodeOutputRecords", Family::NodeRecords, 0, {Trait::Writable}},
    {"vk::BufferPointer", Family::BufferPointer, 0, {Trait::Writable}},
    {"vk::SpirvType", Family::Opaque, 0, {}},
    {"vk::SpirvOpaqueType", Family::Opaque, 0, {}},
    {"vk::integral_constant", Family::Opaque, 0, {}},
    {"vk::Literal", Family::Opaque, 0, {}},
    {"vk::ext_type", Family::Opaque, 0, {}},
    {"vk::ext_result_id", Family::Opaque, 0, {}},
    {"BlendState", Family::Opaque, 0, {}},
    {"DepthStencilState", Family::Opaque, 0, {}},
    {"RasterizerState", Family::Opaque, 0, {}},
    {"DepthStencilView", Family::Opaque, 0, {}},
    {"RenderTargetView", Family::Opaque, 0, {}},
    {"VertexShader", Family::Opaque, 0, {}},
    {"PixelShader", Family::Opaque, 0, {}},
    {"GeometryShader", Family::Opaque, 0, {}},
    {"HullShader", Family::Opaque, 0, {}},
    {"DomainShader", Family::Opaque, 0, {}},
    {"ComputeShader", Family::Opaque, 0, {}},
    {"vertexshader", Family::Opaque, 0, {}},
    {"pixelshader", Family::Opaque, 0, {}},
};

} // namespace

std::span<const ObjectInfo> allObjects() {
    return objects;
}

const ObjectInfo* findObject(std::string_view name) {
    static const auto named = [] {
        std::unordered_map<std::string_view, const ObjectInfo*> all;
        for (const ObjectInfo& object : objects)
            all.emplace(object.name, &object);
        return all;
    }();
    const auto found = named.find(name);
    return found == named.end() ? nullptr : found->second;
}

std::string_view builtInDeclarations() {
    return R"hlsl(
struct RayDesc { float3 Origin; float TMin; float3 Direction; float TMax; };
struct BuiltInTriangleIntersectionAttributes { float2 barycentrics; };
struct BuiltInTrianglePositions { float3 p0, p1, p2; };
struct StateObjectConfig { uint Flags; };
struct GlobalRootSignature { string Signature; };
struct LocalRootSignature { string Signature; };
struct SubobjectToExportsAssociation { string Subobject, Exports; };
struct RaytracingShaderConfig { uint MaxPayloadSize, MaxAttributeSize; };
struct RaytracingPipelineConfig { uint MaxTraceRecursionDepth; };
struct RaytracingPipelineConfig1 { uint MaxTraceRecursionDepth, Flags; };
struct TriangleHitGroup { string AnyHit, ClosestHit; };
struct ProceduralPrimitiveHitGroup { string AnyHit, ClosestHit, Intersection; };
typedef uint RAY_FLAG, RAYQUERY_FLAG, COMMITTED_STATUS, CANDIDATE_TYPE, MEMORY_TYPE_FLAG, BARRIER_SEMANTIC_FLAG;
)hlsl";
}

std::span<const std::pair<std::string_view, std::uint32_t>> allBuiltInConstants() {
    static constexpr std::pair<std::string_view, std::uint32_t> constants[] = {
        {"RAY_FLAG_NONE", 0},
        {"RAY_FLAG_FORCE_OPAQUE", 0x1},
        {"RAY_FLAG_FORCE_NON_OPAQUE", 0x2},
        {"RAY_FLAG_ACCEPT_FIRST_HIT_AND_END_SEARCH", 0x4},
        {"RAY_FLAG_SKIP_CLOSEST_HIT_SHADER", 0x8},
        {"RAY_FLAG_CULL_BACK_FACING_TRIANGLES", 0x10},
        {"RAY_FLAG_CULL_FRONT_FACING_TRIANGLES", 0x20},
        {"RAY_FLAG_CULL_OPAQUE", 0x40},
        {"RAY_FLAG_CULL_NON_OPAQUE", 0x80},
        {"RAY_FLAG_SKIP_TRIANGLES", 0x100},
        {"RAY_FLAG_SKIP_PROCEDURAL_PRIMITIVES", 0x200},
        {"RAY_FLAG_FORCE_OMM_2_STATE", 0x400},
        {"RAYQUERY_FLAG_NONE", 0},
        {"RAYQUERY_FLAG_ALLOW_OPACITY_MICROMAPS", 1},
        {"COMMITTED_NOTHING", 0},
        {"COMMITTED_TRIANGLE_HIT", 1},
        {"COMMITTED_PROCEDURAL_PRIMITIVE_HIT", 2},
        {"CANDIDATE_NON_OPAQUE_TRIANGLE", 0},
        {"CANDIDATE_PROCEDURAL_PRIMITIVE", 1},
        {"HIT_KIND_NONE", 0},
        {"HIT_KIND_TRIANGLE_FRONT_FACE", 254},
        {"HIT_KIND_TRIANGLE_BACK_FACE", 255},
        {"CLUSTER_ID_INVALID", 0xFFFFFFFF},
        {"STATE_OBJECT_FLAGS_ALLOW_LOCAL_DEPENDENCIES_ON_EXTERNAL_DEFINITONS", 1},
        {"STATE_OBJECT_FLAGS_ALLOW_EXTERNAL_DEPENDENCIES_ON_LOCAL_DEFINITIONS", 2},
        {"STATE_OBJECT_FLAG_ALLOW_LOCAL_DEPENDENCIES_ON_EXTERNAL_DEFINITONS", 1},
        {"STATE_OBJECT_FLAG_ALLOW_EXTERNAL_DEPENDENCIES_ON_LOCAL_DEFINITIONS", 2},
        {"STATE_OBJECT_FLAG_ALLOW_STATE_OBJECT_ADDITIONS", 4},
        {"RAYTRACING_PIPELINE_FLAG_NONE", 0},
        {"RAYTRACING_PIPELINE_FLAG_SKIP_TRIANGLES", 0x100},
        {"RAYTRACING_PIPELINE_FLAG_SKIP_PROCEDURAL_PRIMITIVES", 0x200},
        {"RAYTRACING_PIPELINE_FLAG_ALLOW_OPACITY_MICROMAPS", 0x400},
        {"SAMPLER_FEEDBACK_MIN_MIP", 0},
        {"SAMPLER_FEEDBACK_MIP_REGION_USED", 1},
        {"UAV_MEMORY", 0x1},
        {"GROUP_SHARED_MEMORY", 0x2},
        {"NODE_INPUT_MEMORY", 0x4},
        {"NODE_OUTPUT_MEMORY", 0x8},
        {"ALL_MEMORY", 0xF},
        {"GROUP_SYNC", 0x1},
        {"GROUP_SCOPE", 0x2},
        {"DEVICE_SCOPE", 0x4},
        {"REORDER_SCOPE", 0x8},
        {"vk::CrossDeviceScope", 0},
        {"vk::DeviceScope", 1},
        {"vk::WorkgroupScope", 2},
        {"vk::SubgroupScope", 3},
        {"vk::InvocationScope", 4},
        {"vk::QueueFamilyScope", 5},
    };
    return constants;
}

std::optional<std::uint32_t> findBuiltInConstant(std::string_view name) {
    for (const auto& [spelling, value] : allBuiltInConstants())
        if (spelling == name)
            return value;
    return std::nullopt;
}

} // namespace clippy::sema
