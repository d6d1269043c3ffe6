// HLSLSupport.cginc and UnityShaderVariables.cginc, which every CGPROGRAM gets.
#define UNITY_UV_STARTS_AT_TOP 1
#define UNITY_REVERSED_Z 1
#include <shader-clippy/unity/common.hlsl>
#define fixed half
#define fixed2 half2
#define fixed3 half3
#define fixed4 half4
#define fixed2x2 half2x2
#define fixed3x3 half3x3
#define fixed4x4 half4x4
#define sampler2D_half sampler2D
#define sampler2D_float sampler2D
#define sampler3D_half sampler3D
#define sampler3D_float sampler3D
#define samplerCUBE_half samplerCUBE
#define samplerCUBE_float samplerCUBE
#define UNITY_DECLARE_TEX2D(t) Texture2D t; SamplerState sampler##t
#define UNITY_DECLARE_TEX2D_NOSAMPLER(t) Texture2D t
#define UNITY_SAMPLE_TEX2D(t, uv) t.Sample(sampler##t, uv)
#define UNITY_SAMPLE_TEX2D_LOD(t, uv, lod) t.SampleLevel(sampler##t, uv, lod)
#define UNITY_SAMPLE_TEX2D_SAMPLER(t, other, uv) t.Sample(sampler##other, uv)
#define UNITY_SAMPLE_TEX2D_SAMPLER_LOD(t, other, uv, lod) t.SampleLevel(sampler##other, uv, lod)
#define UNITY_DECLARE_TEX3D(t) Texture3D t; SamplerState sampler##t
#define UNITY_DECLARE_TEX3D_NOSAMPLER(t) Texture3D t
#define UNITY_SAMPLE_TEX3D(t, uv) t.Sample(sampler##t, uv)
#define UNITY_SAMPLE_TEX3D_LOD(t, uv, lod) t.SampleLevel(sampler##t, uv, lod)
#define UNITY_SAMPLE_TEX3D_SAMPLER(t, other, uv) t.Sample(sampler##other, uv)
#define UNITY_SAMPLE_TEX3D_SAMPLER_LOD(t, other, uv, lod) t.SampleLevel(sampler##other, uv, lod)
#define UNITY_DECLARE_TEXCUBE(t) TextureCube t; SamplerState sampler##t
#define UNITY_DECLARE_TEXCUBE_NOSAMPLER(t) TextureCube t
#define UNITY_SAMPLE_TEXCUBE(t, uv) t.Sample(sampler##t, uv)
#define UNITY_SAMPLE_TEXCUBE_LOD(t, uv, lod) t.SampleLevel(sampler##t, uv, lod)
#define UNITY_SAMPLE_TEXCUBE_SAMPLER(t, other, uv) t.Sample(sampler##other, uv)
#define UNITY_SAMPLE_TEXCUBE_SAMPLER_LOD(t, other, uv, lod) t.SampleLevel(sampler##other, uv, lod)
#define UNITY_DECLARE_TEX2DARRAY(t) Texture2DArray t; SamplerState sampler##t
#define UNITY_DECLARE_TEX2DARRAY_NOSAMPLER(t) Texture2DArray t
#define UNITY_SAMPLE_TEX2DARRAY(t, uv) t.Sample(sampler##t, uv)
#define UNITY_SAMPLE_TEX2DARRAY_LOD(t, uv, lod) t.SampleLevel(sampler##t, uv, lod)
#define UNITY_SAMPLE_TEX2DARRAY_SAMPLER(t, other, uv) t.Sample(sampler##other, uv)
#define UNITY_SAMPLE_TEX2DARRAY_SAMPLER_LOD(t, other, uv, lod) t.SampleLevel(sampler##other, uv, lod)
#define UNITY_DECLARE_SCREENSPACE_TEXTURE(t) sampler2D t;
#define UNITY_SAMPLE_SCREENSPACE_TEXTURE(t, uv) tex2D(t, uv)
#define UNITY_DECLARE_DEPTH_TEXTURE(t) sampler2D t
#define SAMPLE_DEPTH_TEXTURE(t, uv) tex2D(t, uv).r
#define SAMPLE_DEPTH_TEXTURE_PROJ(t, uv) tex2Dproj(t, uv).r
#define SAMPLE_DEPTH_TEXTURE_LOD(t, uv) tex2Dlod(t, uv).r
#define UNITY_DECLARE_SHADOWMAP(t) Texture2D t; SamplerComparisonState sampler##t
#define UNITY_SAMPLE_SHADOW(t, at) t.SampleCmpLevelZero(sampler##t, (at).xy, (at).z)
#define UNITY_PROJ_COORD(uv) uv
#define UNITY_INITIALIZE_OUTPUT(type, n) n = (type)0;
#define UNITY_POSITION(n) float4 n : SV_Position
#define UNITY_VPOS_TYPE float4
#define INTERNAL_DATA
#define UNITY_MATRIX_M unity_ObjectToWorld
#define UNITY_MATRIX_VP unity_MatrixVP
#define UNITY_MATRIX_V unity_MatrixV
float4 _Time, _SinTime, _CosTime, _ScreenParams, _ProjectionParams, _ZBufferParams, _WorldSpaceLightPos0;
float3 _WorldSpaceCameraPos;
float4x4 unity_ObjectToWorld, unity_WorldToObject, unity_MatrixVP, unity_MatrixV, UNITY_MATRIX_P, UNITY_MATRIX_MV, UNITY_MATRIX_MVP;
