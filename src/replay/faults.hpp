#pragma once

#include "ir/body.hpp"

namespace clippy::replay {

enum class Fault : std::uint8_t {
    PartialGroup,
    PartialQuad,
    /// A read from a lane that is not active, or another wave operation that lanes miss.
    PartialWave,
    Descriptor,
    BlankRead,
    PastEnd,
    HelperInWave,
    HelperInGradient,
    Race,
    RaceAcrossGroups,
    /// Another group misses a store, for want of a fence or of `globallycoherent`.
    UnseenStore,
    Width,
};

/// What a rule's findings claim; nothing if that is not about lanes.
std::optional<Fault> faultOfRule(std::string_view rule);

std::string_view nameOf(Fault fault);

/// Whether that fault can happen at such an instruction.
bool canShow(Fault fault, const ir::Body& body, const ir::Instruction& instruction);

} // namespace clippy::replay
