// UnityCustomRenderTexture.cginc
#include "UnityCG.cginc"

struct appdata_customrendertexture { uint vertexID : SV_VertexID; };
struct appdata_init_customrendertexture { float4 vertex : POSITION; float2 texcoord : TEXCOORD0; };
struct v2f_customrendertexture {
    float4 vertex : SV_Position;
    float3 localTexcoord : TEXCOORD0, globalTexcoord : TEXCOORD1, direction : TEXCOORD3;
    nointerpolation uint primitiveID : TEXCOORD2;
};
struct v2f_init_customrendertexture { float4 vertex : SV_Position; float3 texcoord : TEXCOORD0, direction : TEXCOORD1; };

sampler2D _SelfTexture2D;
sampler3D _SelfTexture3D;
samplerCUBE _SelfTextureCube;
float _CustomRenderTextureWidth, _CustomRenderTextureHeight, _CustomRenderTextureDepth;
float _CustomRenderTextureCubeFace, _CustomRenderTexture3DSlice;

v2f_customrendertexture CustomRenderTextureVertexShader(appdata_customrendertexture corner);
v2f_init_customrendertexture InitCustomRenderTextureVertexShader(appdata_init_customrendertexture corner);
