#pragma once

#include <span>
#include <string_view>

namespace clippy::disk {

/// Reads a file that `list` has just shown to be regular, with few calls to the system. `buffer` holds the
/// result, and its size bounds the file's. Empty if the file is larger, or can't be read.
std::string_view readListed(std::string_view path, std::span<char> buffer);

} // namespace clippy::disk
