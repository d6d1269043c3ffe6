// Platform.ush and Common.ush.
#define BRANCH [branch]
#define FLATTEN [flatten]
#define UNROLL [unroll]
#define UNROLL_N(n) [unroll(n)]
#define LOOP [loop]
#define ISOLATE
#define ALLOW_UAV_CONDITION [allow_uav_condition]
#define EARLYDEPTHSTENCIL [earlydepthstencil]
#define INVARIANT(x) (x)
#define DDX ddx
#define DDY ddy
#define POSITIVE_INFINITY asfloat(0x7F800000)
#define MaterialFloat float
#define MaterialFloat2 float2
#define MaterialFloat3 float3
#define MaterialFloat4 float4
#define MaterialFloat3x3 float3x3
#define MaterialFloat4x4 float4x4
#define POSITION_SEMANTIC SV_Position
#define OPTIONAL_IsFrontFace , in bool bIsFrontFace : SV_IsFrontFace
#define RAY_TRACING_ENTRY_RAYGEN(name) [shader("raygeneration")] void name()
#define RAY_TRACING_ENTRY_INTERSECTION(name) [shader("intersection")] void name()
#define RAY_TRACING_ENTRY_MISS(name, Payload, payload) [shader("miss")] void name(inout Payload payload)
#define RAY_TRACING_ENTRY_CALLABLE(name, Data, data) [shader("callable")] void name(inout Data data)
#define RAY_TRACING_ENTRY_CLOSEST_HIT(name, Payload, payload, Hit, hit) [shader("closesthit")] void name(inout Payload payload, Hit hit)
#define RAY_TRACING_ENTRY_ANY_HIT(name, Payload, payload, Hit, hit) [shader("anyhit")] void name(inout Payload payload, Hit hit)

static const float PI = 3.14159265;
static const float MaxHalfFloat = 65504;

struct _ViewState {
    float4x4 TranslatedWorldToClip, TranslatedWorldToView, ViewToTranslatedWorld, TranslatedWorldToCameraView;
    float4x4 CameraViewToTranslatedWorld, ViewToClip, ViewToClipNoAA, ClipToView, ClipToTranslatedWorld;
    float4x4 SVPositionToTranslatedWorld, ScreenToTranslatedWorld, ClipToPrevClip, PrevTranslatedWorldToClip;
    float4 ViewRectMin, ViewSizeAndInvSize, BufferSizeAndInvSize, BufferBilinearUVMinMax;
    float4 InvDeviceZToWorldZTransform, ScreenPositionScaleBias, TemporalAAJitter, DirectionalLightColor;
    float3 ViewForward, ViewUp, ViewRight, TranslatedWorldCameraOrigin, WorldCameraOrigin, PreViewTranslation;
    float3 DirectionalLightDirection;
    float GameTime, RealTime, DeltaTime, PreExposure, OneOverPreExposure, NearPlane;
    uint FrameNumber, StateFrameIndex, StateFrameIndexMod8, Random;
};
_ViewState View;
static _ViewState ResolvedView = View;
_ViewState ResolveView();
SamplerState GlobalPointClampedSampler, GlobalPointWrappedSampler, GlobalBilinearClampedSampler;
SamplerState GlobalBilinearWrappedSampler, GlobalTrilinearClampedSampler, GlobalTrilinearWrappedSampler;

template <typename Value> Value Square(Value value);
template <typename Value> Value Pow2(Value value);
template <typename Value> Value Pow3(Value value);
template <typename Value> Value Pow4(Value value);
template <typename Value> Value Pow5(Value value);
template <typename Value> Value Pow6(Value value);
template <typename Value> Value min3(Value a, Value b, Value c);
template <typename Value> Value max3(Value a, Value b, Value c);
template <typename Value, typename Power> Value PositiveClampedPow(Value base, Power power);
template <typename Value, typename Power> Value ClampedPow(Value base, Power power);
template <typename Value> float length2(Value value);
float Luminance(float3 colour);
float3 LinearToSrgb(float3 colour);
float3 sRGBToLinear(float3 colour);
float ConvertFromDeviceZ(float stored);
float ConvertToDeviceZ(float depth);
float CalcSceneDepth(float2 uv);
float LookupDeviceZ(float2 uv);
float3 CalcSceneColor(float2 uv);
float2 SvPositionToBufferUV(float4 pixel);
float2 SvPositionToViewportUV(float4 pixel);
float4 SvPositionToScreenPosition(float4 pixel);
float3 SvPositionToTranslatedWorld(float4 pixel);
float2 ViewportUVToBufferUV(float2 uv);
float2 BufferUVToViewportUV(float2 uv);
float2 ViewportUVToScreenPos(float2 uv);
float2 ScreenPosToViewportUV(float2 place);
float InterleavedGradientNoise(float2 pixel, float frame);
float PseudoRandom(float2 seed);
uint3 Rand3DPCG16(int3 seed);
void DrawRectangle(float4 corner, out float4 clip);
void DrawRectangle(float4 corner, float2 uv, out float4 clip, out float2 placedUV);

