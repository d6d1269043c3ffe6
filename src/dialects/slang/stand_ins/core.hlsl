// What Slang's core module adds to HLSL. An alias of `auto` is a type, function or constant that is not modelled:
// it takes any arguments and has any member, and whatever it gives is unknown.

typealias ParameterBlock<T> = T;
typealias Ptr<T> = vk::BufferPointer<T>;
typealias ImmutablePtr<T> = vk::BufferPointer<T>;
typealias LayoutPtr<T> = vk::BufferPointer<T>;
typealias ConstBufferPointer<T> = vk::BufferPointer<T>;
typealias Array<T, let N : int = 0> = T[N];
typealias OutputVertices<T, let N : int> = T[N];
typealias OutputIndices<T, let N : int> = T[N];
typealias OutputPrimitives<T, let N : int> = T[N];
typealias Atomic<T> = T;
typealias Sampler1D<T = float4> = vk::SampledTexture1D<T>;
typealias Sampler2D<T = float4> = vk::SampledTexture2D<T>;
typealias Sampler3D<T = float4> = vk::SampledTexture3D<T>;
typealias SamplerCube<T = float4> = vk::SampledTextureCUBE<T>;
typealias Sampler1DArray<T = float4> = vk::SampledTexture1DArray<T>;
typealias Sampler2DArray<T = float4> = vk::SampledTexture2DArray<T>;
typealias SamplerCubeArray<T = float4> = vk::SampledTextureCUBEArray<T>;
typealias Sampler2DMS<T = float4> = vk::SampledTexture2DMS<T>;
typealias Sampler2DMSArray<T = float4> = vk::SampledTexture2DMSArray<T>;
typealias WTexture1D<T = float4> = RWTexture1D<T>;
typealias WTexture2D<T = float4> = RWTexture2D<T>;
typealias WTexture3D<T = float4> = RWTexture3D<T>;
typealias WTexture1DArray<T = float4> = RWTexture1DArray<T>;
typealias WTexture2DArray<T = float4> = RWTexture2DArray<T>;
typedef int64_t intptr_t;
typedef uint64_t uintptr_t, size_t, usize_t;

struct DescriptorHandle<T> { uint2 words; }
T nonuniform<T>(T value) { return value; }
T getDescriptorFromHandle<T>(DescriptorHandle<T> handle) { return handle; }

struct Optional<T> {
    T value;
    bool hasValue;
    __init(T held) { value = held; hasValue = true; }
}

// Interfaces
typedef auto IArithmetic, IArithmeticAtomicable, IArray, IAtomicable, IBitAtomicable, IBufferDataLayout, IComparable,
    ICoopElement, IDefaultInitializable, IDifferentiable, IDifferentiableFunc, IDifferentiableMutatingFunc,
    IDifferentiablePtrType, IFloat, IFunc, IInteger, ILogical, IMutatingFunc, IOpaqueDescriptor, IRangedValue,
    IRWArray, ITexelElement, IPhysicalBuffer, IRWPhysicalBuffer, __BuiltinArithmeticType, __BuiltinFloatingPointType,
    __BuiltinIntegerType, __BuiltinLogicalType, __BuiltinRealType, __BuiltinSignedArithmeticType, __BuiltinType,
    __EnumType, __ITextureShape;

