// UnityCG.cginc and the lighting headers of the built-in pipeline.
#include "HLSLSupport.cginc"
#define UNITY_PI 3.14159265f
#define UNITY_FOG_COORDS(n)
#define UNITY_TRANSFER_FOG(o, p)
#define UNITY_APPLY_FOG(f, c)
#define UNITY_APPLY_FOG_COLOR(f, c, fog)
#define SHADOW_COORDS(n)
#define UNITY_SHADOW_COORDS(n)
#define LIGHTING_COORDS(a, b)
#define UNITY_LIGHTING_COORDS(a, b)
#define TRANSFER_SHADOW(o)
#define TRANSFER_VERTEX_TO_FRAGMENT(o)
#define COMPUTE_EYEDEPTH(o)
#define V2F_SHADOW_CASTER float4 pos : SV_Position
#define TRANSFER_SHADOW_CASTER(o)
#define TRANSFER_SHADOW_CASTER_NORMALOFFSET(o)
#define SHADOW_CASTER_FRAGMENT(v) return 0;
#define UnityObjectToClipPos(p) mul(UNITY_MATRIX_MVP, float4((p).xyz, 1))
#define UnityWorldToClipPos(p) mul(unity_MatrixVP, float4((p).xyz, 1))
#define GammaToLinearSpace(c) pow(abs((float3)(c)), 2.2)
#define LinearToGammaSpace(c) pow(abs((float3)(c)), 1 / 2.2)
#define DecodeHDR(c, scale) ((c).rgb * (scale).x)
#define UnityObjectToWorldNormal(n) normalize(mul((n).xyz, (float3x3)unity_WorldToObject))
struct appdata_img { float4 vertex : POSITION; half2 texcoord : TEXCOORD0; };
struct appdata_base { float4 vertex : POSITION; float3 normal : NORMAL; float4 texcoord : TEXCOORD0; };
struct appdata_tan : appdata_base { float4 tangent : TANGENT; };
struct appdata_full : appdata_tan { float4 texcoord1 : TEXCOORD1, texcoord2 : TEXCOORD2, texcoord3 : TEXCOORD3, color : COLOR; };
struct v2f_img { float4 pos : SV_Position; half2 uv : TEXCOORD0; };
v2f_img vert_img(appdata_img corner) { v2f_img placed = {UnityObjectToClipPos(corner.vertex), corner.texcoord}; return placed; }
