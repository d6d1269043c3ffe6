// Terrain shading with a detail texture near the camera.
#include "common.hlsli"

Texture2D<float3> Albedo : register(t0);
Texture2D<float3> Detail : register(t1);
SamplerState Anisotropic : register(s0);

struct Varyings {
    float4 position : SV_Position;
    float3 normal : NORMAL;
    float2 uv : TEXCOORD0;
    float depth : TEXCOORD1;
};

Varyings TerrainVS(float3 position : POSITION, float3 normal : NORMAL, float2 uv : TEXCOORD0) {
    Varyings result;
    result.position = mul(ViewProjection, float4(position, 1));
    result.normal = normal;
    result.uv = uv;
    result.depth = result.position.w;
    return result;
}

float3 SampleDetail(float2 uv) {
    return Detail.Sample(Anisotropic, uv * 16);
}

float4 TerrainPS(Varyings input) : SV_Target {
    float3 color = Albedo.Sample(Anisotropic, input.uv);
    if (input.depth < DetailDistance)
        color *= SampleDetail(input.uv);
    return float4(color * saturate(dot(normalize(input.normal), SunDirection)), 1);
}
