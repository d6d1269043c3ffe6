// UnityCG.cginc, and the other headers of the built-in pipeline that are not about lighting.
#include "HLSLSupport.cginc"

#define UNITY_PI 3.14159265f
#define UNITY_TWO_PI 6.28318531f
#define UNITY_FOUR_PI 12.5663706f
#define UNITY_HALF_PI 1.57079633f
#define UNITY_INV_PI 0.318309886f
#define UNITY_INV_TWO_PI 0.159154943f
#define UNITY_INV_FOUR_PI 0.0795774715f
#define UNITY_INV_HALF_PI 0.636619772f
#if defined(FOG_LINEAR) || defined(FOG_EXP) || defined(FOG_EXP2)
#define UNITY_FOG_COORDS(n) float fogCoord : TEXCOORD##n;
#define UNITY_TRANSFER_FOG(o, p) (o).fogCoord = (p).z
#else
#define UNITY_FOG_COORDS(n)
#define UNITY_TRANSFER_FOG(o, p)
#endif
#define UNITY_APPLY_FOG(f, c)
#define UNITY_APPLY_FOG_COLOR(f, c, fog)
#define UNITY_APPLY_DITHER_CROSSFADE(p)
#define UNITY_OPAQUE_ALPHA(a) a = 1
#define COMPUTE_EYEDEPTH(o) o = _ProjectionParams.z
#define COMPUTE_DEPTH_01 _ProjectionParams.w
#define DECODE_EYEDEPTH(z) LinearEyeDepth(z)
#define V2F_SHADOW_CASTER_NOPOS
#define V2F_SHADOW_CASTER float4 pos : SV_Position
#define TRANSFER_SHADOW_CASTER_NOPOS(o, p) p = UnityObjectToClipPos(v.vertex);
#define TRANSFER_SHADOW_CASTER(o) TRANSFER_SHADOW_CASTER_NOPOS(o, (o).pos)
#define TRANSFER_SHADOW_CASTER_NORMALOFFSET(o) TRANSFER_SHADOW_CASTER(o)
#define SHADOW_CASTER_FRAGMENT(v) return 0;
#define TANGENT_SPACE_ROTATION float3x3 rotation = float3x3(v.tangent.xyz, cross(v.normal, v.tangent.xyz), v.normal)

half4 unity_ColorSpaceGrey, unity_ColorSpaceDouble, unity_ColorSpaceDielectricSpec, unity_ColorSpaceLuminance;

struct appdata_img { float4 vertex : POSITION; half2 texcoord : TEXCOORD0; };
struct appdata_base { float4 vertex : POSITION; float3 normal : NORMAL; float4 texcoord : TEXCOORD0; };
struct appdata_tan : appdata_base { float4 tangent : TANGENT; };
struct appdata_full : appdata_tan { float4 texcoord1 : TEXCOORD1, texcoord2 : TEXCOORD2, texcoord3 : TEXCOORD3, color : COLOR; };
struct v2f_img { float4 pos : SV_Position; half2 uv : TEXCOORD0; };

float4 UnityObjectToClipPos(float3 local);
float4 UnityObjectToClipPos(float4 local);
float4 UnityWorldToClipPos(float3 world);
float4 UnityViewToClipPos(float3 view);
float3 UnityObjectToViewPos(float3 local);
float3 UnityWorldToViewPos(float3 world);
float3 UnityObjectToWorldDir(float3 direction);
float3 UnityWorldToObjectDir(float3 direction);
float3 UnityObjectToWorldNormal(float3 normal);
float3 UnityWorldSpaceViewDir(float3 world);
float3 UnityWorldSpaceLightDir(float3 world);
float3 WorldSpaceViewDir(float4 local);
float3 WorldSpaceLightDir(float4 local);
float3 ObjSpaceViewDir(float4 local);
float3 ObjSpaceLightDir(float4 local);
float2 TransformViewToProjection(float2 view);
float3 TransformViewToProjection(float3 view);
float4 ComputeGrabScreenPos(float4 clip);
float4 ComputeNonStereoScreenPos(float4 clip);
float4 UnityPixelSnap(float4 clip);
float2 TransformStereoScreenSpaceTex(float2 uv, float w);
float2 UnityStereoTransformScreenSpaceTex(float2 uv);
float4 UnityStereoTransformScreenSpaceTex(float4 uv);
float2 UnityStereoScreenSpaceUVAdjust(float2 uv, float4 scaleAndOffset);
float4 UnityStereoScreenSpaceUVAdjust(float4 uv, float4 scaleAndOffset);
float4 UnityClipSpaceShadowCasterPos(float4 local, float3 normal);
float4 UnityApplyLinearShadowBias(float4 clip);
float2 ParallaxOffset(half sampled, half height, half3 toEye);
float UnityGet2DClipping(float2 place, float4 rectangle);

float Linear01Depth(float stored);
float LinearEyeDepth(float stored);
bool IsGammaSpace();
half3 GammaToLinearSpace(half3 colour);
half3 LinearToGammaSpace(half3 colour);
float GammaToLinearSpaceExact(float value);
float LinearToGammaSpaceExact(float value);
half LinearRgbToLuminance(half3 colour);
half3 DecodeHDR(half4 texel, half4 instructions);
half3 DecodeLightmap(half4 texel);
half3 DecodeRealtimeLightmap(half4 texel);
half3 DecodeDirectionalLightmap(half3 colour, half4 direction, half3 normal);
float4 EncodeFloatRGBA(float value);
float DecodeFloatRGBA(float4 texel);
float2 EncodeFloatRG(float value);
float DecodeFloatRG(float2 texel);
float2 EncodeViewNormalStereo(float3 normal);
float3 DecodeViewNormalStereo(float4 texel);
float4 EncodeDepthNormal(float depth, float3 normal);
void DecodeDepthNormal(float4 texel, out float depth, out float3 normal);
half3 UnpackNormalWithScale(half4 texel, float scale);
half3 ShadeSH9(half4 normal);
half3 SHEvalLinearL0L1(half4 normal);
half3 SHEvalLinearL2(half4 normal);
float3 ShadeVertexLights(float4 local, float3 normal);
float3 Shade4PointLights(float4 x, float4 y, float4 z, float3 first, float3 second, float3 third, float3 fourth,
                         float4 falloff, float3 world, float3 normal);
float4 UnityEdgeLengthBasedTess(float4 a, float4 b, float4 c, float edgeLength);
float4 UnityDistanceBasedTess(float4 a, float4 b, float4 c, float nearest, float farthest, float factor);

v2f_img vert_img(appdata_img corner);
