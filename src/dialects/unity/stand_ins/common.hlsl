// The macros that every render pipeline has.
#define CBUFFER_START(n) cbuffer n {
#define CBUFFER_END };
#define UNITY_BRANCH [branch]
#define UNITY_FLATTEN [flatten]
#define UNITY_UNROLL [unroll]
#define UNITY_UNROLLX(n) [unroll(n)]
#define UNITY_LOOP [loop]
#define UNITY_VERTEX_INPUT_INSTANCE_ID
#define UNITY_VERTEX_OUTPUT_STEREO
#define UNITY_SETUP_INSTANCE_ID(v)
#define UNITY_TRANSFER_INSTANCE_ID(a, b)
#define UNITY_INITIALIZE_VERTEX_OUTPUT_STEREO(o)
#define UNITY_SETUP_STEREO_EYE_INDEX_POST_VERTEX(v)
#define UNITY_INSTANCING_BUFFER_START(n)
#define UNITY_INSTANCING_BUFFER_END(n)
#define UNITY_DEFINE_INSTANCED_PROP(type, n) type n;
#define UNITY_ACCESS_INSTANCED_PROP(buffer, n) n
#define TRANSFORM_TEX(uv, t) ((uv).xy * t##_ST.xy + t##_ST.zw)
#define UNITY_UV_STARTS_AT_TOP 1
#define UNITY_REVERSED_Z 1
#define UNITY_NEAR_CLIP_VALUE 1.0
#define UNITY_GET_INSTANCE_ID(v) unity_InstanceID
#define UNITY_TRANSFER_VERTEX_OUTPUT_STEREO(a, b)
#define UNITY_Z_0_FAR_FROM_CLIPSPACE(z) (z)
#define UNITY_MATRIX_M unity_ObjectToWorld
#define UNITY_MATRIX_I_M unity_WorldToObject
#define UNITY_MATRIX_V unity_MatrixV
#define UNITY_MATRIX_I_V unity_MatrixInvV
#define UNITY_MATRIX_P glstate_matrix_projection
#define UNITY_MATRIX_VP unity_MatrixVP
#define UNITY_MATRIX_MV unity_MatrixMV
#define UNITY_MATRIX_MVP unity_MatrixMVP
#define UNITY_MATRIX_T_MV unity_MatrixTMV
#define UNITY_MATRIX_IT_MV unity_MatrixITMV

float4 _Time, _SinTime, _CosTime, unity_DeltaTime, _ScreenParams, _ProjectionParams, _ZBufferParams;
float4 unity_OrthoParams, unity_WorldTransformParams, unity_LODFade, unity_LightmapST;
float4 unity_DynamicLightmapST, unity_SHAr, unity_SHAg, unity_SHAb, unity_SHBr, unity_SHBg, unity_SHBb;
float4 unity_SHC, unity_AmbientSky, unity_AmbientEquator, unity_AmbientGround, unity_FogColor;
float4 unity_FogParams, unity_SpecCube0_HDR, unity_SpecCube0_BoxMin, unity_SpecCube0_BoxMax;
float4 unity_SpecCube0_ProbePosition, unity_SpecCube1_HDR, unity_SpecCube1_BoxMin, unity_SpecCube1_BoxMax;
float4 unity_SpecCube1_ProbePosition, unity_ProbeVolumeParams, unity_ProbesOcclusion;
float3 _WorldSpaceCameraPos;
float4x4 unity_ObjectToWorld, unity_WorldToObject, unity_MatrixV, unity_MatrixInvV;
float4x4 glstate_matrix_projection, unity_MatrixVP, unity_MatrixMV, unity_MatrixMVP, unity_MatrixTMV;
float4x4 unity_MatrixITMV, unity_CameraProjection, unity_CameraInvProjection, unity_WorldToCamera;
float4x4 unity_CameraToWorld;
float4 unity_CameraWorldClipPlanes[6];
uint unity_StereoEyeIndex, unity_InstanceID;
TextureCube unity_SpecCube0, unity_SpecCube1;
Texture2D unity_Lightmap, unity_LightmapInd, unity_DynamicLightmap, unity_DynamicDirectionality, unity_ShadowMask;
SamplerState samplerunity_SpecCube0, samplerunity_SpecCube1, samplerunity_Lightmap, samplerunity_DynamicLightmap;

float4 ComputeScreenPos(float4 clip);
half3 UnpackNormal(half4 texel);
half Luminance(half3 colour);
half PerceptualRoughnessToRoughness(half perceptual);
half RoughnessToPerceptualRoughness(half roughness);
half3 LerpWhiteTo(half3 colour, half amount);
half LerpOneTo(half value, half amount);
