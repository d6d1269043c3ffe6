Texture2D<float> Source;
RWTexture2D<float> Target;
groupshared float tile[64];
uint count;

[numthreads(64, 1, 1)] void main(uint id : SV_DispatchThreadID) {
    if (id >= count) return;
    tile[id % 64] = Source[uint2(id, 0)];
    GroupMemoryBarrierWithGroupSync();
    Target[uint2(id, 0)] = tile[(id + 1) % 64]; }
