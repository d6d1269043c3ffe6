#include "host/library_types.hpp"

#include "support/text.hpp"

namespace clippy::host {
namespace {

using Holds = Type::Holds;

struct KnownTypes {
    std::uint32_t size;
    std::uint32_t alignment;
    Holds holds;
    std::string_view names;
};

constexpr KnownTypes fixedInCpp[] = {
    {1, 1, Holds::Bool, "bool"},
    {1, 1, Holds::Integers, "char int8_t uint8_t BYTE UINT8 INT8"},
    {2, 2, Holds::Anything, "short int16_t uint16_t WORD SHORT USHORT UINT16 INT16"},
    {4, 4, Holds::Integers, "int int32_t uint32_t INT UINT INT32 UINT32 DWORD BOOL LONG ULONG VkBool32"},
    {8, 8, Holds::Integers, "int64_t uint64_t INT64 UINT64 VkDeviceAddress D3D12_GPU_VIRTUAL_ADDRESS"},
    {4, 4, Holds::Floats, "float FLOAT"},
    {8, 8, Holds::Floats, "double"},
    {8, 4, Holds::Floats, "XMFLOAT2 D3DXVECTOR2 FVector2f"},
    {12, 4, Holds::Floats, "XMFLOAT3 D3DXVECTOR3 FVector3f"},
    {16, 4, Holds::Floats, "XMFLOAT4 D3DXVECTOR4 D3DXCOLOR FLinearColor"},
    {36, 4, Holds::Floats, "XMFLOAT3X3"},
    {48, 4, Holds::Floats, "XMFLOAT3X4 XMFLOAT4X3"},
    {64, 4, Holds::Floats, "XMFLOAT4X4 D3DXMATRIX"},
    {16, 16, Holds::Floats, "XMFLOAT2A XMFLOAT3A XMFLOAT4A FVector4f"},
    {16, 16, Holds::Anything, "XMVECTOR XMVECTORF32 XMVECTORU32 XMVECTORI32 __m128 __m128i"},
    {48, 16, Holds::Floats, "XMFLOAT3X4A XMFLOAT4X3A"},
    {64, 16, Holds::Floats, "XMMATRIX XMFLOAT4X4A D3DXMATRIXA16 FMatrix44f"},
    {8, 4, Holds::Integers, "XMINT2 XMUINT2 FIntPoint"},
    {12, 4, Holds::Integers, "XMINT3 XMUINT3 FIntVector"},
    {16, 4, Holds::Integers, "XMINT4 XMUINT4"},
};

constexpr KnownTypes inGlm[] = {
    {4, 4, Holds::Integers, "uint"},         {8, 4, Holds::Floats, "vec2"},
    {12, 4, Holds::Floats, "vec3"},          {16, 4, Holds::Floats, "vec4 quat mat2"},
    {36, 4, Holds::Floats, "mat3 mat3x3"},   {48, 4, Holds::Floats, "mat3x4 mat4x3"},
    {64, 4, Holds::Floats, "mat4 mat4x4"},   {8, 4, Holds::Integers, "ivec2 uvec2"},
    {12, 4, Holds::Integers, "ivec3 uvec3"}, {16, 4, Holds::Integers, "ivec4 uvec4"},
};

constexpr KnownTypes fixedInCSharp[] = {
    {1, 1, Holds::Integers, "byte sbyte Byte"},
    {2, 2, Holds::Anything, "short ushort Int16 UInt16"},
    {4, 4, Holds::Integers, "int uint Int32 UInt32"},
    {8, 8, Holds::Integers, "long ulong Int64 UInt64"},
    {4, 4, Holds::Floats, "float Single"},
    {8, 8, Holds::Floats, "double"},
};

constexpr KnownTypes namedAsInHlsl[] = {
    {4, 4, Holds::Integers, "uint int32 uint32"},
    {8, 4, Holds::Floats, "float2"},
    {12, 4, Holds::Floats, "float3"},
    {16, 4, Holds::Floats, "float4"},
    {48, 4, Holds::Floats, "float3x4"},
    {64, 4, Holds::Floats, "float4x4"},
    {8, 4, Holds::Integers, "int2 uint2"},
    {12, 4, Holds::Integers, "int3 uint3"},
    {16, 4, Holds::Integers, "int4 uint4"},
};

/// SimpleMath, System.Numerics, Unity and XNA agree on these.
constexpr KnownTypes namedAsInXna[] = {
    {8, 4, Holds::Floats, "Vector2"},
    {12, 4, Holds::Floats, "Vector3"},
    {16, 4, Holds::Floats, "Vector4 Quaternion Plane"},
    {64, 4, Holds::Floats, "Matrix Matrix4x4"},
};

constexpr KnownTypes inUnity[] = {
    {4, 4, Holds::Anything, "Color32"},    {16, 4, Holds::Floats, "Color Rect quaternion"},
    {8, 4, Holds::Integers, "Vector2Int"}, {12, 4, Holds::Integers, "Vector3Int"},
    {24, 4, Holds::Floats, "Bounds"},      {36, 4, Holds::Floats, "float3x3"},
};

std::optional<Type> findIn(std::span<const KnownTypes> table, std::string_view name) {
    for (const KnownTypes& row : table)
        for (std::size_t at = row.names.find(name); at != std::string_view::npos;
             at = row.names.find(name, at + 1))
            if (const std::size_t end = at + name.size();
                (at == 0 || row.names[at - 1] == ' ') && (end == row.names.size() || row.names[end] == ' '))
                return Type{.size = row.size,
                            .alignment = row.alignment,
                            .holds = row.holds,
                            .hasStatedAlignment = row.alignment == 16};
    return std::nullopt;
}

} // namespace

std::optional<Type> findFixedType(Language language, std::string_view space, std::string_view name,
                                  const Libraries& libraries) {
    constexpr std::string_view references[] = {"string", "object", "List", "Dictionary", "NativeArray"};
    if (language == Language::CSharp)
        return isAmong(name, references) ? notData : findIn(fixedInCSharp, name);
    if (name == "ComPtr" || name == "CComPtr" || name == "com_ptr")
        return notData;
    if (space == "glm")
        return libraries.alignedGlm ? Type() : findIn(inGlm, name).value_or(Type());
    if (space == "SimpleMath")
        return findIn(namedAsInXna, name == "Color" ? "Vector4" : name);
    const std::optional<Type> found = findIn(fixedInCpp, name);
    return !found && space == "std" && name != "size_t" ? notData : found;
}

std::optional<Type> findCustomaryType(Language language, std::string_view name, const Libraries& libraries) {
    std::optional<Type> found = libraries.hlslPlusPlus ? std::nullopt : findIn(namedAsInHlsl, name);
    if (!found && (language == Language::CSharp || libraries.simpleMath))
        found = findIn(namedAsInXna, language == Language::Cpp && name == "Color" ? "Vector4" : name);
    return !found && language == Language::CSharp && libraries.unity ? findIn(inUnity, name) : found;
}

} // namespace clippy::host
