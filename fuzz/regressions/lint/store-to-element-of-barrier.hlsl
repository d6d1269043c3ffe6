#define SYNC GroupMemoryBarrierWithGroupSync()
[numthreads(64, 1, 1)] void SkippedSync(uint i : SV_GroupIndex, uint id : SV_DispatchThreadID) { SYNC[i] = id;