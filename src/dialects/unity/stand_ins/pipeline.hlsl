// The shader library of the scriptable pipelines.
#include <shader-clippy/unity/common.hlsl>
#define real float
#define real2 float2
#define real3 float3
#define real4 float4
#define real2x2 float2x2
#define real3x3 float3x3
#define real3x4 float3x4
#define real4x4 float4x4
#define TEXTURE2D(t) Texture2D t
#define TEXTURE2D_FLOAT(t) Texture2D t
#define TEXTURE2D_HALF(t) Texture2D t
#define TEXTURE2D_SHADOW(t) Texture2D t
#define RW_TEXTURE2D(type, t) RWTexture2D<type> t
#define TEXTURE2D_PARAM(t, s) Texture2D t, SamplerState s
#define TEXTURE2D_SHADOW_PARAM(t, s) Texture2D t, SamplerComparisonState s
#define TEXTURE2D_ARGS(t, s) t, s
#define TEXTURE2D_SHADOW_ARGS(t, s) t, s
#define TEXTURE2D_X(t) Texture2D t
#define TEXTURE2D_X_FLOAT(t) Texture2D t
#define TEXTURE2D_X_HALF(t) Texture2D t
#define TEXTURE2D_X_SHADOW(t) Texture2D t
#define RW_TEXTURE2D_X(type, t) RWTexture2D<type> t
#define TEXTURE2D_X_PARAM(t, s) Texture2D t, SamplerState s
#define TEXTURE2D_X_SHADOW_PARAM(t, s) Texture2D t, SamplerComparisonState s
#define TEXTURE2D_X_ARGS(t, s) t, s
#define TEXTURE2D_X_SHADOW_ARGS(t, s) t, s
#define TEXTURE3D(t) Texture3D t
#define TEXTURE3D_FLOAT(t) Texture3D t
#define TEXTURE3D_HALF(t) Texture3D t
#define TEXTURE3D_SHADOW(t) Texture3D t
#define RW_TEXTURE3D(type, t) RWTexture3D<type> t
#define TEXTURE3D_PARAM(t, s) Texture3D t, SamplerState s
#define TEXTURE3D_SHADOW_PARAM(t, s) Texture3D t, SamplerComparisonState s
#define TEXTURE3D_ARGS(t, s) t, s
#define TEXTURE3D_SHADOW_ARGS(t, s) t, s
#define TEXTURECUBE(t) TextureCube t
#define TEXTURECUBE_FLOAT(t) TextureCube t
#define TEXTURECUBE_HALF(t) TextureCube t
#define TEXTURECUBE_SHADOW(t) TextureCube t
#define RW_TEXTURECUBE(type, t) RWTextureCube<type> t
#define TEXTURECUBE_PARAM(t, s) TextureCube t, SamplerState s
#define TEXTURECUBE_SHADOW_PARAM(t, s) TextureCube t, SamplerComparisonState s
#define TEXTURECUBE_ARGS(t, s) t, s
#define TEXTURECUBE_SHADOW_ARGS(t, s) t, s
#define TEXTURE2D_ARRAY(t) Texture2DArray t
#define TEXTURE2D_ARRAY_FLOAT(t) Texture2DArray t
#define TEXTURE2D_ARRAY_HALF(t) Texture2DArray t
#define TEXTURE2D_ARRAY_SHADOW(t) Texture2DArray t
#define RW_TEXTURE2D_ARRAY(type, t) RWTexture2DArray<type> t
#define TEXTURE2D_ARRAY_PARAM(t, s) Texture2DArray t, SamplerState s
#define TEXTURE2D_ARRAY_SHADOW_PARAM(t, s) Texture2DArray t, SamplerComparisonState s
#define TEXTURE2D_ARRAY_ARGS(t, s) t, s
#define TEXTURE2D_ARRAY_SHADOW_ARGS(t, s) t, s
#define TEXTURECUBE_ARRAY(t) TextureCubeArray t
#define TEXTURECUBE_ARRAY_FLOAT(t) TextureCubeArray t
#define TEXTURECUBE_ARRAY_HALF(t) TextureCubeArray t
#define TEXTURECUBE_ARRAY_SHADOW(t) TextureCubeArray t
#define RW_TEXTURECUBE_ARRAY(type, t) RWTextureCubeArray<type> t
#define TEXTURECUBE_ARRAY_PARAM(t, s) TextureCubeArray t, SamplerState s
#define TEXTURECUBE_ARRAY_SHADOW_PARAM(t, s) TextureCubeArray t, SamplerComparisonState s
#define TEXTURECUBE_ARRAY_ARGS(t, s) t, s
#define TEXTURECUBE_ARRAY_SHADOW_ARGS(t, s) t, s
#define SAMPLE_TEXTURE2D(t, s, uv) t.Sample(s, uv)
#define SAMPLE_TEXTURE2D_LOD(t, s, uv, lod) t.SampleLevel(s, uv, lod)
#define SAMPLE_TEXTURE2D_BIAS(t, s, uv, bias) t.SampleBias(s, uv, bias)
#define SAMPLE_TEXTURE2D_GRAD(t, s, uv, dx, dy) t.SampleGrad(s, uv, dx, dy)
#define GATHER_TEXTURE2D(t, s, uv) t.Gather(s, uv)
#define GATHER_RED_TEXTURE2D(t, s, uv) t.GatherRed(s, uv)
#define SAMPLE_TEXTURE2D_X(t, s, uv) t.Sample(s, uv)
#define SAMPLE_TEXTURE2D_X_LOD(t, s, uv, lod) t.SampleLevel(s, uv, lod)
#define SAMPLE_TEXTURE2D_X_BIAS(t, s, uv, bias) t.SampleBias(s, uv, bias)
#define SAMPLE_TEXTURE2D_X_GRAD(t, s, uv, dx, dy) t.SampleGrad(s, uv, dx, dy)
#define GATHER_TEXTURE2D_X(t, s, uv) t.Gather(s, uv)
#define GATHER_RED_TEXTURE2D_X(t, s, uv) t.GatherRed(s, uv)
#define SAMPLE_TEXTURE3D(t, s, uv) t.Sample(s, uv)
#define SAMPLE_TEXTURE3D_LOD(t, s, uv, lod) t.SampleLevel(s, uv, lod)
#define SAMPLE_TEXTURE3D_BIAS(t, s, uv, bias) t.SampleBias(s, uv, bias)
#define SAMPLE_TEXTURE3D_GRAD(t, s, uv, dx, dy) t.SampleGrad(s, uv, dx, dy)
#define GATHER_TEXTURE3D(t, s, uv) t.Gather(s, uv)
#define GATHER_RED_TEXTURE3D(t, s, uv) t.GatherRed(s, uv)
#define SAMPLE_TEXTURECUBE(t, s, uv) t.Sample(s, uv)
#define SAMPLE_TEXTURECUBE_LOD(t, s, uv, lod) t.SampleLevel(s, uv, lod)
#define SAMPLE_TEXTURECUBE_BIAS(t, s, uv, bias) t.SampleBias(s, uv, bias)
#define SAMPLE_TEXTURECUBE_GRAD(t, s, uv, dx, dy) t.SampleGrad(s, uv, dx, dy)
#define GATHER_TEXTURECUBE(t, s, uv) t.Gather(s, uv)
#define GATHER_RED_TEXTURECUBE(t, s, uv) t.GatherRed(s, uv)
#define SAMPLE_TEXTURE2D_ARRAY(t, s, uv, n) t.Sample(s, float3(uv, n))
#define SAMPLE_TEXTURE2D_ARRAY_LOD(t, s, uv, n, lod) t.SampleLevel(s, float3(uv, n), lod)
#define SAMPLE_TEXTURE2D_ARRAY_BIAS(t, s, uv, n, bias) t.SampleBias(s, float3(uv, n), bias)
#define SAMPLE_TEXTURE2D_ARRAY_GRAD(t, s, uv, n, dx, dy) t.SampleGrad(s, float3(uv, n), dx, dy)
#define SAMPLE_TEXTURECUBE_ARRAY(t, s, uv, n) t.Sample(s, float4(uv, n))
#define SAMPLE_TEXTURECUBE_ARRAY_LOD(t, s, uv, n, lod) t.SampleLevel(s, float4(uv, n), lod)
#define SAMPLE_TEXTURECUBE_ARRAY_BIAS(t, s, uv, n, bias) t.SampleBias(s, float4(uv, n), bias)
#define SAMPLE_TEXTURECUBE_ARRAY_GRAD(t, s, uv, n, dx, dy) t.SampleGrad(s, float4(uv, n), dx, dy)
#define LOAD_TEXTURE2D(t, at) t.Load(int3(at, 0))
#define LOAD_TEXTURE2D_LOD(t, at, lod) t.Load(int3(at, lod))
#define LOAD_TEXTURE2D_X(t, at) t.Load(int3(at, 0))
#define LOAD_TEXTURE2D_X_LOD(t, at, lod) t.Load(int3(at, lod))
#define LOAD_TEXTURE3D(t, at) t.Load(int4(at, 0))
#define LOAD_TEXTURE3D_LOD(t, at, lod) t.Load(int4(at, lod))
#define SAMPLER(s) SamplerState s
#define SAMPLER_CMP(s) SamplerComparisonState s
#define SAMPLE_TEXTURE2D_SHADOW(t, s, at) t.SampleCmpLevelZero(s, (at).xy, (at).z)
#define SAMPLE_DEPTH_TEXTURE(t, s, uv) t.Sample(s, uv).r
#define SAMPLE_DEPTH_TEXTURE_LOD(t, s, uv, lod) t.SampleLevel(s, uv, lod).r
#define ZERO_INITIALIZE(type, n) n = (type)0;
#define DECLARE_LIGHTMAP_OR_SH(lightmap, sh, n) half3 sh : TEXCOORD##n
#define FRONT_FACE_TYPE bool
#define FRONT_FACE_SEMANTIC SV_IsFrontFace
#define UNITY_DOTS_INSTANCING_START(n)
#define UNITY_DOTS_INSTANCING_END(n)
#define UNITY_DOTS_INSTANCED_PROP(type, n)
#define IS_FRONT_VFACE(face, front, back) ((face) ? (front) : (back))
#define OUTPUT_LIGHTMAP_UV(uv, scaleAndOffset, result)
#define OUTPUT_SH(normal, result) result = SampleSH(normal)
#define SAMPLE_GI(lightmap, sh, normal) SampleSHPixel(sh, normal)
#define LIGHT_LOOP_BEGIN(count) for (uint lightIndex = 0; lightIndex < (count); ++lightIndex) {
#define LIGHT_LOOP_END }
#define UNITY_MATRIX_I_P unity_MatrixInvP
#define UNITY_MATRIX_I_VP unity_MatrixInvVP
#define UNITY_RAW_FAR_CLIP_VALUE 0.0
#define PI 3.14159265
#define TWO_PI 6.28318531
#define FOUR_PI 12.5663706
#define HALF_PI 1.57079633
#define INV_PI 0.318309886
#define INV_TWO_PI 0.159154943
#define INV_FOUR_PI 0.0795774715
#define FLT_EPS 5.96046448e-8
#define FLT_MIN 1.17549435e-38
#define FLT_MAX 3.40282347e+38
#define UINT_MAX 0xFFFFFFFFu
#define INT_MAX 0x7FFFFFFF
uint JenkinsHash(uint seed);
uint JenkinsHash(uint2 seed);
uint JenkinsHash(uint3 seed);
uint JenkinsHash(uint4 seed);
#define HALF_MIN 6.10351563e-5
#define HALF_MAX 65504.0

