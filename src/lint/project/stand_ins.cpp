#include "lint/project/stand_ins.hpp"

#include "source/paths.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::lint {
namespace {

/// Turns lines of `NAME body` into defines that yield to any real one. Each of `{0}` and `{1}` in a line is
/// filled in from every shape in turn.
std::string defaults(std::string_view lines,
                     std::initializer_list<std::array<std::string_view, 2>> shapes = {{"", ""}}) {
    std::string text;
    for (const auto& [first, second] : shapes) {
        for (const std::string_view pattern : split(lines, "\n")) {
            const std::string line = fmt::format(fmt::runtime(pattern), first, second);
            text += fmt::format("#ifndef {}\n#define {}\n#endif\n", line.substr(0, line.find_first_of("( ")),
                                line);
        }
    }
    return text;
}

std::string unityCommon() {
    return defaults(R"(CBUFFER_START(n) cbuffer n {{
CBUFFER_END }};
UNITY_BRANCH [branch]
UNITY_FLATTEN [flatten]
UNITY_UNROLL [unroll]
UNITY_UNROLLX(n) [unroll(n)]
UNITY_LOOP [loop]
UNITY_VERTEX_INPUT_INSTANCE_ID
UNITY_VERTEX_OUTPUT_STEREO
UNITY_SETUP_INSTANCE_ID(v)
UNITY_TRANSFER_INSTANCE_ID(a, b)
UNITY_INITIALIZE_VERTEX_OUTPUT_STEREO(o)
UNITY_SETUP_STEREO_EYE_INDEX_POST_VERTEX(v)
UNITY_INSTANCING_BUFFER_START(n)
UNITY_INSTANCING_BUFFER_END(n)
UNITY_DEFINE_INSTANCED_PROP(type, n) type n;
UNITY_ACCESS_INSTANCED_PROP(buffer, n) n
TRANSFORM_TEX(uv, t) ((uv).xy * t##_ST.xy + t##_ST.zw)
)");
}

