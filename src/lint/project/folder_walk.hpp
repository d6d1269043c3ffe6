#pragma once

#include "source/file_store.hpp"

#include <functional>

namespace clippy::lint {

/// The nearest folder at or above `folder` that holds `.git`, or empty.
std::string findRepository(std::string_view folder);

/// Visits the files under `folder` in the order of their names, until `visit` returns false. It leaves out
/// hidden entries, what `.gitignore` files name, and the folders that Unity generates.
void walkFolder(FileStore& files, const std::string& folder,
                const std::function<bool(const std::string& path)>& visit);

} // namespace clippy::lint
