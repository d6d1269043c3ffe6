RWBuffer<uint> Out;

[numthreads(64, 1, 1)]
void main(uint id : SV_DispatchThreadID) {
    uint table[2] = {id / 64, WaveActiveMax(id)};
    Out[id] = table[Out[0] & 1] + (table[1] > 4 ? Missing() : 0);
}