// Types
typedef auto int8_t, int8_t2, int8_t3, int8_t4, uint8_t, uint8_t2, uint8_t3, uint8_t4, BFloat16, FloatE4M3, FloatE5M2,
    Conditional, Tuple, String, NativeString, NativeRef, Ref, DifferentialPair, DifferentialPtrPair, NullDifferential,
    CoopVec, CoopVecComponentType, CoopVecMatrixLayout, CoopMat, CoopMatMatrixUse, CoopMatMatrixLayout, linalg,
    TensorView, DiffTensorView, TorchTensor, AtomicAdd, MemoryOrder, MemoryScope, Access, AddressSpace, HitObject,
    DefaultDataLayout, DefaultPushConstantDataLayout, Std140DataLayout, Std430DataLayout, ScalarDataLayout,
    CDataLayout, DescriptorKind, DescriptorAccess, BindlessDescriptorOptions, WaveMask, GLSLShaderStorageBuffer,
    DepthTexture1D, DepthTexture2D, DepthTexture2DArray, DepthTextureCube, DepthTextureCubeArray, Sampler1DShadow,
    Sampler2DShadow, Sampler2DArrayShadow, SamplerCubeShadow, SamplerCubeArrayShadow, RWSampler1D, RWSampler2D,
    RWSampler3D, TextureFootprint2D, TextureFootprint3D, _Texture, __Shape1D, __Shape2D, __Shape3D, __ShapeCube,
    __DynamicResource, __DynamicResourceKind, TensorLayout, CoopMatClampMode, DepthTexture2DMS, DepthTexture2DMSArray,
    DepthTexture1DArray;

// Constants
typedef auto none, nullptr;

// Functions
typedef auto bit_cast, reinterpret, __slang_noop_cast, __realCast, __intCast, __arithmetic_cast, createDynamicObject,
    makeTuple, concat, makeArrayFromElement, diffPair, detach, updateDiff, updatePrimal, updatePair,
    isDifferentialNull, static_assert, getStringHash, unused, unmodified, debugBreak, asDynamicUniform,
    defaultGetDescriptorFromHandle, __getEquivalentStructuredBuffer, loadAligned, storeAligned, loadCoherent,
    storeCoherent, WorkgroupSize, WorkgroupCount, bitfieldExtract, bitfieldInsert, copysign, nextafter, powr, rint,
    fdim, fabs, fmax, fmin, fmax3, fmin3, fmedian3, max3, min3, median3, divide, exp10, sinpi, cospi, tanpi, asinh,
    acosh, atanh, f32tof16_, packUnorm4x8, packSnorm4x8, packUnorm2x16, packSnorm2x16, packHalf2x16, packInt4x8,
    packUint4x8, packInt4x8Clamp, packUint4x8Clamp, unpackUnorm4x8ToFloat, unpackSnorm4x8ToFloat,
    unpackUnorm2x16ToFloat, unpackSnorm2x16ToFloat, unpackHalf2x16ToFloat, unpackUnorm4x8ToHalf, unpackSnorm4x8ToHalf,
    unpackUnorm2x16ToHalf, unpackSnorm2x16ToHalf, unpackHalf2x16ToHalf, unpackInt4x8ToInt32, unpackUint4x8ToUint32,
    unpackInt4x8ToInt16, unpackUint4x8ToUint16, fwidth_coarse, fwidth_fine, ReorderThread, getRealtimeClock,
    getRealtimeClockLow, clock2x32ARB, clockARB, beginInvocationInterlock, endInvocationInterlock, cudaThreadIdx,
    cudaBlockIdx, cudaBlockDim, syncTorchCudaStream, TraceMotionRay, RayCurrentTime, HitTriangleVertexPosition,
    GetClusterID, GetCurrentTime, AllMemoryBarrierWithWaveSync, GroupMemoryBarrierWithWaveSync,
    AllMemoryBarrierWithWaveMaskSync, GroupMemoryBarrierWithWaveMaskSync, WaveGetActiveMask, WaveGetConvergedMask,
    WaveGetActiveMulti, WaveGetConvergedMulti, WaveGetNumWaves, WaveGetWaveIndex, WaveShuffle, WaveBroadcastLaneAt,
    WaveRotate, WaveClusteredRotate, WaveGetLaneEqMask, WaveGetLaneGeMask, WaveGetLaneGtMask, WaveGetLaneLeMask,
    WaveGetLaneLtMask, WavePrefixMin, WavePrefixMax, WavePrefixBitAnd, WavePrefixBitOr, WavePrefixBitXor,
    WaveMultiSum, WaveMultiProduct, WaveMultiMin, WaveMultiMax, WaveMultiBitAnd, WaveMultiBitOr, WaveMultiBitXor,
    WaveMaskBallot, WaveMaskSum, WaveMaskProduct, WaveMaskMin, WaveMaskMax, WaveMaskBitAnd, WaveMaskBitOr,
    WaveMaskBitXor, WaveMaskAllTrue, WaveMaskAnyTrue, WaveMaskAllEqual, WaveMaskCountBits, WaveMaskIsFirstLane,
    WaveMaskMatch, WaveMaskPrefixSum, WaveMaskPrefixProduct, WaveMaskPrefixCountBits, WaveMaskReadLaneAt,
    WaveMaskReadLaneFirst, WaveMaskBroadcastLaneAt, WaveMaskShuffle, WaveMaskSync, WaveMaskSharedSync, coopVecLoad,
    coopVecLoadGroupshared, coopVecMatMul, coopVecMatMulAdd, coopVecMatMulPacked, coopVecMatMulAddPacked,
    coopVecOuterProductAccumulate, coopVecReduceSumAccumulate, coopMatLoad, coopMatMulAdd, __atomic_load,
    __atomic_store, __atomic_sub, __atomic_increment, __atomic_decrement, __atomic_compare_exchange, __requirePrelude,
    __requireTargetExtension, __requireComputeDerivative, __atomic_reduce_add, __atomic_reduce_sub,
    __atomic_reduce_min, __atomic_reduce_max, __atomic_reduce_and, __atomic_reduce_or, __atomic_reduce_xor,
    __atomic_reduce_inc, __atomic_reduce_dec, __sizeOf, __alignOf, __offsetOf, __default, __getStructuredBufferPtr,
    __getStructuredBufferElementPtr, __getByteAddressBufferPtr, abort, coopVecLoadCoherent,
    EvaluateAttributeAtCentroid, IsSphereHit, IsLssHit, GetSpherePositionAndRadius, GetLssPositionsAndRadii;

