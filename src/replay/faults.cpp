#include "replay/faults.hpp"

#include "machine/interpreter.hpp"

namespace clippy::replay {

using ir::Builtin;
using ir::Op;
using ir::Space;

std::optional<Fault> faultOfRule(std::string_view rule) {
    constexpr std::pair<std::string_view, Fault> faults[] = {
        {"barrier-in-divergent-cf", Fault::PartialGroup},
        {"setmeshoutputcounts-in-divergent-cf", Fault::PartialGroup},
        {"derivative-in-divergent-cf", Fault::PartialQuad},
        {"sample-in-loop-implicit-grad", Fault::PartialQuad},
        {"wave-intrinsic-non-uniform", Fault::PartialWave},
        {"non-uniform-resource-index", Fault::Descriptor},
        {"non-uniform-marker-lost", Fault::Descriptor},
        {"groupshared-uninitialized-read", Fault::BlankRead},
        {"index-range-out-of-bounds", Fault::PastEnd},
        {"output-count-overrun", Fault::PastEnd},
        {"wave-intrinsic-helper-lane-hazard", Fault::HelperInWave},
        {"wave-reduction-pixel-without-helper-attribute", Fault::HelperInGradient},
        {"groupshared-write-then-no-barrier-read", Fault::Race},
        {"same-address-store-race", Fault::Race},
        {"uav-race-across-groups", Fault::RaceAcrossGroups},
        {"barrier-wrong-memory", Fault::UnseenStore},
        {"rwbuffer-store-without-globallycoherent", Fault::UnseenStore},
        {"wavesize-attribute-missing", Fault::Width},
        {"wavereadlaneat-constant-non-zero-portability", Fault::Width},
    };
    for (const auto& [id, fault] : faults)
        if (id == rule)
            return fault;
    return std::nullopt;
}

std::string_view nameOf(Fault fault) {
    constexpr std::string_view names[] = {"partial-group",      "partial-quad",       "inactive-lane",
                                          "descriptor",         "blank-read",         "past-end",
                                          "helper-in-wave",     "helper-in-gradient", "race",
                                          "race-across-groups", "unseen-store",       "width"};
    return names[static_cast<std::size_t>(fault)];
}

bool canShow(Fault fault, const ir::Body& body, const ir::Instruction& instruction) {
    const sema::Intrinsic* intrinsic =
        instruction.is(Op::Intrinsic) ? instruction.source->intrinsic : nullptr;
    const Space space = instruction.accessesMemory() ? body.access(instruction).space : Space::Table;
    switch (fault) {
    case Fault::PartialGroup:
        return ir::isGroupSync(body, instruction) || instruction.is(Builtin::SetMeshOutputCounts) ||
               instruction.is(Builtin::DispatchMesh) ||
               (instruction.is(Op::Store) && space == Space::MeshOutput);
    case Fault::PartialQuad: return intrinsic && intrinsic->takesGradient();
    case Fault::PartialWave:
        return intrinsic && (intrinsic->isWaveOperation() || intrinsic->isQuadOperation());
    case Fault::Descriptor: return instruction.is(Op::Handle) && body.access(instruction).stepCount != 0;
    case Fault::BlankRead: return space == Space::GroupShared && !instruction.is(Op::Store);
    case Fault::PastEnd:
        return instruction.is(Op::Subscript) || instruction.is(Builtin::SetMeshOutputCounts) ||
               (instruction.accessesMemory() && body.access(instruction).stepCount != 0 &&
                (body.access(instruction).resource || space == Space::MeshOutput));
    case Fault::HelperInWave:
    case Fault::HelperInGradient:
        return intrinsic && (intrinsic->isWaveOperation() || instruction.is(Builtin::WaveIsFirstLane));
    case Fault::Race: return space > Space::ReadOnly;
    case Fault::RaceAcrossGroups:
    case Fault::UnseenStore: return space == Space::Uav;
    case Fault::Width: return !instruction.isControl();
    }
    return false;
}

} // namespace clippy::replay