std::string unityBuiltIn() {
    return unityCommon() +
           defaults("fixed{0} half{0}",
                    {{"", ""}, {"2", ""}, {"3", ""}, {"4", ""}, {"2x2", ""}, {"3x3", ""}, {"4x4", ""}}) +
           defaults("sampler{0}_half sampler{0}\nsampler{0}_float sampler{0}",
                    {{"2D", ""}, {"3D", ""}, {"CUBE", ""}}) +
           defaults(R"(UNITY_DECLARE_TEX{0}(t) {1} t; SamplerState sampler##t
UNITY_DECLARE_TEX{0}_NOSAMPLER(t) {1} t
UNITY_SAMPLE_TEX{0}(t, uv) t.Sample(sampler##t, uv)
UNITY_SAMPLE_TEX{0}_LOD(t, uv, lod) t.SampleLevel(sampler##t, uv, lod)
UNITY_SAMPLE_TEX{0}_SAMPLER(t, other, uv) t.Sample(sampler##other, uv)
UNITY_SAMPLE_TEX{0}_SAMPLER_LOD(t, other, uv, lod) t.SampleLevel(sampler##other, uv, lod)
)",
                    {{"2D", "Texture2D"},
                     {"3D", "Texture3D"},
                     {"CUBE", "TextureCube"},
                     {"2DARRAY", "Texture2DArray"}}) +
           defaults(R"(UNITY_DECLARE_SCREENSPACE_TEXTURE(t) sampler2D t;
UNITY_SAMPLE_SCREENSPACE_TEXTURE(t, uv) tex2D(t, uv)
UNITY_DECLARE_DEPTH_TEXTURE(t) sampler2D t
SAMPLE_DEPTH_TEXTURE(t, uv) tex2D(t, uv).r
SAMPLE_DEPTH_TEXTURE_PROJ(t, uv) tex2Dproj(t, uv).r
SAMPLE_DEPTH_TEXTURE_LOD(t, uv) tex2Dlod(t, uv).r
UNITY_DECLARE_SHADOWMAP(t) Texture2D t; SamplerComparisonState sampler##t
UNITY_SAMPLE_SHADOW(t, at) t.SampleCmpLevelZero(sampler##t, (at).xy, (at).z)
UNITY_PROJ_COORD(uv) uv
UNITY_INITIALIZE_OUTPUT(type, n) n = (type)0;
UNITY_POSITION(n) float4 n : SV_Position
UNITY_VPOS_TYPE float4
INTERNAL_DATA
UNITY_MATRIX_M unity_ObjectToWorld
UNITY_MATRIX_VP unity_MatrixVP
UNITY_MATRIX_V unity_MatrixV
)") + R"(float4 _Time, _SinTime, _CosTime, _ScreenParams, _ProjectionParams, _ZBufferParams, _WorldSpaceLightPos0;
float3 _WorldSpaceCameraPos;
float4x4 unity_ObjectToWorld, unity_WorldToObject, unity_MatrixVP, unity_MatrixV, UNITY_MATRIX_P, UNITY_MATRIX_MV, UNITY_MATRIX_MVP;
)";
}

std::string unityCg() {
    return "#pragma once\n#include \"HLSLSupport.cginc\"\n" + defaults(R"(UNITY_PI 3.14159265f
UNITY_FOG_COORDS(n)
UNITY_TRANSFER_FOG(o, p)
UNITY_APPLY_FOG(f, c)
UNITY_APPLY_FOG_COLOR(f, c, fog)
SHADOW_COORDS(n)
UNITY_SHADOW_COORDS(n)
LIGHTING_COORDS(a, b)
UNITY_LIGHTING_COORDS(a, b)
TRANSFER_SHADOW(o)
TRANSFER_VERTEX_TO_FRAGMENT(o)
COMPUTE_EYEDEPTH(o)
V2F_SHADOW_CASTER float4 pos : SV_Position
TRANSFER_SHADOW_CASTER(o)
TRANSFER_SHADOW_CASTER_NORMALOFFSET(o)
SHADOW_CASTER_FRAGMENT(v) return 0;
UnityObjectToClipPos(p) mul(UNITY_MATRIX_MVP, float4((p).xyz, 1))
UnityWorldToClipPos(p) mul(unity_MatrixVP, float4((p).xyz, 1))
GammaToLinearSpace(c) pow(abs((float3)(c)), 2.2)
LinearToGammaSpace(c) pow(abs((float3)(c)), 1 / 2.2)
DecodeHDR(c, scale) ((c).rgb * (scale).x)
UnityObjectToWorldNormal(n) normalize(mul((n).xyz, (float3x3)unity_WorldToObject))
)") + R"(struct appdata_img { float4 vertex : POSITION; half2 texcoord : TEXCOORD0; };
struct appdata_base { float4 vertex : POSITION; float3 normal : NORMAL; float4 texcoord : TEXCOORD0; };
struct appdata_tan : appdata_base { float4 tangent : TANGENT; };
struct appdata_full : appdata_tan { float4 texcoord1 : TEXCOORD1, texcoord2 : TEXCOORD2, texcoord3 : TEXCOORD3, color : COLOR; };
struct v2f_img { float4 pos : SV_Position; half2 uv : TEXCOORD0; };
v2f_img vert_img(appdata_img corner) { v2f_img placed = {UnityObjectToClipPos(corner.vertex), corner.texcoord}; return placed; }
)";
}

std::string unityPipeline() {
    return unityCommon() +
           defaults("real{0} float{0}", {{"", ""},
                                         {"2", ""},
                                         {"3", ""},
                                         {"4", ""},
                                         {"2x2", ""},
                                         {"3x3", ""},
                                         {"3x4", ""},
                                         {"4x4", ""}}) +
           defaults(R"(TEXTURE{0}(t) {1} t
TEXTURE{0}_FLOAT(t) {1} t
TEXTURE{0}_HALF(t) {1} t
TEXTURE{0}_SHADOW(t) {1} t
RW_TEXTURE{0}(type, t) RW{1}<type> t
TEXTURE{0}_PARAM(t, s) {1} t, SamplerState s
TEXTURE{0}_SHADOW_PARAM(t, s) {1} t, SamplerComparisonState s
TEXTURE{0}_ARGS(t, s) t, s
TEXTURE{0}_SHADOW_ARGS(t, s) t, s
)",
                    {{"2D", "Texture2D"},
                     {"2D_X", "Texture2D"},
                     {"3D", "Texture3D"},
                     {"CUBE", "TextureCube"},
                     {"2D_ARRAY", "Texture2DArray"},
                     {"CUBE_ARRAY", "TextureCubeArray"}}) +
           defaults(R"(SAMPLE_TEXTURE{0}(t, s, uv) t.Sample(s, uv)
SAMPLE_TEXTURE{0}_LOD(t, s, uv, lod) t.SampleLevel(s, uv, lod)
SAMPLE_TEXTURE{0}_BIAS(t, s, uv, bias) t.SampleBias(s, uv, bias)
SAMPLE_TEXTURE{0}_GRAD(t, s, uv, dx, dy) t.SampleGrad(s, uv, dx, dy)
GATHER_TEXTURE{0}(t, s, uv) t.Gather(s, uv)
GATHER_RED_TEXTURE{0}(t, s, uv) t.GatherRed(s, uv)
)",
                    {{"2D", ""}, {"2D_X", ""}, {"3D", ""}, {"CUBE", ""}}) +
           defaults(R"(SAMPLE_TEXTURE{0}(t, s, uv, n) t.Sample(s, {1}(uv, n))
SAMPLE_TEXTURE{0}_LOD(t, s, uv, n, lod) t.SampleLevel(s, {1}(uv, n), lod)
SAMPLE_TEXTURE{0}_BIAS(t, s, uv, n, bias) t.SampleBias(s, {1}(uv, n), bias)
SAMPLE_TEXTURE{0}_GRAD(t, s, uv, n, dx, dy) t.SampleGrad(s, {1}(uv, n), dx, dy)
)",
                    {{"2D_ARRAY", "float3"}, {"CUBE_ARRAY", "float4"}}) +
           defaults("LOAD_TEXTURE{0}(t, at) t.Load({1}(at, 0))\nLOAD_TEXTURE{0}_LOD(t, at, lod) "
                    "t.Load({1}(at, lod))",
                    {{"2D", "int3"}, {"2D_X", "int3"}, {"3D", "int4"}}) +
           defaults(R"(SAMPLER(s) SamplerState s
SAMPLER_CMP(s) SamplerComparisonState s
SAMPLE_TEXTURE2D_SHADOW(t, s, at) t.SampleCmpLevelZero(s, (at).xy, (at).z)
SAMPLE_DEPTH_TEXTURE(t, s, uv) t.Sample(s, uv).r
SAMPLE_DEPTH_TEXTURE_LOD(t, s, uv, lod) t.SampleLevel(s, uv, lod).r
ZERO_INITIALIZE(type, n) n = (type)0;
DECLARE_LIGHTMAP_OR_SH(lightmap, sh, n) half3 sh : TEXCOORD##n
FRONT_FACE_TYPE bool
FRONT_FACE_SEMANTIC SV_IsFrontFace
UNITY_DOTS_INSTANCING_START(n)
UNITY_DOTS_INSTANCING_END(n)
UNITY_DOTS_INSTANCED_PROP(type, n)
)");
}

std::string unreal() {
    return defaults(R"(BRANCH [branch]
FLATTEN [flatten]
UNROLL [unroll]
UNROLL_N(n) [unroll(n)]
LOOP [loop]
ISOLATE
ALLOW_UAV_CONDITION [allow_uav_condition]
EARLYDEPTHSTENCIL [earlydepthstencil]
INVARIANT(x) (x)
DDX ddx
DDY ddy
POSITIVE_INFINITY asfloat(0x7F800000)
)") +
           defaults("MaterialFloat{0} float{0}",
                    {{"", ""}, {"2", ""}, {"3", ""}, {"4", ""}, {"3x3", ""}, {"4x4", ""}}) +
           defaults(R"(Texture{0}Sample(t, s, uv) t.Sample(s, uv)
Texture{0}SampleLevel(t, s, uv, lod) t.SampleLevel(s, uv, lod)
Texture{0}SampleBias(t, s, uv, bias) t.SampleBias(s, uv, bias)
Texture{0}SampleGrad(t, s, uv, dx, dy) t.SampleGrad(s, uv, dx, dy)
)",
                    {{"1D", ""}, {"2D", ""}, {"3D", ""}, {"Cube", ""}, {"2DArray", ""}, {"CubeArray", ""}});
}