float4 _ScaledScreenParams, _ScreenSize, _TimeParameters, _MainLightPosition, _MainLightColor;
float4x4 unity_MatrixInvP, unity_MatrixInvVP;
SamplerState sampler_PointClamp, sampler_LinearClamp, sampler_PointRepeat, sampler_LinearRepeat;

struct VertexPositionInputs { float3 positionWS, positionVS; float4 positionCS, positionNDC; };
struct VertexNormalInputs { float3 tangentWS, bitangentWS, normalWS; };
struct Light { half3 direction, color; float distanceAttenuation; half shadowAttenuation; uint layerMask; };
struct InputData {
    float3 positionWS, normalWS;
    float4 positionCS, shadowCoord;
    half3 viewDirectionWS, vertexLighting, bakedGI;
    half fogCoord;
    float2 normalizedScreenSpaceUV;
    half4 shadowMask;
    half3x3 tangentToWorld;
};
struct SurfaceData {
    half3 albedo, specular, normalTS, emission;
    half metallic, smoothness, occlusion, alpha, clearCoatMask, clearCoatSmoothness;
};
struct BRDFData {
    half3 albedo, diffuse, specular;
    half reflectivity, perceptualRoughness, roughness, roughness2, grazingTerm, normalizationTerm, roughness2MinusOne;
};

