// Every intrinsic and built-in method. A signature gives the result and then the parameters:
//
//   float3, RayDesc    that type
//   T, F, I            one type that those arguments share: any, floating or integer; F3 has three components
//   S                  its scalar
//   uint*              that scalar in the shared shape
//   E, E4              the receiver's element, and four of its scalars
//   X                  the template argument, else the argument's own type, else uint
//   _                  anything, unconverted
//   cell, C            an atomic's destination, and its type; `word` is int or uint, as the argument is
//   sampler, coord, gradient, offset, texel, mip
//                      as the texture's shape has them, or left out where it has none
//   &x, ^x, @x         an out parameter, an inout parameter, the coordinate or address
//   ?, ...             the rest are optional; any number follow
#include "sema/built_in_names.hpp"

#include <algorithm>
#include <array>

namespace clippy::sema {
namespace {

constexpr Behaviour since(ShaderModel model, Behaviour behaviour) {
    behaviour.model = model;
    return behaviour;
}

constexpr Behaviour only(Stages stages, Behaviour behaviour) {
    behaviour.stages = stages;
    return behaviour;
}

constexpr Behaviour acts(Role role, Scope result = Scope::Constant, Scope needs = Scope::Lane) {
    return {role, result, needs, {}, 0};
}

constexpr Stages pixel = {Stage::Pixel};
constexpr Stages quadStages = {Stage::Pixel, Stage::Compute, Stage::Mesh, Stage::Amplification, Stage::Node};
constexpr Stages tracingStages = {Stage::RayGeneration, Stage::ClosestHit, Stage::Miss};

constexpr Behaviour componentwise = acts(Role::Componentwise);
constexpr Behaviour pure = acts(Role::Pure);
constexpr Behaviour effect = acts(Role::Effect, Scope::Lane);
constexpr Behaviour groupEffect = acts(Role::Effect, Scope::Constant, Scope::Group);
constexpr Behaviour nodeEffect = since(608, only({Stage::Node}, groupEffect));
constexpr Behaviour perLane = acts(Role::SystemValue, Scope::Lane);
constexpr Behaviour perWave = acts(Role::SystemValue, Scope::Wave);
constexpr Behaviour perGroup = acts(Role::SystemValue, Scope::Group);
constexpr Behaviour perDispatch = acts(Role::SystemValue, Scope::Dispatch);
constexpr Behaviour coarseDerivative = only(quadStages, acts(Role::Derivative, Scope::Quad, Scope::Quad));
constexpr Behaviour fineDerivative = only(quadStages, acts(Role::Derivative, Scope::Constant, Scope::Quad));
constexpr Behaviour implicitSample =
    only(quadStages, acts(Role::ImplicitSample, Scope::Constant, Scope::Quad));
constexpr Behaviour implicitFeedback = since(605, only(pixel, implicitSample));
constexpr Behaviour fetch = acts(Role::Fetch);
constexpr Behaviour load = acts(Role::MemoryLoad);
constexpr Behaviour store = acts(Role::MemoryStore);
constexpr Behaviour reference = acts(Role::Reference);
constexpr Behaviour atomic = acts(Role::Atomic, Scope::Lane);
constexpr Behaviour fence = acts(Role::Barrier);
constexpr Behaviour groupSync = acts(Role::Barrier, Scope::Constant, Scope::Group);
constexpr Behaviour waveReduction = since(600, acts(Role::WaveReduction, Scope::Wave, Scope::Wave));
constexpr Behaviour waveVote = since(600, acts(Role::WaveVote, Scope::Wave, Scope::Wave));
constexpr Behaviour waveBallot = since(600, acts(Role::WaveBallot, Scope::Wave, Scope::Wave));
constexpr Behaviour wavePrefix = since(600, acts(Role::WavePrefix, Scope::Lane, Scope::Wave));
constexpr Behaviour waveRead = since(600, acts(Role::WaveRead, Scope::Wave, Scope::Wave));
constexpr Behaviour quadBroadcast =
    since(600, only(quadStages, acts(Role::QuadRead, Scope::Quad, Scope::Quad)));
constexpr Behaviour quadSwap =
    since(600, only(quadStages, acts(Role::QuadRead, Scope::Constant, Scope::Quad)));
constexpr Behaviour quadVote = since(607, only(quadStages, acts(Role::QuadVote, Scope::Quad, Scope::Quad)));
constexpr Behaviour update = since(605, acts(Role::Update));
constexpr Behaviour perRay = since(605, pure);
constexpr Behaviour hitEffect = since(609, only(tracingStages, effect));
constexpr Behaviour hitQuery = since(609, only(tracingStages, pure));

constexpr Families global = {Family::Global};
constexpr Families texture = {Family::Texture};
constexpr Families raw = {Family::RawBuffer};
constexpr Families indexedBuffer = {Family::TypedBuffer, Family::StructuredBuffer};
constexpr Families sized = texture | raw | indexedBuffer |
                           Families{Family::MultisampleTexture, Family::AppendBuffer, Family::ConsumeBuffer,
                                    Family::FeedbackTexture};
constexpr Families query = {Family::RayQuery};
constexpr Families hitObject = {Family::HitObject};

constexpr Intrinsic table[] = {
    // Arithmetic
    {"acos", global, "F F", componentwise, Builtin::Acos},
    {"asin", global, "F F", componentwise, Builtin::Asin},
    {"atan", global, "F F", componentwise, Builtin::Atan},
    {"ceil", global, "F F", componentwise, Builtin::Ceil},
    {"cos", global, "F F", componentwise, Builtin::Cos},
    {"cosh", global, "F F", componentwise},
    {"degrees", global, "F F", componentwise, Builtin::Degrees},
    {"exp", global, "F F", componentwise, Builtin::Exp},
    {"exp2", global, "F F", componentwise, Builtin::Exp2},
    {"floor", global, "F F", componentwise, Builtin::Floor},
    {"frac", global, "F F", componentwise, Builtin::Frac},
    {"log", global, "F F", componentwise, Builtin::Log},
    {"log10", global, "F F", componentwise, Builtin::Log10},
    {"log2", global, "F F", componentwise, Builtin::Log2},
    {"radians", global, "F F", componentwise, Builtin::Radians},
    {"rcp", global, "F F", componentwise, Builtin::Rcp},
    {"round", global, "F F", componentwise, Builtin::Round},
    {"rsqrt", global, "F F", componentwise, Builtin::Rsqrt},
    {"saturate", global, "F F", componentwise, Builtin::Saturate},
    {"sin", global, "F F", componentwise, Builtin::Sin},
    {"sinh", global, "F F", componentwise},
    {"sqrt", global, "F F", componentwise, Builtin::Sqrt},
    {"tan", global, "F F", componentwise, Builtin::Tan},
    {"tanh", global, "F F", componentwise, Builtin::Tanh},
    {"trunc", global, "F F", componentwise, Builtin::Trunc},
    {"atan2", global, "F F F", componentwise, Builtin::Atan2},
    {"fmod", global, "F F F", componentwise, Builtin::Fmod},
    {"ldexp", global, "F F F", componentwise},
    {"pow", global, "F F F", componentwise, Builtin::Pow},
    {"step", global, "F F F", componentwise, Builtin::Step},
    {"lerp", global, "F F F F", componentwise, Builtin::Lerp},
    {"smoothstep", global, "F F F F", componentwise, Builtin::SmoothStep},
    {"fma", global, "F F F F", componentwise, Builtin::Mad},
    {"abs", global, "T T", componentwise, Builtin::Abs},
    {"NonUniformResourceIndex", global, "T T", componentwise, Builtin::NonUniformResourceIndex},
    {"max", global, "T T T", componentwise, Builtin::Max},
    {"min", global, "T T T", componentwise, Builtin::Min},
    {"clamp", global, "T T T T", componentwise, Builtin::Clamp},
    {"mad", global, "T T T T", componentwise, Builtin::Mad},
    {"sign", global, "int* T", componentwise, Builtin::Sign},
    {"isfinite", global, "bool* F", componentwise, Builtin::IsFinite},
    {"isinf", global, "bool* F", componentwise, Builtin::IsInf},
    {"isnan", global, "bool* F", componentwise, Builtin::IsNan},
    {"isnormal", global, "bool* F", componentwise},
    {"countbits", global, "uint* I", componentwise, Builtin::CountBits},
    {"firstbithigh", global, "uint* I", componentwise, Builtin::FirstBitHigh},
    {"firstbitlow", global, "uint* I", componentwise, Builtin::FirstBitLow},
    {"reversebits", global, "I I", componentwise},
    {"and", global, "bool* bool* bool*", componentwise, Builtin::And},
    {"or", global, "bool* bool* bool*", componentwise, Builtin::Or},
    {"select", global, "T bool* T T", componentwise, Builtin::Select},
    {"asfloat", global, "float* T", componentwise, Builtin::Reinterpret},
    {"asint", global, "int* T", componentwise, Builtin::Reinterpret},
    {"asuint", global, "uint* T", componentwise, Builtin::Reinterpret},
    {"asfloat16", global, "float16_t* T", componentwise, Builtin::Reinterpret},
    {"asint16", global, "int16_t* T", componentwise, Builtin::Reinterpret},
    {"asuint16", global, "uint16_t* T", componentwise, Builtin::Reinterpret},
    {"asuint", global, "void double* &uint* &uint*", pure},
    {"asdouble", global, "double* uint* uint*", componentwise},
    {"f16tof32", global, "float* uint*", componentwise},
    {"f32tof16", global, "uint* float*", componentwise},
    {"frexp", global, "F F &F", pure},
    {"modf", global, "F F &F", pure},
    {"sincos", global, "void F &F &F", pure, Builtin::SinCos},
    {"all", global, "bool _", pure, Builtin::All},
    {"any", global, "bool _", pure, Builtin::Any},
    {"dot", global, "S T T", pure, Builtin::Dot},
    {"distance", global, "S F F", pure, Builtin::Distance},
    {"length", global, "S F", pure, Builtin::Length},
    {"determinant", global, "S F", pure},
    {"normalize", global, "F F", pure, Builtin::Normalize},
    {"cross", global, "F3 F3 F3", pure, Builtin::Cross},
    {"reflect", global, "F F F", pure, Builtin::Reflect},
    {"dst", global, "F F F", pure},
    {"refract", global, "F F F float", pure, Builtin::Refract},
    {"faceforward", global, "F F F F", pure, Builtin::FaceForward},
    {"mul", global, "_ _ _", pure, Builtin::Mul},
    {"transpose", global, "_ _", pure, Builtin::Transpose},
    {"lit", global, "float4 float float float", pure},
    {"noise", global, "float F", pure},
    {"D3DCOLORtoUBYTE4", global, "int4 float4", pure},
    {"msad4", global, "uint4 uint uint2 uint4", pure},
    {"AddUint64", global, "uint* uint* uint*", pure},
    {"CheckAccessFullyMapped", global, "bool uint", pure},
    {"dot4add_u8packed", global, "uint uint uint uint", since(604, pure)},
    {"dot4add_i8packed", global, "int uint uint int", since(604, pure)},
    {"dot2add", global, "float half2 half2 float", since(604, pure)},
    {"unpack_s8s16", global, "int16_t4 uint", since(606, pure)},
    {"unpack_u8u16", global, "uint16_t4 uint", since(606, pure)},
    {"unpack_s8s32", global, "int4 uint", since(606, pure)},
    {"unpack_u8u32", global, "uint4 uint", since(606, pure)},
    {"pack_s8", global, "uint _", since(606, pure)},
    {"pack_u8", global, "uint _", since(606, pure)},
    {"pack_clamp_s8", global, "uint _", since(606, pure)},
    {"pack_clamp_u8", global, "uint _", since(606, pure)},
    {"Process2DQuadTessFactorsAvg", global, "void _ _ &_ &_ &_", pure},
    {"Process2DQuadTessFactorsMax", global, "void _ _ &_ &_ &_", pure},
    {"Process2DQuadTessFactorsMin", global, "void _ _ &_ &_ &_", pure},
    {"ProcessQuadTessFactorsAvg", global, "void _ _ &_ &_ &_", pure},
    {"ProcessQuadTessFactorsMax", global, "void _ _ &_ &_ &_", pure},
    {"ProcessQuadTessFactorsMin", global, "void _ _ &_ &_ &_", pure},
    {"ProcessTriTessFactorsAvg", global, "void _ _ &_ &_ &_", pure},
    {"ProcessTriTessFactorsMax", global, "void _ _ &_ &_ &_", pure},
    {"ProcessTriTessFactorsMin", global, "void _ _ &_ &_ &_", pure},
    {"ProcessIsolineTessFactors", global, "void _ _ &_ &_", pure},
    {"abort", global, "void", effect},
    {"DebugBreak", global, "void", effect},
    {"source_mark", global, "void", effect},
    {"printf", global, "void _ ...", effect},
    {"errorf", global, "void _ ...", effect},

    // Pixels and gradients
    {"clip", global, "void F", only(pixel, effect), Builtin::Clip},
    {"ddx", global, "F F", coarseDerivative},
    {"ddy", global, "F F", coarseDerivative},
    {"ddx_coarse", global, "F F", coarseDerivative},
    {"ddy_coarse", global, "F F", coarseDerivative},
    {"fwidth", global, "F F", coarseDerivative, Builtin::Fwidth},
    {"ddx_fine", global, "F F", fineDerivative},
    {"ddy_fine", global, "F F", fineDerivative},
    {"EvaluateAttributeAtSample", global, "T T uint", pure},
    {"EvaluateAttributeCentroid", global, "T T", pure},
    {"EvaluateAttributeSnapped", global, "T T int2", pure},
    {"GetAttributeAtVertex", global, "T T uint", pure},
    {"GetRenderTargetSampleCount", global, "uint", perDispatch},
    {"GetRenderTargetSamplePosition", global, "float2 int", pure},
    {"IsHelperLane", global, "bool", since(606, perLane), Builtin::IsHelperLane},
    {"tex1D", global, "float4 _ @float", implicitSample, Builtin::LegacySample},
    {"tex1Dbias", global, "float4 _ @float4", implicitSample, Builtin::LegacySample},
    {"tex1Dproj", global, "float4 _ @float4", implicitSample, Builtin::LegacySample},
    {"tex1D", global, "float4 _ @float float float", fetch},
    {"tex1Dgrad", global, "float4 _ @float float float", fetch},
    {"tex1Dlod", global, "float4 _ @float4", fetch},
    {"tex2D", global, "float4 _ @float2", implicitSample, Builtin::LegacySample},
    {"tex2Dbias", global, "float4 _ @float4", implicitSample, Builtin::LegacySample},
    {"tex2Dproj", global, "float4 _ @float4", implicitSample, Builtin::LegacySample},
    {"tex2D", global, "float4 _ @float2 float2 float2", fetch},
    {"tex2Dgrad", global, "float4 _ @float2 float2 float2", fetch},
    {"tex2Dlod", global, "float4 _ @float4", fetch},
    {"tex3D", global, "float4 _ @float3", implicitSample, Builtin::LegacySample},
    {"tex3Dbias", global, "float4 _ @float4", implicitSample, Builtin::LegacySample},
    {"tex3Dproj", global, "float4 _ @float4", implicitSample, Builtin::LegacySample},
    {"tex3D", global, "float4 _ @float3 float3 float3", fetch},
    {"tex3Dgrad", global, "float4 _ @float3 float3 float3", fetch},
    {"tex3Dlod", global, "float4 _ @float4", fetch},
    {"texCUBE", global, "float4 _ @float3", implicitSample, Builtin::LegacySample},
    {"texCUBEbias", global, "float4 _ @float4", implicitSample, Builtin::LegacySample},
    {"texCUBEproj", global, "float4 _ @float4", implicitSample, Builtin::LegacySample},
    {"texCUBE", global, "float4 _ @float3 float3 float3", fetch},
    {"texCUBEgrad", global, "float4 _ @float3 float3 float3", fetch},
    {"texCUBElod", global, "float4 _ @float4", fetch},

    // Textures
    {"Sample", texture, "E sampler @coord ? offset float &uint", implicitSample, Builtin::Sample},
    {"SampleBias", texture, "E sampler @coord float ? offset float &uint", implicitSample,
     Builtin::SampleBias},
    {"SampleCmp", texture, "float sampler @coord float ? offset float &uint", implicitSample,
     Builtin::SampleCmp},
    {"SampleCmpBias", texture, "float sampler @coord float float ? offset float &uint",
     since(608, implicitSample), Builtin::SampleCmpBias},
    {"CalculateLevelOfDetail", texture, "float sampler @gradient", implicitSample, Builtin::CalculateLod},
    {"CalculateLevelOfDetailUnclamped", texture, "float sampler @gradient", implicitSample,
     Builtin::CalculateLod},
    {"SampleLevel", texture, "E sampler @coord float ? offset &uint", fetch, Builtin::SampleLevel},
    {"SampleGrad", texture, "E sampler @coord gradient gradient ? offset float &uint", fetch,
     Builtin::SampleGrad},
    {"SampleCmpLevelZero", texture, "float sampler @coord float ? offset &uint", fetch,
     Builtin::CompareFetch},
    {"SampleCmpLevel", texture, "float sampler @coord float float ? offset &uint", since(607, fetch),
     Builtin::CompareFetch},
    {"SampleCmpGrad", texture, "float sampler @coord float gradient gradient ? offset float &uint",
     since(608, fetch), Builtin::CompareFetch},
    {"Gather", texture, "E4 sampler @coord ? offset &uint", fetch, Builtin::Gather},
    {"GatherRaw", texture, "E4 sampler @coord ? offset &uint", since(607, fetch), Builtin::GatherChannel},
    {"GatherRed", texture, "E4 sampler @coord ? offset &uint", fetch, Builtin::GatherChannel},
    {"GatherGreen", texture, "E4 sampler @coord ? offset &uint", fetch, Builtin::GatherChannel},
    {"GatherBlue", texture, "E4 sampler @coord ? offset &uint", fetch, Builtin::GatherChannel},
    {"GatherAlpha", texture, "E4 sampler @coord ? offset &uint", fetch, Builtin::GatherChannel},
    {"GatherRed", texture, "E4 sampler @coord int2 int2 int2 int2 ? &uint", fetch, Builtin::GatherChannel},
    {"GatherGreen", texture, "E4 sampler @coord int2 int2 int2 int2 ? &uint", fetch, Builtin::GatherChannel},
    {"GatherBlue", texture, "E4 sampler @coord int2 int2 int2 int2 ? &uint", fetch, Builtin::GatherChannel},
    {"GatherAlpha", texture, "E4 sampler @coord int2 int2 int2 int2 ? &uint", fetch, Builtin::GatherChannel},
    {"GatherCmpRed", texture, "float4 sampler @coord float ? offset &uint", fetch, Builtin::CompareFetch},
    {"GatherCmpGreen", texture, "float4 sampler @coord float ? offset &uint", fetch, Builtin::CompareFetch},
    {"GatherCmpBlue", texture, "float4 sampler @coord float ? offset &uint", fetch, Builtin::CompareFetch},
    {"GatherCmpAlpha", texture, "float4 sampler @coord float ? offset &uint", fetch, Builtin::CompareFetch},
    {"GatherCmp", texture, "float4 sampler @coord float ? offset &uint", fetch, Builtin::CompareFetch},
    {"GatherCmpRed", texture, "float4 sampler @coord float int2 int2 int2 int2 ? &uint", fetch,
     Builtin::CompareFetch},
    {"GatherCmpGreen", texture, "float4 sampler @coord float int2 int2 int2 int2 ? &uint", fetch,
     Builtin::CompareFetch},
    {"GatherCmpBlue", texture, "float4 sampler @coord float int2 int2 int2 int2 ? &uint", fetch,
     Builtin::CompareFetch},
    {"GatherCmpAlpha", texture, "float4 sampler @coord float int2 int2 int2 int2 ? &uint", fetch,
     Builtin::CompareFetch},
    {"Load", texture, "E @texel ? offset &uint", load, Builtin::Load},
    {"Load", {Family::MultisampleTexture}, "E @texel int ? offset &uint", load, Builtin::Load},
    {"GetSamplePosition", {Family::MultisampleTexture}, "float2 int", pure},
    {"GetDimensions", sized, "void mip &_ ? &_ &_ &_ &_", pure},
    {"SubpassLoad", {Family::SubpassInput}, "E ? int", perLane},
    {"WriteSamplerFeedback",
     {Family::FeedbackTexture},
     "void _ _ @coord ? float",
     implicitFeedback,
     Builtin::WriteFeedback},
    {"WriteSamplerFeedbackBias",
     {Family::FeedbackTexture},
     "void _ _ @coord float ? float",
     implicitFeedback,
     Builtin::WriteFeedback},
    {"WriteSamplerFeedbackGrad",
     {Family::FeedbackTexture},
     "void _ _ @coord gradient gradient ? float",
     since(605, effect),
     Builtin::WriteFeedbackExplicit},
    {"WriteSamplerFeedbackLevel",
     {Family::FeedbackTexture},
     "void _ _ @coord float",
     since(605, effect),
     Builtin::WriteFeedbackExplicit},

    // Buffers
    {"Load", indexedBuffer, "E @int ? &uint", load, Builtin::Load},
    {"Load", raw, "X @uint ? &uint", load, Builtin::Load},
    {"Store", raw, "void @uint X", store},
    {"Load2", raw, "uint2 @uint ? &uint", load, Builtin::Load},
    {"Store2", raw, "void @uint uint2", store},
    {"Load3", raw, "uint3 @uint ? &uint", load, Builtin::Load},
    {"Store3", raw, "void @uint uint3", store},
    {"Load4", raw, "uint4 @uint ? &uint", load, Builtin::Load},
    {"Store4", raw, "void @uint uint4", store},
    {"IncrementCounter", {Family::StructuredBuffer}, "uint", effect},
    {"DecrementCounter", {Family::StructuredBuffer}, "uint", effect},
    {"Append", {Family::AppendBuffer, Family::Stream}, "void E", effect},
    {"Consume", {Family::ConsumeBuffer}, "E", effect},
    {"RestartStrip", {Family::Stream}, "void", effect},

    // Atomics and barriers
    {"InterlockedAdd", global, "void cell C ? &C", atomic, Builtin::AtomicAdd},
    {"InterlockedAdd", raw, "void @uint word ? &word", atomic, Builtin::AtomicAdd},
    {"InterlockedAdd64", raw, "void @uint uint64_t ? &uint64_t", since(606, atomic), Builtin::AtomicAdd},
    {"InterlockedMin", global, "void cell C ? &C", atomic, Builtin::AtomicMin},
    {"InterlockedMin", raw, "void @uint word ? &word", atomic, Builtin::AtomicMin},
    {"InterlockedMin64", raw, "void @uint uint64_t ? &uint64_t", since(606, atomic), Builtin::AtomicMin},
    {"InterlockedMax", global, "void cell C ? &C", atomic, Builtin::AtomicMax},
    {"InterlockedMax", raw, "void @uint word ? &word", atomic, Builtin::AtomicMax},
    {"InterlockedMax64", raw, "void @uint uint64_t ? &uint64_t", since(606, atomic), Builtin::AtomicMax},
    {"InterlockedAnd", global, "void cell C ? &C", atomic, Builtin::AtomicAnd},
    {"InterlockedAnd", raw, "void @uint word ? &word", atomic, Builtin::AtomicAnd},
    {"InterlockedAnd64", raw, "void @uint uint64_t ? &uint64_t", since(606, atomic), Builtin::AtomicAnd},
    {"InterlockedOr", global, "void cell C ? &C", atomic, Builtin::AtomicOr},
    {"InterlockedOr", raw, "void @uint word ? &word", atomic, Builtin::AtomicOr},
    {"InterlockedOr64", raw, "void @uint uint64_t ? &uint64_t", since(606, atomic), Builtin::AtomicOr},
    {"InterlockedXor", global, "void cell C ? &C", atomic, Builtin::AtomicXor},
    {"InterlockedXor", raw, "void @uint word ? &word", atomic, Builtin::AtomicXor},
    {"InterlockedXor64", raw, "void @uint uint64_t ? &uint64_t", since(606, atomic), Builtin::AtomicXor},
    {"InterlockedExchange", global, "void cell C ? &C", atomic, Builtin::AtomicExchange},
    {"InterlockedExchange", raw, "void @uint word ? &word", atomic, Builtin::AtomicExchange},
    {"InterlockedExchange64", raw, "void @uint uint64_t ? &uint64_t", since(606, atomic),
     Builtin::AtomicExchange},
    {"InterlockedExchangeFloat", raw, "void @uint float &float", since(606, atomic), Builtin::AtomicExchange},
    {"InterlockedCompareStore", global, "void cell C C", atomic, Builtin::AtomicCompareStore},
    {"InterlockedCompareStoreFloatBitwise", global, "void cell C C", atomic, Builtin::AtomicCompareStore},
    {"InterlockedCompareStore", raw, "void @uint uint uint", atomic, Builtin::AtomicCompareStore},
    {"InterlockedCompareStore64", raw, "void @uint uint64_t uint64_t", since(606, atomic),
     Builtin::AtomicCompareStore},
    {"InterlockedCompareStoreFloatBitwise", raw, "void @uint float float", since(606, atomic),
     Builtin::AtomicCompareStore},
    {"InterlockedCompareExchange", global, "void cell C C &C", atomic, Builtin::AtomicCompareExchange},
    {"InterlockedCompareExchangeFloatBitwise", global, "void cell C C &C", atomic,
     Builtin::AtomicCompareExchange},
    {"InterlockedCompareExchange", raw, "void @uint uint uint &uint", atomic, Builtin::AtomicCompareExchange},
    {"InterlockedCompareExchange64", raw, "void @uint uint64_t uint64_t &uint64_t", since(606, atomic),
     Builtin::AtomicCompareExchange},
    {"InterlockedCompareExchangeFloatBitwise", raw, "void @uint float float &float", since(606, atomic),
     Builtin::AtomicCompareExchange},
    {"GroupMemoryBarrier", global, "void", fence, Builtin::GroupFence},
    {"GroupMemoryBarrierWithGroupSync", global, "void", groupSync, Builtin::GroupSync},
    {"DeviceMemoryBarrier", global, "void", fence, Builtin::DeviceFence},
    {"DeviceMemoryBarrierWithGroupSync", global, "void", groupSync, Builtin::DeviceSync},
    {"AllMemoryBarrier", global, "void", fence, Builtin::AllFence},
    {"AllMemoryBarrierWithGroupSync", global, "void", groupSync, Builtin::AllSync},
    {"Barrier", global, "void _ uint", since(608, fence), Builtin::Barrier},

    // Waves and quads
    {"WaveIsFirstLane", global, "bool", since(600, perLane), Builtin::WaveIsFirstLane},
    {"WaveGetLaneIndex", global, "uint", since(600, perLane), Builtin::WaveGetLaneIndex},
    {"WaveGetLaneCount", global, "uint", since(600, perGroup), Builtin::WaveGetLaneCount},
    {"GetGroupWaveCount", global, "uint", since(610, perGroup)},
    {"GetGroupWaveIndex", global, "uint", since(610, perWave)},
    {"WaveActiveAnyTrue", global, "bool bool", waveVote, Builtin::WaveAnyTrue},
    {"WaveActiveAllTrue", global, "bool bool", waveVote, Builtin::WaveAllTrue},
    {"WaveActiveAllEqual", global, "bool* T", waveVote, Builtin::WaveAllEqual},
    {"WaveActiveBallot", global, "uint4 bool", waveBallot, Builtin::WaveBallot},
    {"WaveReadLaneAt", global, "T T uint", waveRead, Builtin::WaveReadLaneAt},
    {"WaveReadLaneFirst", global, "T T", waveRead, Builtin::WaveReadLaneFirst},
    {"WaveActiveCountBits", global, "uint bool", waveReduction, Builtin::WaveCountBits},
    {"WaveActiveSum", global, "T T", waveReduction, Builtin::WaveSum},
    {"WaveActiveProduct", global, "T T", waveReduction, Builtin::WaveProduct},
    {"WaveActiveMin", global, "T T", waveReduction, Builtin::WaveMin},
    {"WaveActiveMax", global, "T T", waveReduction, Builtin::WaveMax},
    {"WaveActiveBitAnd", global, "I I", waveReduction, Builtin::WaveBitAnd},
    {"WaveActiveBitOr", global, "I I", waveReduction, Builtin::WaveBitOr},
    {"WaveActiveBitXor", global, "I I", waveReduction, Builtin::WaveBitXor},
    {"WavePrefixCountBits", global, "uint bool", wavePrefix, Builtin::WavePrefixCountBits},
    {"WavePrefixSum", global, "T T", wavePrefix, Builtin::WavePrefixSum},
    {"WavePrefixProduct", global, "T T", wavePrefix, Builtin::WavePrefixProduct},
    {"WaveMatch", global, "uint4 T", since(605, wavePrefix), Builtin::WaveMatch},
    {"WaveMultiPrefixBitAnd", global, "T T uint4", since(605, wavePrefix), Builtin::WaveMultiPrefix},
    {"WaveMultiPrefixBitOr", global, "T T uint4", since(605, wavePrefix), Builtin::WaveMultiPrefix},
    {"WaveMultiPrefixBitXor", global, "T T uint4", since(605, wavePrefix), Builtin::WaveMultiPrefix},
    {"WaveMultiPrefixProduct", global, "T T uint4", since(605, wavePrefix), Builtin::WaveMultiPrefix},
    {"WaveMultiPrefixSum", global, "T T uint4", since(605, wavePrefix), Builtin::WaveMultiPrefix},
    {"WaveMultiPrefixCountBits", global, "uint bool uint4", since(605, wavePrefix), Builtin::WaveMultiPrefix},
    {"QuadReadLaneAt", global, "T T uint", quadBroadcast, Builtin::QuadReadLaneAt},
    {"QuadReadAcrossX", global, "T T", quadSwap, Builtin::QuadReadAcrossX},
    {"QuadReadAcrossY", global, "T T", quadSwap, Builtin::QuadReadAcrossY},
    {"QuadReadAcrossDiagonal", global, "T T", quadSwap, Builtin::QuadReadAcrossDiagonal},
    {"QuadAny", global, "bool bool", quadVote, Builtin::QuadAny},
    {"QuadAll", global, "bool bool", quadVote, Builtin::QuadAll},

    // Mesh shaders and work graphs
    {"SetMeshOutputCounts", global, "void uint uint", since(605, only({Stage::Mesh}, groupEffect)),
     Builtin::SetMeshOutputCounts},
    {"DispatchMesh", global, "void uint uint uint _", since(605, only({Stage::Amplification}, groupEffect)),
     Builtin::DispatchMesh},
    {"Get", {Family::NodeInput, Family::NodeRecords, Family::BufferPointer}, "E ? uint", reference},
    {"Count", {Family::NodeInput}, "uint", perGroup},
    {"FinishedCrossGroupSharing", {Family::NodeInput}, "bool", perGroup},
    {"GetRemainingRecursionLevels", global, "uint", perGroup},
    {"IsValid", {Family::NodeOutput, Family::EmptyNodeOutput}, "bool", pure},
    {"GetThreadNodeOutputRecords",
     {Family::NodeOutput},
     "ThreadNodeOutputRecords uint",
     nodeEffect,
     Builtin::GetThreadRecords},
    {"GetGroupNodeOutputRecords",
     {Family::NodeOutput},
     "GroupNodeOutputRecords uint",
     nodeEffect,
     Builtin::GetGroupRecords},
    {"OutputComplete", {Family::NodeRecords}, "void", nodeEffect, Builtin::OutputComplete},
    {"ThreadIncrementOutputCount",
     {Family::EmptyNodeOutput},
     "void uint",
     nodeEffect,
     Builtin::ThreadIncrementOutput},
    {"GroupIncrementOutputCount",
     {Family::EmptyNodeOutput},
     "void uint",
     nodeEffect,
     Builtin::GroupIncrementOutput},

    // Ray tracing
    {"TraceRay", global, "void _ uint uint uint uint uint _ ^_", only(tracingStages, effect),
     Builtin::TraceRay},
    {"ReportHit", global, "bool float uint _", only({Stage::Intersection}, effect), Builtin::ReportHit},
    {"CallShader", global, "void uint ^_", effect, Builtin::CallShader},
    {"IgnoreHit", global, "void", only({Stage::AnyHit}, effect), Builtin::EndsInvocation},
    {"AcceptHitAndEndSearch", global, "void", only({Stage::AnyHit}, effect), Builtin::EndsInvocation},
    {"DispatchRaysIndex", global, "uint3", perLane, Builtin::DispatchRaysIndex},
    {"DispatchRaysDimensions", global, "uint3", perDispatch},
    {"WorldRayOrigin", global, "float3", perLane},
    {"WorldRayDirection", global, "float3", perLane},
    {"ObjectRayOrigin", global, "float3", perLane},
    {"ObjectRayDirection", global, "float3", perLane},
    {"RayTMin", global, "float", perLane},
    {"RayTCurrent", global, "float", perLane},
    {"PrimitiveIndex", global, "uint", perLane},
    {"InstanceID", global, "uint", perLane},
    {"InstanceIndex", global, "uint", perLane},
    {"GeometryIndex", global, "uint", perLane},
    {"HitKind", global, "uint", perLane},
    {"RayFlags", global, "uint", perLane},
    {"ClusterID", global, "uint", perLane},
    {"ObjectToWorld", global, "float3x4", perLane},
    {"WorldToObject", global, "float3x4", perLane},
    {"ObjectToWorld3x4", global, "float3x4", perLane},
    {"WorldToObject3x4", global, "float3x4", perLane},
    {"ObjectToWorld4x3", global, "float4x3", perLane},
    {"WorldToObject4x3", global, "float4x3", perLane},
    {"TriangleObjectPositions", global, "BuiltInTrianglePositions", perLane},
    {"TraceRayInline", query, "void _ uint uint _", update, Builtin::TraceRayInline},
    {"Proceed", query, "bool", update, Builtin::Proceed},
    {"Abort", query, "void", update, Builtin::Abort},
    {"CommitNonOpaqueTriangleHit", query, "void", update, Builtin::Commit},
    {"CommitProceduralPrimitiveHit", query, "void float", update, Builtin::Commit},
    {"CommittedStatus", query, "uint", perRay, Builtin::CommittedStatus},
    {"CandidateType", query, "uint", perRay, Builtin::CandidateType},
    {"RayFlags", query, "uint", perRay},
    {"CommittedRayT", query, "float", perRay, Builtin::CommittedRayT},
    {"RayTMin", query, "float", perRay},
    {"CandidateTriangleRayT", query, "float", perRay, Builtin::CandidateTriangle},
    {"WorldRayOrigin", query, "float3", perRay},
    {"WorldRayDirection", query, "float3", perRay},
    {"CandidateProceduralPrimitiveNonOpaque", query, "bool", perRay, Builtin::CandidateProcedural},
    {"CandidateObjectToWorld3x4", query, "float3x4", perRay, Builtin::Candidate},
    {"CandidateWorldToObject3x4", query, "float3x4", perRay, Builtin::Candidate},
    {"CandidateObjectToWorld4x3", query, "float4x3", perRay, Builtin::Candidate},
    {"CandidateWorldToObject4x3", query, "float4x3", perRay, Builtin::Candidate},
    {"CandidateInstanceIndex", query, "uint", perRay, Builtin::Candidate},
    {"CandidateInstanceID", query, "uint", perRay, Builtin::Candidate},
    {"CandidateGeometryIndex", query, "uint", perRay, Builtin::Candidate},
    {"CandidatePrimitiveIndex", query, "uint", perRay, Builtin::Candidate},
    {"CandidateInstanceContributionToHitGroupIndex", query, "uint", perRay, Builtin::Candidate},
    {"CandidateClusterID", query, "uint", perRay, Builtin::Candidate},
    {"CandidateObjectRayOrigin", query, "float3", perRay, Builtin::Candidate},
    {"CandidateObjectRayDirection", query, "float3", perRay, Builtin::Candidate},
    {"CandidateTriangleFrontFace", query, "bool", perRay, Builtin::CandidateTriangle},
    {"CandidateTriangleBarycentrics", query, "float2", perRay, Builtin::CandidateTriangle},
    {"CandidateTriangleObjectPositions", query, "BuiltInTrianglePositions", perRay,
     Builtin::CandidateTriangle},
    {"CommittedObjectToWorld3x4", query, "float3x4", perRay, Builtin::CommittedHit},
    {"CommittedWorldToObject3x4", query, "float3x4", perRay, Builtin::CommittedHit},
    {"CommittedObjectToWorld4x3", query, "float4x3", perRay, Builtin::CommittedHit},
    {"CommittedWorldToObject4x3", query, "float4x3", perRay, Builtin::CommittedHit},
    {"CommittedInstanceIndex", query, "uint", perRay, Builtin::CommittedHit},
    {"CommittedInstanceID", query, "uint", perRay, Builtin::CommittedHit},
    {"CommittedGeometryIndex", query, "uint", perRay, Builtin::CommittedHit},
    {"CommittedPrimitiveIndex", query, "uint", perRay, Builtin::CommittedHit},
    {"CommittedInstanceContributionToHitGroupIndex", query, "uint", perRay, Builtin::CommittedHit},
    {"CommittedClusterID", query, "uint", perRay, Builtin::CommittedHit},
    {"CommittedObjectRayOrigin", query, "float3", perRay, Builtin::CommittedHit},
    {"CommittedObjectRayDirection", query, "float3", perRay, Builtin::CommittedHit},
    {"CommittedTriangleFrontFace", query, "bool", perRay, Builtin::CommittedTriangle},
    {"CommittedTriangleBarycentrics", query, "float2", perRay, Builtin::CommittedTriangle},
    {"CommittedTriangleObjectPositions", query, "BuiltInTrianglePositions", perRay,
     Builtin::CommittedTriangle},
    {"MakeNop", hitObject, "dx::HitObject", hitEffect},
    {"MakeMiss", hitObject, "dx::HitObject uint uint _", hitEffect},
    {"FromRayQuery", hitObject, "dx::HitObject _ ? uint _", hitEffect, Builtin::HitObjectFromRayQuery},
    {"TraceRay", hitObject, "dx::HitObject _ uint uint uint uint uint _ ^_", hitEffect,
     Builtin::HitObjectTraceRay},
    {"Invoke", hitObject, "void _ ^_", hitEffect, Builtin::HitObjectInvoke},
    {"SetShaderTableIndex", hitObject, "void uint", since(609, only(tracingStages, update)),
     Builtin::SetShaderTableIndex},
    {"IsMiss", hitObject, "bool", hitQuery},
    {"IsHit", hitObject, "bool", hitQuery},
    {"IsNop", hitObject, "bool", hitQuery},
    {"GetRayFlags", hitObject, "uint", hitQuery},
    {"GetGeometryIndex", hitObject, "uint", hitQuery},
    {"GetInstanceIndex", hitObject, "uint", hitQuery},
    {"GetInstanceID", hitObject, "uint", hitQuery},
    {"GetPrimitiveIndex", hitObject, "uint", hitQuery},
    {"GetHitKind", hitObject, "uint", hitQuery},
    {"GetShaderTableIndex", hitObject, "uint", hitQuery},
    {"GetClusterID", hitObject, "uint", hitQuery},
    {"GetRayTMin", hitObject, "float", hitQuery},
    {"GetRayTCurrent", hitObject, "float", hitQuery},
    {"GetWorldRayOrigin", hitObject, "float3", hitQuery},
    {"GetWorldRayDirection", hitObject, "float3", hitQuery},
    {"GetObjectRayOrigin", hitObject, "float3", hitQuery},
    {"GetObjectRayDirection", hitObject, "float3", hitQuery},
    {"GetObjectToWorld3x4", hitObject, "float3x4", hitQuery},
    {"GetWorldToObject3x4", hitObject, "float3x4", hitQuery},
    {"GetObjectToWorld4x3", hitObject, "float4x3", hitQuery},
    {"GetWorldToObject4x3", hitObject, "float4x3", hitQuery},
    {"GetAttributes", hitObject, "void &_", hitQuery},
    {"GetAttributes", hitObject, "X", hitQuery},
    {"LoadLocalRootTableConstant", hitObject, "uint uint", hitQuery},
    {"TriangleObjectPositions", hitObject, "BuiltInTrianglePositions", hitQuery},
    {"MaybeReorderThread",
     {Family::DxNamespace},
     "void _ ? uint uint",
     since(609, only({Stage::RayGeneration}, effect)),
     Builtin::MaybeReorderThread},
    {"IsDebuggingEnabled", {Family::DxNamespace}, "bool", perDispatch},

    // Vulkan
    {"ReadClock", {Family::VkNamespace}, "uint64_t uint", perLane},
    {"RawBufferLoad", {Family::VkNamespace}, "X uint64_t ? uint", pure},
    {"RawBufferStore", {Family::VkNamespace}, "void uint64_t X ? uint", effect},
    {"ext_execution_mode", {Family::VkNamespace}, "void uint ...", effect},
    {"ext_execution_mode_id", {Family::VkNamespace}, "void uint ...", effect},
    {"static_pointer_cast", {Family::VkNamespace}, "vk::BufferPointer _", pure},
    {"reinterpret_pointer_cast", {Family::VkNamespace}, "vk::BufferPointer _", pure},
};

// Sorted while compiling, so that the table costs nothing at start-up.
constexpr auto byName = [] {
    std::array<const Intrinsic*, std::size(table)> rows{};
    for (std::size_t row = 0; row < rows.size(); ++row)
        rows[row] = &table[row];
    std::sort(rows.begin(), rows.end(), [](const Intrinsic* a, const Intrinsic* b) {
        if (a->name.size() != b->name.size())
            return a->name.size() < b->name.size();
        const int order = a->name.compare(b->name);
        return order != 0 ? order < 0 : a < b;
    });
    return rows;
}();

} // namespace

std::span<const Intrinsic> allIntrinsics() {
    return table;
}

std::span<const Intrinsic* const> findIntrinsics(std::string_view name) {
    const auto first = std::partition_point(byName.begin(), byName.end(), [&](const Intrinsic* row) {
        return row->name.size() != name.size() ? row->name.size() < name.size() : row->name < name;
    });
    return {first,
            std::find_if(first, byName.end(), [&](const Intrinsic* row) { return row->name != name; })};
}

} // namespace clippy::sema
