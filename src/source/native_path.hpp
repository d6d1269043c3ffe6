#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace clippy::paths {

// Windows would read a narrow string in the system's code page, so the conversions name UTF-8.
inline std::filesystem::path toNative(std::string_view path) {
    return {std::u8string(path.begin(), path.end())};
}

inline std::string fromNative(const std::filesystem::path& path) {
    const std::u8string text = path.generic_u8string();
    return {text.begin(), text.end()};
}

} // namespace clippy::paths