float4x4 GetObjectToWorldMatrix();
float4x4 GetWorldToObjectMatrix();
float4x4 GetWorldToViewMatrix();
float4x4 GetWorldToHClipMatrix();
float4x4 GetViewToHClipMatrix();
float GetOddNegativeScale();
float3 GetCameraPositionWS();
float3 GetAbsolutePositionWS(float3 relative);
float3 GetCameraRelativePositionWS(float3 absolute);
float3 GetWorldSpaceViewDir(float3 world);
half3 GetWorldSpaceNormalizeViewDir(float3 world);
float2 GetNormalizedScreenSpaceUV(float2 pixel);
float4 GetScaledScreenParams();
float3 TransformObjectToWorld(float3 local);
float3 TransformWorldToObject(float3 world);
float3 TransformWorldToView(float3 world);
float3 TransformViewToWorld(float3 view);
float4 TransformObjectToHClip(float3 local);
float4 TransformWorldToHClip(float3 world);
float4 TransformWViewToHClip(float3 view);
float3 TransformObjectToWorldDir(float3 direction, bool normalizes = true);
float3 TransformWorldToObjectDir(float3 direction, bool normalizes = true);
float3 TransformWorldToViewDir(float3 direction, bool normalizes = true);
float3 TransformObjectToWorldNormal(float3 direction, bool normalizes = true);
float3 TransformWorldToObjectNormal(float3 direction, bool normalizes = true);
float3 TransformTangentToWorld(float3 direction, float3x3 basis, bool normalizes = false);
float3 TransformWorldToTangent(float3 direction, float3x3 basis, bool normalizes = true);
float3x3 CreateTangentToWorld(float3 normal, float3 tangent, float flip);
VertexPositionInputs GetVertexPositionInputs(float3 local);
VertexNormalInputs GetVertexNormalInputs(float3 normal, float4 tangent = 0);
float4 GetFullScreenTriangleVertexPosition(uint corner, float z = 1);
float2 GetFullScreenTriangleTexCoord(uint corner);
float3 ComputeWorldSpacePosition(float2 uv, float depth, float4x4 inverse);
float3 ComputeViewSpacePosition(float2 uv, float depth, float4x4 inverse);
float2 UnityStereoTransformScreenSpaceTex(float2 uv);

