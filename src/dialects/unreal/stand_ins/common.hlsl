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
#define Texture1DSample(t, s, uv) t.Sample(s, uv)
#define Texture1DSampleLevel(t, s, uv, lod) t.SampleLevel(s, uv, lod)
#define Texture1DSampleBias(t, s, uv, bias) t.SampleBias(s, uv, bias)
#define Texture1DSampleGrad(t, s, uv, dx, dy) t.SampleGrad(s, uv, dx, dy)
#define Texture2DSample(t, s, uv) t.Sample(s, uv)
#define Texture2DSampleLevel(t, s, uv, lod) t.SampleLevel(s, uv, lod)
#define Texture2DSampleBias(t, s, uv, bias) t.SampleBias(s, uv, bias)
#define Texture2DSampleGrad(t, s, uv, dx, dy) t.SampleGrad(s, uv, dx, dy)
#define Texture3DSample(t, s, uv) t.Sample(s, uv)
#define Texture3DSampleLevel(t, s, uv, lod) t.SampleLevel(s, uv, lod)
#define Texture3DSampleBias(t, s, uv, bias) t.SampleBias(s, uv, bias)
#define Texture3DSampleGrad(t, s, uv, dx, dy) t.SampleGrad(s, uv, dx, dy)
#define TextureCubeSample(t, s, uv) t.Sample(s, uv)
#define TextureCubeSampleLevel(t, s, uv, lod) t.SampleLevel(s, uv, lod)
#define TextureCubeSampleBias(t, s, uv, bias) t.SampleBias(s, uv, bias)
#define TextureCubeSampleGrad(t, s, uv, dx, dy) t.SampleGrad(s, uv, dx, dy)
#define Texture2DArraySample(t, s, uv) t.Sample(s, uv)
#define Texture2DArraySampleLevel(t, s, uv, lod) t.SampleLevel(s, uv, lod)
#define Texture2DArraySampleBias(t, s, uv, bias) t.SampleBias(s, uv, bias)
#define Texture2DArraySampleGrad(t, s, uv, dx, dy) t.SampleGrad(s, uv, dx, dy)
#define TextureCubeArraySample(t, s, uv) t.Sample(s, uv)
#define TextureCubeArraySampleLevel(t, s, uv, lod) t.SampleLevel(s, uv, lod)
#define TextureCubeArraySampleBias(t, s, uv, bias) t.SampleBias(s, uv, bias)
#define TextureCubeArraySampleGrad(t, s, uv, dx, dy) t.SampleGrad(s, uv, dx, dy)
