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
