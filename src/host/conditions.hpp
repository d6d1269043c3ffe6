#pragma once

#include "host/tokens.hpp"

#include <optional>

namespace clippy::host {

/// Whether the operands of an `#if` hold on the host. Nothing if the build decides.
std::optional<bool> decideCondition(Tokens condition);

} // namespace clippy::host
