// Counts the pixels of an image by brightness. The bounds test sends single threads home before the barriers.
interface IMeter
{
    float measure(float3 colour);
}

struct Luminance : IMeter
{
    float measure(float3 colour) { return dot(colour, float3(0.2126, 0.7152, 0.0722)); }
}

struct Frame
{
    Texture2D<float3> image;
    uint2 size;

    bool contains(uint2 pixel) { return all(pixel < size); }
}

ParameterBlock<Frame> frame;
RWStructuredBuffer<Atomic<uint>> histogram;
groupshared Atomic<uint> bins[64];

func binOf<Meter : IMeter>(meter : Meter, colour : float3) -> uint
{
    return uint(saturate(meter.measure(colour)) * 63);
}

[shader("compute")]
[numthreads(8, 8, 1)]
void countPixels(uint2 pixel : SV_DispatchThreadID, uint slot : SV_GroupIndex)
{
    bins[slot].store(0);
    GroupMemoryBarrierWithGroupSync();
    if (!frame.contains(pixel))
        return;
    bins[binOf(Luminance(), frame.image[pixel])].increment();
    GroupMemoryBarrierWithGroupSync();
    histogram[slot].add(bins[slot].load());
}
