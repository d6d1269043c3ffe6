#include "lights.hlsli"

Texture2D<float3> Maps[];
SamplerState Linear;
ConstantBuffer<Light> Sun;

float3 main(float2 uv : TEXCOORD0, float3 normal : NORMAL, nointerpolation uint material : MATERIAL) : SV_Target {
    Light sun = Sun;
    float3 albedo = Maps[material].Sample(Linear, uv);
    return albedo * Shade(sun, normalize(normal));
}
