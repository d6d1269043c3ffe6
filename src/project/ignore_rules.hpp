#pragma once

#include "source/file_store.hpp"

namespace clippy {

struct IgnoreFile;
/// The `.gitignore` files that apply in one folder, the nearest first. Null for none.
using Ignores = std::shared_ptr<const IgnoreFile>;

/// Those that apply in `folder` from above it. A folder that the user names is walked even if it is ignored,
/// and then they don't count.
Ignores ignoresAbove(FileStore& files, const std::string& folder);
/// Adds the folder's own.
Ignores readIgnores(FileStore& files, const std::string& folder, Ignores outer);
bool isIgnored(const IgnoreFile* ignores, std::string_view path, bool isFolder);

} // namespace clippy
