float4 AfterContinue(float2 uv : TEXCOORD) : SV_Target {
    for (int i = 0; i < 4; ++i) {
float4 LeavesWhole(float2 uv : TEXCOORD) : SV_Target {
        sum += Tex.Sample(Smp, uv + i); // expect: sample-in-loop-implicit-grad
    }
}
for (uint k = Halves; k > 0; k >>= 1) {     for (uint i = 0; i < Counts[uint(pixel.x) | 16 + uint(pixel.y / 8)]; ++i) sum += Tex.Sample(Smp, uv * i); }
}