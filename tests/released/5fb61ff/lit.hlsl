Texture2D Map;
SamplerState Linear;
groupshared uint tile[64];
RWBuffer<uint> Sums;

float4 Shade(float2 uv : TEXCOORD) : SV_Target {
    if (uv.x > LIMIT) return 0;
    float4 near = Map.Sample(Linear, uv * 2);
    return near + Map.Sample(Linear, uv * 3);
}

[numthreads(64, 1, 1)] void Sum(uint t : SV_GroupIndex) {
    tile[t] = t;
    Sums[t] = tile[t ^ 1];
    Sums[t + 64] = tile[t ^ 2] + WaveReadLaneAt(t, 0);
}