std::string textOf(StandIn which) {
    switch (which) {
    case StandIn::UnityPlatform:
        return "#define SHADER_API_D3D11 1\n#define SHADER_API_DESKTOP 1\n#define UNITY_COMPILER_HLSL "
               "1\n#define UNITY_VERSION 600000\n";
    case StandIn::UnityBuiltIn:
        return "#pragma once\n" + defaults("UNITY_UV_STARTS_AT_TOP 1\nUNITY_REVERSED_Z 1") + unityBuiltIn();
    case StandIn::UnityCg: return unityCg();
    case StandIn::UnityPipeline: return unityPipeline();
    case StandIn::UnrealPlatform:
        return "#define COMPILER_HLSL 1\n#define COMPILER_DXC 1\n#define SM6_PROFILE 1\n#define "
               "PLATFORM_WINDOWS 1\n";
    case StandIn::Unreal: return unreal();
    default: return "";
    }
}

} // namespace

const SourceFile& standIn(FileStore& files, StandIn which) {
    static const std::array texts = {textOf(StandIn::UnityPlatform),  textOf(StandIn::UnityBuiltIn),
                                     textOf(StandIn::UnityCg),        textOf(StandIn::UnityPipeline),
                                     textOf(StandIn::UnrealPlatform), textOf(StandIn::Unreal),
                                     textOf(StandIn::Empty)};
    const auto index = static_cast<std::size_t>(which);
    return files.builtIn(fmt::format("<engine header {}>", index), texts.at(index));
}

const SourceFile* standInFor(FileStore& files, std::string_view spelling) {
    constexpr std::string_view otherCgHeaders[] = {"AutoLight.cginc", "Lighting.cginc", "Tessellation.cginc",
                                                   "TerrainEngine.cginc"};
    if (spelling.starts_with("Packages/com.unity."))
        return &standIn(files, StandIn::UnityPipeline);
    if (spelling.starts_with("/Engine/Generated/") || spelling == "SpeedTreeWind.cginc")
        return &standIn(files, StandIn::Empty);
    if (spelling.starts_with("/Engine/"))
        return &standIn(files, StandIn::Unreal);
    if (spelling == "HLSLSupport.cginc" || spelling == "UnityShaderVariables.cginc")
        return &standIn(files, StandIn::UnityBuiltIn);
    const bool isUnitys = spelling.starts_with("Unity") &&
                          (spelling.ends_with(".cginc") || spelling.ends_with(".hlsl")) &&
                          paths::fileName(spelling) == spelling;
    if (isUnitys || std::ranges::count(otherCgHeaders, spelling) != 0)
        return &standIn(files, spelling.ends_with(".cginc") ? StandIn::UnityCg : StandIn::Empty);
    return nullptr;
}

} // namespace clippy::lint
