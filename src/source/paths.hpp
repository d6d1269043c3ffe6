#pragma once

#include <string>
#include <string_view>
#include <vector>

/// Paths are UTF-8 strings with forward slashes, on every system.
namespace clippy::paths {

std::string currentDirectory();
bool isAbsolute(std::string_view path);

/// `path` taken from `base`, with `.` and `..` folded away. It does not touch the disk.
std::string resolve(std::string_view base, std::string_view path);

/// The folder of `path`. A root is its own parent.
std::string_view parent(std::string_view path);
std::string_view fileName(std::string_view path);

/// The folder and those above it, nearest first.
std::vector<std::string> ancestors(std::string_view folder);
/// Takes the first part, and its slash, off a path.
std::string_view takePart(std::string_view& path);
/// In lower case, with its dot.
std::string extension(std::string_view path);

bool isWithin(std::string_view path, std::string_view folder);

/// The way from `base` to `path`, both absolute.
std::string relative(std::string_view path, std::string_view base);

/// With symbolic links followed, so that one file has one name.
std::string canonical(std::string_view path);

} // namespace clippy::paths
