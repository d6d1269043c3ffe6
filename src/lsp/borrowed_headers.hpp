#pragma once

#include "lsp/unit_index.hpp"
#include "lsp/workspace.hpp"

namespace clippy::lsp {

/// For a file that nothing includes, as one that a generated shader does: the `#include` lines for the
/// headers that alone in the workspace declare a name which it lacks, and for the stand-in of the generated
/// code.
std::string borrowHeaders(Workspace& workspace, Project& project, const UnitIndex& index);

} // namespace clippy::lsp
