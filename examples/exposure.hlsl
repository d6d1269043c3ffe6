// Averages the luminance of each 8x8 tile, for auto-exposure.
#include "common.hlsli"

Texture2D<float3> Scene : register(t0);
RWTexture2D<float> TileLuminance : register(u0);

groupshared float Samples[64];

[numthreads(8, 8, 1)]
void AverageCS(uint2 pixel : SV_DispatchThreadID, uint2 tile : SV_GroupID, uint index : SV_GroupIndex) {
    Samples[index] = Luminance(Scene[min(pixel, ScreenSize - 1)]);
    GroupMemoryBarrierWithGroupSync();

    for (uint stride = 32; stride > 0; stride /= 2) {
        if (index < stride)
            Samples[index] += Samples[index + stride];
    }
    if (index == 0)
        TileLuminance[tile] = Samples[0] / 64;
}