// The members that the compiler makes for a struct that needs them.
namespace __madeMembers {
    typedef auto dzero, dadd, dmul;
}

// The members that built-in types have beyond HLSL's.
namespace __builtInMembers {
    typedef auto dzero, dadd, dmul, maxValue, minValue, getCount, equals, lessThan, lessThanOrEquals, add, sub, mul,
        div, mod, neg, scale, toFloat, toInt, toUInt, toInt64, toUInt64, shl, shr, bitAnd, bitOr, bitXor, bitNot, and,
        or, not, Handle, Element, Store, get, set, isValid, fromUInt, kind, descriptorAccess, LoadAligned,
        StoreAligned, Load2Aligned, Load3Aligned, Load4Aligned, Store2Aligned, Store3Aligned, Store4Aligned,
        InterlockedAddF16, InterlockedAddF16Emulated, InterlockedAddF64, InterlockedAddU64, InterlockedMinU64,
        InterlockedMaxU64, InterlockedAndU64, InterlockedOrU64, InterlockedXorU64, InterlockedExchangeU64,
        InterlockedCompareExchangeU64, CandidateTriangleVertexPositions, CommittedTriangleVertexPositions,
        CandidateGetIntersectionTriangleVertexPositions, CommittedGetIntersectionTriangleVertexPositions,
        CandidateRayBarycentrics, CommittedRayBarycentrics, CandidateRayInstanceId, CommittedRayInstanceId,
        CandidateRayInstanceCustomIndex, CommittedRayInstanceCustomIndex, CandidateRayPrimitiveIndex,
        CommittedRayPrimitiveIndex, CandidateRayGeometryIndex, CommittedRayGeometryIndex, CandidateRayFrontFace,
        CommittedRayFrontFace, CandidateRayObjectToWorld, CommittedRayObjectToWorld, CandidateRayWorldToObject,
        CommittedRayWorldToObject, queryFootprintCoarse, queryFootprintFine, getPi, InterlockedAddF32,
        _NvInterlockedAddFp16x2;
}
