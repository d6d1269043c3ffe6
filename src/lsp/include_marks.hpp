#pragma once

#include "findings/finding.hpp"
#include "lsp/text.hpp"
#include "preprocess/token_stream.hpp"

#include <map>

/// A finding in a header leaves a mark on the line of the open shader that leads there.
namespace clippy::lsp {

/// By each header's identity, the `#include` or `import` of the main file that it comes in by.
using Entrances = std::map<std::string, Span>;

/// Adds the unit's headers that it lacks.
void noteEntrances(const TokenStream& stream, Entrances& entrances);

/// One for each line that leads to warnings or errors, which takes after the worst of them.
std::vector<Finding> markIncludes(const std::string& shader, std::span<const Finding> findings,
                                  const Entrances& entrances);

} // namespace clippy::lsp