float Linear01Depth(float stored, float4 planes);
float LinearEyeDepth(float stored, float4 planes);
float LinearEyeDepth(float3 world, float4x4 view);
float SampleSceneDepth(float2 uv);
float LoadSceneDepth(uint2 pixel);
float3 SampleSceneColor(float2 uv);
float3 SampleSceneNormals(float2 uv);
float3 SafeNormalize(float3 direction);
float3 NormalizeNormalPerPixel(float3 normal);
half3 UnpackNormalScale(half4 texel, half scale);
half3 DecodeHDREnvironment(half4 texel, half4 instructions);
float3 RgbToHsv(float3 colour);
float3 HsvToRgb(float3 colour);
float InterleavedGradientNoise(float2 pixel, int frame);
template <typename Value> Value Sq(Value value);
template <typename Value> Value Pow4(Value value);
template <typename Value> Value SRGBToLinear(Value colour);
template <typename Value> Value LinearToSRGB(Value colour);
template <typename Value> Value Min3(Value a, Value b, Value c);
template <typename Value> Value Max3(Value a, Value b, Value c);
template <typename Value, typename Power> Value PositivePow(Value base, Power power);

half ComputeFogFactor(float clipZ);
half3 MixFog(half3 colour, half factor);
half3 MixFogColor(half3 colour, half3 fog, half factor);
float4 TransformWorldToShadowCoord(float3 world);
float4 GetShadowCoord(VertexPositionInputs places);
float3 ApplyShadowBias(float3 world, float3 normal, float3 toLight);
half MainLightRealtimeShadow(float4 shadowCoord);
Light GetMainLight();
Light GetMainLight(float4 shadowCoord);
Light GetMainLight(float4 shadowCoord, float3 world, half4 shadowMask);
Light GetAdditionalLight(uint index, float3 world, half4 shadowMask = 1);
int GetAdditionalLightsCount();
half3 SampleSH(half3 normal);
half3 SampleSHPixel(half3 fromVertex, half3 normal);
half3 VertexLighting(float3 world, half3 normal);
half3 LightingLambert(half3 colour, half3 toLight, half3 normal);
half3 LightingSpecular(half3 colour, half3 toLight, half3 normal, half3 toEye, half4 specular, half smoothness);
half3 GlossyEnvironmentReflection(half3 direction, half roughness, half occlusion);
void InitializeBRDFData(half3 albedo, half metallic, half3 specular, half smoothness, half alpha, out BRDFData data);
half4 UniversalFragmentPBR(InputData at, SurfaceData surface);
half4 UniversalFragmentBlinnPhong(InputData at, SurfaceData surface);
