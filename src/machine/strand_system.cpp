// What the system tells a shader, and what a shader asks it to do. The scene that rays meet is an input.
#include "machine/strand.hpp"

namespace clippy::ir {
namespace {

/// A `RayQuery`, packed into the one value that the IR has for it.
struct QueryState {
    std::uint64_t ray = 0;
    std::uint64_t candidates = 0;
    std::uint64_t committed = 0;
    bool hasEnded = false;

    static QueryState of(Scalar packed) {
        const auto bits = static_cast<std::uint64_t>(packed.integer());
        return {bits >> 8U, bits >> 3U & 31U, bits >> 1U & 3U, (bits & 1U) != 0};
    }
    Scalar packed() const {
        return Scalar::ofInteger(
            ScalarKind::Int64,
            static_cast<std::int64_t>(ray << 8U | candidates << 3U | committed << 1U | (hasEnded ? 1U : 0U)));
    }
};

} // namespace

Datum Strand::askSystem(const Instruction& instruction, std::uint32_t component, ScalarKind kind,
                        std::uint32_t lane, std::uint64_t ray) const {
    const Launch& launch = machine_.launch;
    return {Scalar::ofFloat(
        kind, launch.system ? launch.system(*instruction.source->intrinsic, component, kind, lane, ray) : 0)};
}

void Strand::giveSystemValue(Index at, const Instruction& instruction) {
    if (instruction.is(Builtin::WaveIsFirstLane))
        return exchange(at, instruction);
    const Expr& call = *instruction.source;
    const Launch& launch = machine_.launch;
    const std::string_view name = call.intrinsic->name;
    const bool isPerLane = call.intrinsic->behaviour.result == sema::Scope::Lane;
    for (const std::uint32_t lane : active_) {
        // Such as the vertex that an attribute is wanted of.
        const Datum choice =
            call.arguments().empty() ? Datum() : read(body().operands(instruction).back(), lane);
        for (std::uint32_t component = 0; component < call.type->slots; ++component) {
            const ScalarKind kind = sema::slotKind(*call.type, component);
            const auto whole = [&](std::uint32_t number) { return Datum{Scalar::ofInteger(kind, number)}; };
            const Datum value =
                call.is(Builtin::WaveGetLaneIndex)   ? whole(lane % launch.waveSize)
                : call.is(Builtin::WaveGetLaneCount) ? whole(launch.waveSize)
                : call.is(Builtin::IsHelperLane)     ? whole(isHelper(lane) ? 1 : 0)
                : name == "GetGroupWaveIndex"        ? whole(lane / launch.waveSize)
                : name == "GetGroupWaveCount"
                    ? whole((launch.lanes() + launch.waveSize - 1) / launch.waveSize)
                : call.is(Builtin::DispatchRaysIndex)
                    ? whole(threadIdValue({.id = ThreadId::Dispatch, .component = component},
                                          launch.groupSize, machine_.group, machine_.threadInLane[lane]))
                : name == "DispatchRaysDimensions"
                    ? whole(component < 2 ? 1024 : 1)
                    : askSystem(instruction, component, kind, isPerLane ? lane : 0,
                                static_cast<std::uint64_t>(choice.number.integer()));
            write(at, component, lane, value.with(choice.state));
        }
    }
}

void Strand::traceInline(Index at, const Instruction& instruction) {
    constexpr std::uint64_t mostCandidates = 3;
    constexpr std::uint64_t triangleHit = 1;
    constexpr std::uint64_t proceduralHit = 2;
    const Expr& call = *instruction.source;
    for (const std::uint32_t lane : active_) {
        const Datum object = read(body().operand(instruction, 0), lane);
        QueryState query = QueryState::of(object.number);
        Datum::State state = object.state;
        const auto sceneSays = [&](std::uint32_t question) {
            return askSystem(instruction, question, ScalarKind::Bool, lane,
                             mixed(query.ray, query.candidates))
                .number.isTrue();
        };
        switch (call.intrinsic->id) {
        case Builtin::TraceRayInline:
            query = {};
            state = Datum::State::Known;
            for (const Value operand : body().operands(instruction).subspan(1)) {
                const Datum part = read(operand, lane);
                query.ray = mixed(query.ray, std::bit_cast<std::uint64_t>(part.number.real())) >> 16U;
                state = Datum().with(state).with(part.state).state;
            }
            break;
        case Builtin::Proceed:
            if (!query.hasEnded && query.candidates < mostCandidates && sceneSays(0)) {
                ++query.candidates;
            } else if (!query.hasEnded) {
                query.hasEnded = true;
                query.committed = sceneSays(1) ? triangleHit : query.committed;
            }
            write(at, 0, lane, {Scalar::ofBool(!query.hasEnded), state});
            break;
        case Builtin::Abort: query.hasEnded = true; break;
        case Builtin::Commit: query.committed = call.arguments().empty() ? triangleHit : proceduralHit; break;
        default:
            for (std::uint32_t component = 0; component < call.type->slots; ++component) {
                const ScalarKind kind = sema::slotKind(*call.type, component);
                // The scene has triangles alone.
                const Datum answer =
                    call.is(Builtin::CommittedStatus)
                        ? Datum{Scalar::ofInteger(kind, static_cast<std::int64_t>(query.committed))}
                    : call.is(Builtin::CandidateType)
                        ? Datum{Scalar::ofInteger(kind, 0)}
                        : askSystem(instruction, component, kind, lane, mixed(query.ray, query.candidates));
                write(at, component, lane, answer.with(state));
            }
            continue;
        }
        write(at, call.type->slots, lane, {query.packed(), state});
    }
}

void Strand::haveEffect(Index at, const Instruction& instruction) {
    const Expr& call = *instruction.source;
    const sema::ObjectInfo* object = call.hasReceiver ? call.operands[0]->type->object : nullptr;
    if (object && object->isResource() && object->family != sema::Family::FeedbackTexture)
        return useCounter(at, instruction);
    if (call.is(Builtin::EndsInvocation) || call.intrinsic->name == "abort")
        return active_.clear();
    if (call.intrinsic->name == "RawBufferStore")
        refuse(instruction);
    // Records are told apart by the call that makes them.
    if (call.is(Builtin::GetThreadRecords) || call.is(Builtin::GetGroupRecords)) {
        for (const std::uint32_t lane : active_)
            write(
                at, 0, lane,
                {Scalar::ofInteger(ScalarKind::Int64, std::int64_t{at} << 16U |
                                                          (call.is(Builtin::GetThreadRecords) ? lane : 0))});
    } else if (instruction.hasResult()) {
        // Another shader would run, as for `TraceRay`.
        giveUnknown(at);
    }
}

} // namespace clippy::ir
