#pragma once

#include "sema/objects.hpp"
#include "sema/scalar.hpp"
#include "source/target.hpp"

#include <span>

namespace clippy::sema {

/// The widest set of threads that agree on a value or on reaching a point. A later one is wider.
enum class Scope : std::uint8_t { Lane, Quad, Wave, Group, Dispatch, Constant };

/// The intrinsics that some analysis tells apart. All others are `Other`.
enum class Builtin : std::uint8_t {
    Other,
    Abs,
    Acos,
    All,
    And,
    Any,
    Asin,
    Atan,
    Atan2,
    Ceil,
    Clamp,
    Clip,
    Cos,
    CountBits,
    Cross,
    Degrees,
    Distance,
    Dot,
    Exp,
    Exp2,
    FaceForward,
    FirstBitHigh,
    FirstBitLow,
    Floor,
    Fmod,
    Frac,
    Fwidth,
    IsFinite,
    IsInf,
    IsNan,
    Length,
    Lerp,
    Log,
    Log10,
    Log2,
    Mad,
    Max,
    Min,
    Mul,
    NonUniformResourceIndex,
    Normalize,
    Or,
    Pow,
    Radians,
    Rcp,
    Reflect,
    Refract,
    Reinterpret,
    Round,
    Rsqrt,
    Saturate,
    Select,
    Sign,
    Sin,
    SinCos,
    SmoothStep,
    Sqrt,
    Step,
    Tan,
    Tanh,
    Transpose,
    Trunc,
    Sample,
    SampleBias,
    SampleCmp,
    SampleCmpBias,
    SampleGrad,
    SampleLevel,
    CalculateLod,
    LegacySample,
    Gather,
    GatherChannel,
    CompareFetch,
    Load,
    WriteFeedback,
    WriteFeedbackExplicit,
    AtomicAdd,
    AtomicMin,
    AtomicMax,
    AtomicAnd,
    AtomicOr,
    AtomicXor,
    AtomicExchange,
    AtomicCompareExchange,
    AtomicCompareStore,
    Barrier,
    GroupFence,
    DeviceFence,
    AllFence,
    GroupSync,
    DeviceSync,
    AllSync,
    IsHelperLane,
    WaveIsFirstLane,
    WaveGetLaneIndex,
    WaveGetLaneCount,
    WaveAnyTrue,
    WaveAllTrue,
    WaveAllEqual,
    WaveBallot,
    WaveReadLaneAt,
    WaveReadLaneFirst,
    WaveCountBits,
    WaveSum,
    WaveProduct,
    WaveBitAnd,
    WaveBitOr,
    WaveBitXor,
    WaveMin,
    WaveMax,
    WavePrefixCountBits,
    WavePrefixSum,
    WavePrefixProduct,
    WaveMatch,
    WaveMultiPrefix,
    QuadReadLaneAt,
    QuadReadAcrossX,
    QuadReadAcrossY,
    QuadReadAcrossDiagonal,
    QuadAny,
    QuadAll,
    SetMeshOutputCounts,
    DispatchMesh,
    TraceRay,
    ReportHit,
    CallShader,
    EndsInvocation,
    DispatchRaysIndex,
    TraceRayInline,
    Proceed,
    Abort,
    Commit,
    CommittedStatus,
    CommittedRayT,
    CommittedHit,
    CommittedTriangle,
    CandidateType,
    Candidate,
    CandidateTriangle,
    CandidateProcedural,
    HitObjectTraceRay,
    HitObjectFromRayQuery,
    HitObjectInvoke,
    SetShaderTableIndex,
    MaybeReorderThread,
    GetThreadRecords,
    GetGroupRecords,
    OutputComplete,
    ThreadIncrementOutput,
    GroupIncrementOutput,
    /// How many there are.
    Count,
};

/// What kind of operation an intrinsic is.
enum class Role : std::uint8_t {
    /// Each component of the result depends on that component of each argument alone.
    Componentwise,
    Pure,
    Derivative,
    ImplicitSample,
    /// Reads a texture with no gradient of its own.
    Fetch,
    MemoryLoad,
    MemoryStore,
    /// Names a record or a pointer's target, which can then be read and written.
    Reference,
    Atomic,
    Barrier,
    WaveReduction,
    WaveVote,
    WaveBallot,
    WavePrefix,
    WaveRead,
    QuadRead,
    QuadVote,
    /// Gives a value of the running thread or its dispatch.
    SystemValue,
    /// Changes the object that it is called on.
    Update,
    Effect,
};

struct Behaviour {
    Role role = Role::Pure;
    /// How widely the result agrees. `Constant` means as widely as the operands do.
    Scope result = Scope::Constant;
    /// The threads that must reach the call together.
    Scope needs = Scope::Lane;
    /// Where it is allowed; empty for everywhere.
    Stages stages;
    ShaderModel model = 0;
};

struct Intrinsic {
    std::string_view name;
    Families receivers;
    /// The result, then the parameters; intrinsic_table.cpp has the notation.
    std::string_view signature;
    Behaviour behaviour;
    Builtin id = Builtin::Other;

    Role role() const { return behaviour.role; }
    bool isAllowedIn(Stage stage) const { return behaviour.stages.empty() || behaviour.stages.has(stage); }
    bool isWaveOperation() const { return role() >= Role::WaveReduction && role() <= Role::WaveRead; }
    bool isQuadOperation() const { return role() == Role::QuadRead || role() == Role::QuadVote; }
    bool takesGradient() const { return role() == Role::Derivative || role() == Role::ImplicitSample; }
};

/// Every intrinsic and method of that name.
std::span<const Intrinsic* const> findIntrinsics(std::string_view name);

/// The value of a componentwise intrinsic, if it is one that folds.
std::optional<Scalar> foldIntrinsic(Builtin id, ScalarKind result, std::span<const Scalar> arguments);

} // namespace clippy::sema
