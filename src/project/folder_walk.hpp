#pragma once

#include "source/file_store.hpp"

#include <functional>

namespace clippy {

/// Whether an entry of a folder, by its name and those beside it, is something that an engine writes.
using FolderFilter = std::function<bool(std::span<const disk::Entry> entries, std::string_view name)>;

/// Visits the files under `folder` in the order of their names, until `visit` returns false. It leaves out
/// hidden entries, what Git ignores, and what `isGenerated`.
void walkFolder(FileStore& files, const std::string& folder, const FolderFilter& isGenerated,
                const std::function<bool(const std::string& path)>& visit);

} // namespace clippy
