// Draws instanced decals, each with a texture of its own.
Texture2D<float4> Textures[] : register(t0, space1);
SamplerState Trilinear : register(s0);

float4 DecalPS(float2 uv : TEXCOORD0, nointerpolation uint textureId : TEXTURE) : SV_Target {
    return Textures[textureId].Sample(Trilinear, uv);
}
