// HLSLSupport.cginc and UnityShaderVariables.cginc, which every CGPROGRAM gets.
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
#define UNITY_ARGS_TEXCUBE(t) TextureCube t, SamplerState sampler##t
#define UNITY_PASS_TEXCUBE(t) t, sampler##t
#define UNITY_PASS_TEXCUBE_SAMPLER(t, other) t, sampler##other
#define UNITY_ARGS_TEX2DARRAY(t) Texture2DArray t, SamplerState sampler##t
#define UNITY_PASS_TEX2DARRAY(t) t, sampler##t
#define UNITY_SAMPLE_DEPTH(texel) (texel).r
#define UNITY_LIGHTMODEL_AMBIENT glstate_lightmodel_ambient
#define UNITY_domain domain
#define UNITY_partitioning partitioning
#define UNITY_outputtopology outputtopology
#define UNITY_patchconstantfunc patchconstantfunc
#define UNITY_outputcontrolpoints outputcontrolpoints
#define UNITY_CAN_COMPILE_TESSELLATION 1

float4 _WorldSpaceLightPos0, _LightPositionRange, _LightShadowData, glstate_lightmodel_ambient;
float4 unity_4LightPosX0, unity_4LightPosY0, unity_4LightPosZ0, unity_4LightAtten0, unity_LightShadowBias;
float4 unity_ShadowColor, unity_LightmapFade;
float4 unity_LightColor[8], unity_LightPosition[8], unity_LightAtten[8], unity_SpotDirection[8];
float4 unity_StereoScaleOffset[2];
float3 unity_StereoWorldSpaceCameraPos[2];
float4x4 unity_WorldToShadow[4], unity_StereoCameraToWorld[2], unity_StereoMatrixV[2], unity_StereoMatrixP[2];
