// What the ReShade FX compiler has beyond HLSL, for a 1920 by 1080 screen on Direct3D 11.
#define __RESHADE__ 60300
#define __RESHADE_PERFORMANCE_MODE__ 0
#define __RENDERER__ 0xb000
#define __VENDOR__ 0
#define __DEVICE__ 0
#define __APPLICATION__ 0
#define __FILE_NAME__ "effect.fx"
#define __FILE_STEM__ "effect"
#define BUFFER_WIDTH 1920
#define BUFFER_HEIGHT 1080
#define BUFFER_RCP_WIDTH (1.0 / BUFFER_WIDTH)
#define BUFFER_RCP_HEIGHT (1.0 / BUFFER_HEIGHT)
#define BUFFER_COLOR_BIT_DEPTH 8
#define BUFFER_COLOR_DEPTH 8
#define BUFFER_COLOR_SPACE 1
#define exists __has_include

#define storage1D RWTexture1D
#define storage2D RWTexture2D
#define storage3D RWTexture3D
template <typename Texel = float4> using storage = RWTexture2D<Texel>;

void barrier() { GroupMemoryBarrierWithGroupSync(); }
void memoryBarrier() { AllMemoryBarrier(); }
void groupMemoryBarrier() { GroupMemoryBarrier(); }

float4 tex1D(sampler1D map, float at, int shift) { return tex1D(map, at); }
float4 tex1Dlod(sampler1D map, float4 at, int shift);
float4 tex1Dgrad(sampler1D map, float at, float alongX, float alongY, int shift);
float4 tex1Dfetch(sampler1D map, int at, int level = 0);
int tex1Dsize(sampler1D map, int level = 0);
template <typename Texel> int tex1Dsize(RWTexture1D<Texel> map);
template <typename Texel> Texel tex1Dfetch(RWTexture1D<Texel> map, int at) { return map[at]; }
#define tex1Dstore(map, at, value) ((map)[at] = (value))

float4 tex2D(sampler2D map, float2 at, int2 shift) { return tex2D(map, at); }
float4 tex2Dlod(sampler2D map, float4 at, int2 shift);
float4 tex2Dgrad(sampler2D map, float2 at, float2 alongX, float2 alongY, int2 shift);
float4 tex2Dfetch(sampler2D map, int2 at, int level = 0);
int2 tex2Dsize(sampler2D map, int level = 0);
template <typename Texel> int2 tex2Dsize(RWTexture2D<Texel> map);
template <typename Texel> Texel tex2Dfetch(RWTexture2D<Texel> map, int2 at) { return map[at]; }
#define tex2Dstore(map, at, value) ((map)[at] = (value))

float4 tex3D(sampler3D map, float3 at, int3 shift) { return tex3D(map, at); }
float4 tex3Dlod(sampler3D map, float4 at, int3 shift);
float4 tex3Dgrad(sampler3D map, float3 at, float3 alongX, float3 alongY, int3 shift);
float4 tex3Dfetch(sampler3D map, int3 at, int level = 0);
int3 tex3Dsize(sampler3D map, int level = 0);
template <typename Texel> int3 tex3Dsize(RWTexture3D<Texel> map);
template <typename Texel> Texel tex3Dfetch(RWTexture3D<Texel> map, int3 at) { return map[at]; }
#define tex3Dstore(map, at, value) ((map)[at] = (value))

float4 tex2DgatherR(sampler2D map, float2 at, int2 shift = 0);
float4 tex2DgatherG(sampler2D map, float2 at, int2 shift = 0);
float4 tex2DgatherB(sampler2D map, float2 at, int2 shift = 0);
float4 tex2DgatherA(sampler2D map, float2 at, int2 shift = 0);
float4 tex2Dgather(sampler2D map, float2 at, int channel);
float4 tex2Dgatheroffset(sampler2D map, float2 at, int2 shift, int channel);
float4 tex2Doffset(sampler2D map, float2 at, int2 shift) { return tex2D(map, at); }
float4 tex2Dlodoffset(sampler2D map, float4 at, int2 shift);

template <typename Word, typename Operand> Word atomicAdd(groupshared Word cell, Operand value)
{ Word before; InterlockedAdd(cell, value, before); return before; }
template <typename Map, typename Place> uint atomicAdd(Map map, Place at, uint value)
{ uint before; InterlockedAdd(map[at], value, before); return before; }
template <typename Word, typename Operand> Word atomicAnd(groupshared Word cell, Operand value)
{ Word before; InterlockedAnd(cell, value, before); return before; }
template <typename Map, typename Place> uint atomicAnd(Map map, Place at, uint value)
{ uint before; InterlockedAnd(map[at], value, before); return before; }
template <typename Word, typename Operand> Word atomicOr(groupshared Word cell, Operand value)
{ Word before; InterlockedOr(cell, value, before); return before; }
template <typename Map, typename Place> uint atomicOr(Map map, Place at, uint value)
{ uint before; InterlockedOr(map[at], value, before); return before; }
template <typename Word, typename Operand> Word atomicXor(groupshared Word cell, Operand value)
{ Word before; InterlockedXor(cell, value, before); return before; }
template <typename Map, typename Place> uint atomicXor(Map map, Place at, uint value)
{ uint before; InterlockedXor(map[at], value, before); return before; }
template <typename Word, typename Operand> Word atomicMin(groupshared Word cell, Operand value)
{ Word before; InterlockedMin(cell, value, before); return before; }
template <typename Map, typename Place> uint atomicMin(Map map, Place at, uint value)
{ uint before; InterlockedMin(map[at], value, before); return before; }
template <typename Word, typename Operand> Word atomicMax(groupshared Word cell, Operand value)
{ Word before; InterlockedMax(cell, value, before); return before; }
template <typename Map, typename Place> uint atomicMax(Map map, Place at, uint value)
{ uint before; InterlockedMax(map[at], value, before); return before; }
template <typename Word, typename Operand> Word atomicExchange(groupshared Word cell, Operand value)
{ Word before; InterlockedExchange(cell, value, before); return before; }
template <typename Map, typename Place> uint atomicExchange(Map map, Place at, uint value)
{ uint before; InterlockedExchange(map[at], value, before); return before; }
template <typename Word, typename Old, typename New> Word atomicCompareExchange(groupshared Word cell, Old expected, New value)
{ Word before; InterlockedCompareExchange(cell, expected, value, before); return before; }
