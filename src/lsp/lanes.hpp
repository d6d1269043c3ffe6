#pragma once

#include "lsp/protocol.hpp"
#include "lsp/views.hpp"

/// "Show the lanes": a code action whose command makes the client ask for a page.
namespace clippy::lsp {

inline constexpr std::string_view replayMethod = "shader-clippy/replay";

/// Null for a finding that is not about lanes.
Json showLanesAction(Translator& translator, const Document& document, const Finding& finding);

/// The answer to `replayMethod`: a status and a page, or null if the finding is gone.
Json replayFinding(Views& views, const Translator& translator, const Json& params);

} // namespace clippy::lsp