float4 Texture1DSample(Texture1D map, SamplerState filter, float at) { return map.Sample(filter, at); }
float4 Texture1DSampleBias(Texture1D map, SamplerState filter, float at, float bias)
{ return map.SampleBias(filter, at, bias); }
float4 Texture1DSampleLevel(Texture1D map, SamplerState filter, float at, float level)
{ return map.SampleLevel(filter, at, level); }
float4 Texture1DSampleGrad(Texture1D map, SamplerState filter, float at, float alongX, float alongY)
{ return map.SampleGrad(filter, at, alongX, alongY); }

float4 Texture2DSample(Texture2D map, SamplerState filter, float2 at) { return map.Sample(filter, at); }
float4 Texture2DSampleBias(Texture2D map, SamplerState filter, float2 at, float bias)
{ return map.SampleBias(filter, at, bias); }
float4 Texture2DSampleLevel(Texture2D map, SamplerState filter, float2 at, float level)
{ return map.SampleLevel(filter, at, level); }
float4 Texture2DSampleGrad(Texture2D map, SamplerState filter, float2 at, float2 alongX, float2 alongY)
{ return map.SampleGrad(filter, at, alongX, alongY); }

float4 Texture3DSample(Texture3D map, SamplerState filter, float3 at) { return map.Sample(filter, at); }
float4 Texture3DSampleBias(Texture3D map, SamplerState filter, float3 at, float bias)
{ return map.SampleBias(filter, at, bias); }
float4 Texture3DSampleLevel(Texture3D map, SamplerState filter, float3 at, float level)
{ return map.SampleLevel(filter, at, level); }
float4 Texture3DSampleGrad(Texture3D map, SamplerState filter, float3 at, float3 alongX, float3 alongY)
{ return map.SampleGrad(filter, at, alongX, alongY); }

float4 TextureCubeSample(TextureCube map, SamplerState filter, float3 at) { return map.Sample(filter, at); }
float4 TextureCubeSampleBias(TextureCube map, SamplerState filter, float3 at, float bias)
{ return map.SampleBias(filter, at, bias); }
float4 TextureCubeSampleLevel(TextureCube map, SamplerState filter, float3 at, float level)
{ return map.SampleLevel(filter, at, level); }
float4 TextureCubeSampleGrad(TextureCube map, SamplerState filter, float3 at, float3 alongX, float3 alongY)
{ return map.SampleGrad(filter, at, alongX, alongY); }

float4 Texture2DArraySample(Texture2DArray map, SamplerState filter, float3 at) { return map.Sample(filter, at); }
float4 Texture2DArraySampleBias(Texture2DArray map, SamplerState filter, float3 at, float bias)
{ return map.SampleBias(filter, at, bias); }
float4 Texture2DArraySampleLevel(Texture2DArray map, SamplerState filter, float3 at, float level)
{ return map.SampleLevel(filter, at, level); }
float4 Texture2DArraySampleGrad(Texture2DArray map, SamplerState filter, float3 at, float2 alongX, float2 alongY)
{ return map.SampleGrad(filter, at, alongX, alongY); }

float4 TextureCubeArraySample(TextureCubeArray map, SamplerState filter, float4 at) { return map.Sample(filter, at); }
float4 TextureCubeArraySampleBias(TextureCubeArray map, SamplerState filter, float4 at, float bias)
{ return map.SampleBias(filter, at, bias); }
float4 TextureCubeArraySampleLevel(TextureCubeArray map, SamplerState filter, float4 at, float level)
{ return map.SampleLevel(filter, at, level); }
float4 TextureCubeArraySampleGrad(TextureCubeArray map, SamplerState filter, float4 at, float3 alongX, float3 alongY)
{ return map.SampleGrad(filter, at, alongX, alongY); }
