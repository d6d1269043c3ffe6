// The lighting headers of the built-in pipeline.
#include "UnityCG.cginc"

#if defined(SHADOWS_SCREEN) || defined(SHADOWS_CUBE) || (defined(SHADOWS_DEPTH) && defined(SPOT))
#define SHADOW_COORDS(n) float4 _ShadowCoord : TEXCOORD##n;
#define TRANSFER_SHADOW(o) (o)._ShadowCoord = _Attenuation(0);
#else
#define SHADOW_COORDS(n)
#define TRANSFER_SHADOW(o)
#endif
#if defined(POINT) || defined(SPOT) || defined(POINT_COOKIE) || defined(DIRECTIONAL_COOKIE)
#define DECLARE_LIGHT_COORDS(n) float4 _LightCoord : TEXCOORD##n;
#define COMPUTE_LIGHT_COORDS(o) (o)._LightCoord = _Attenuation(0);
#else
#define DECLARE_LIGHT_COORDS(n)
#define COMPUTE_LIGHT_COORDS(o)
#endif
#define UNITY_SHADOW_COORDS(n) SHADOW_COORDS(n)
#define LIGHTING_COORDS(a, b) DECLARE_LIGHT_COORDS(a) SHADOW_COORDS(b)
#define UNITY_LIGHTING_COORDS(a, b) LIGHTING_COORDS(a, b)
#define UNITY_TRANSFER_SHADOW(o, uv) TRANSFER_SHADOW(o)
#define TRANSFER_VERTEX_TO_FRAGMENT(o) COMPUTE_LIGHT_COORDS(o) TRANSFER_SHADOW(o)
#define UNITY_TRANSFER_LIGHTING(o, uv) TRANSFER_VERTEX_TO_FRAGMENT(o)
#define SHADOW_ATTENUATION(i) _Attenuation(0)
#define LIGHT_ATTENUATION(i) _Attenuation(0)
#define UNITY_SHADOW_ATTENUATION(i, world) _Attenuation(world)
#define UNITY_LIGHT_ATTENUATION(result, i, world) half result = _Attenuation(world);
#define UNITY_BRDF_PBS BRDF1_Unity_PBS
#define UNITY_SPECCUBE_LOD_STEPS 6

half4 _LightColor0, _SpecColor;
float4x4 unity_WorldToLight;

struct UnityLight { half3 color, dir; half ndotl; };
struct UnityIndirect { half3 diffuse, specular; };
struct UnityGI { UnityLight light; UnityIndirect indirect; };
struct UnityGIInput {
    UnityLight light;
    float3 worldPos;
    half3 worldViewDir, ambient;
    half atten;
    float4 lightmapUV, boxMin[2], boxMax[2], probePosition[2], probeHDR[2];
};
struct Unity_GlossyEnvironmentData { half roughness; half3 reflUVW; };
struct UnityMetaInput { half3 Albedo, Emission, SpecularColor; };
struct SurfaceOutput { half3 Albedo, Normal, Emission; half Specular, Gloss, Alpha; };
struct SurfaceOutputStandard { half3 Albedo, Normal, Emission; half Metallic, Smoothness, Occlusion, Alpha; };
struct SurfaceOutputStandardSpecular { half3 Albedo, Specular, Normal, Emission; half Smoothness, Occlusion, Alpha; };

half _Attenuation(float3 world);
float UnityComputeShadowFadeDistance(float3 world, float depth);
half UnityComputeShadowFade(float distance);
float3 Unity_SafeNormalize(float3 direction);
half DotClamped(half3 a, half3 b);
half Pow4(half value);
half Pow5(half value);
half3 UnpackScaleNormal(half4 texel, half scale);
half3 BlendNormals(half3 a, half3 b);
float SmoothnessToPerceptualRoughness(float smoothness);
half SmoothnessToRoughness(half smoothness);
half OneMinusReflectivityFromMetallic(half metallic);
half3 DiffuseAndSpecularFromMetallic(half3 albedo, half metallic, out half3 specular, out half remainder);
half3 EnergyConservationBetweenDiffuseAndSpecular(half3 albedo, half3 specular, out half remainder);
half3 PreMultiplyAlpha(half3 colour, half alpha, half remainder, out half adjusted);
half3 FresnelTerm(half3 straightOn, half cosine);
half3 FresnelLerp(half3 straightOn, half3 grazing, half cosine);
float GGXTerm(float normalDotHalf, float roughness);
float SmithJointGGXVisibilityTerm(float normalDotLight, float normalDotEye, float roughness);
half DisneyDiffuse(half normalDotEye, half normalDotLight, half lightDotHalf, half roughness);
half4 BRDF1_Unity_PBS(half3 diffuse, half3 specular, half remainder, half smoothness, float3 normal, float3 toEye,
                      UnityLight direct, UnityIndirect indirect);
float3 BoxProjectedCubemapDirection(float3 direction, float3 world, float4 centre, float4 low, float4 high);
half3 Unity_GlossyEnvironment(TextureCube map, SamplerState filter, half4 hdr, Unity_GlossyEnvironmentData data);
Unity_GlossyEnvironmentData UnityGlossyEnvironmentSetup(half smoothness, half3 toEye, half3 normal, half3 specular);
UnityGI UnityGlobalIllumination(UnityGIInput data, half occlusion, half3 normal);
UnityGI UnityGlobalIllumination(UnityGIInput data, half occlusion, half3 normal, Unity_GlossyEnvironmentData gloss);
half4 LightingStandard(SurfaceOutputStandard surface, float3 toEye, UnityGI light);
void LightingStandard_GI(SurfaceOutputStandard surface, UnityGIInput data, inout UnityGI light);
half4 LightingStandardSpecular(SurfaceOutputStandardSpecular surface, float3 toEye, UnityGI light);
void LightingStandardSpecular_GI(SurfaceOutputStandardSpecular surface, UnityGIInput data, inout UnityGI light);
float4 UnityMetaVertexPosition(float4 local, float2 uv1, float2 uv2, float4 staticST, float4 dynamicST);
half4 UnityMetaFragment(UnityMetaInput surface);
