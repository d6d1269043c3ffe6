#pragma once

#include "rules/frame/context.hpp"

namespace clippy::rules {

/// Whether what the caller of `TraceRay` or `CallShader` put in a slot of the payload matters: the unit's
/// shaders compute with it, or a miss hands it back as it is to a caller that uses it. The host picks which
/// of a stage's shaders run, so all of them must.
bool needsPayloadSlot(Context& context, const Instance& caller, Index call, std::uint32_t slot);

} // namespace clippy::rules
