#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace clippy::paths {

#ifdef _WIN32
inline constexpr bool onWindows = true;
std::string toUtf8(std::wstring_view wide);
#else
inline constexpr bool onWindows = false;
#endif

/// Neither throws: text that is not valid Unicode names a file that does not exist.
std::filesystem::path toNative(std::string_view path);
std::string fromNative(const std::filesystem::path& path);

/// The one name that the system has for a file or folder. Empty if there is none.
std::filesystem::path realPath(const std::filesystem::path& path);

/// When it was last written, in the system's finest unit. A fixed value if it is missing.
std::int64_t writeTime(const std::filesystem::path& path);

} // namespace clippy::paths
