// Appends the visible instances to a list, with one atomic a wave.
StructuredBuffer<uint> Visibility : register(t0);
RWStructuredBuffer<uint> Count : register(u0);
RWStructuredBuffer<uint> VisibleInstances : register(u1);

[numthreads(64, 1, 1)]
void CompactCS(uint instance : SV_DispatchThreadID) {
    bool visible = Visibility[instance] != 0;

    uint first = 0;
    if (WaveIsFirstLane())
        InterlockedAdd(Count[0], WaveActiveCountBits(visible), first);
    first = WaveReadLaneFirst(first);

    uint slot = first + WavePrefixCountBits(visible);
    if (visible)
        VisibleInstances[slot] = instance;
}
