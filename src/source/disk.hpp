#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace clippy::disk {

/// Says what went wrong, without the path.
struct Error : std::runtime_error {
    using std::runtime_error::runtime_error;
};

struct TooLarge : Error {
    using Error::Error;
};

enum class Kind : std::uint8_t { Missing, File, Folder, Other };

struct Entry {
    std::string name;
    Kind kind = Kind::Missing;
    bool mayBeLink = true;
};

inline bool holds(std::span<const Entry> entries, std::string_view name) {
    return std::ranges::find(entries, name, &Entry::name) != entries.end();
}

Kind kindOf(std::string_view path);

/// Sorted by name; empty if the folder can't be read.
std::vector<Entry> list(std::string_view folder);

/// Reads a regular file. Anything else is an error, since a pipe could block for ever.
std::string read(std::string_view path);

/// Replaces the file in one step, keeping its permissions and any link to it. On an error it is left whole.
/// `confirm` runs at the last moment before the old file goes, and may throw `Error` to keep it.
void replace(std::string_view path, std::string_view bytes, const std::function<void()>& confirm = {});

} // namespace clippy::disk
