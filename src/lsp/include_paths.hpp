#pragma once

#include "lsp/unit_index.hpp"

/// The includes of the file that an index has in focus.
namespace clippy::lsp {

/// The files and folders that may follow `typed`, which is empty or ends in a slash.
std::vector<disk::Entry> listIncludes(const UnitIndex& index, SourceCache& cache, std::string_view typed);

/// The file that the `#include` or `import` at `offset` reads; or null.
const SourceFile* includedAt(const UnitIndex& index, SourceCache& cache, std::size_t offset);

} // namespace clippy::lsp
