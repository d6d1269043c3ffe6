#pragma once

#include "lint/host_search.hpp"
#include "lint/unit_lint.hpp"

namespace clippy::lint {

/// Runs the rules that look across units or languages, on what those kept of `units`.
UnitResult concludeRules(Session& session, std::span<UnitResult* const> units, HostSearch& hosts,
                         unsigned threads);

} // namespace clippy::lint
