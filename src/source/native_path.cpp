#include "source/native_path.hpp"

#ifdef _WIN32
#include <algorithm>

#include <windows.h>
#endif

namespace clippy::paths {

#ifdef _WIN32

std::string toUtf8(std::wstring_view wide) {
    std::string text(wide.size() * 3, '\0');
    const int size = WideCharToMultiByte(CP_UTF8, 0, wide.data(), static_cast<int>(wide.size()), text.data(),
                                         static_cast<int>(text.size()), nullptr, nullptr);
    text.resize(static_cast<std::size_t>(size));
    return text;
}

// A narrow string would be read in the system's code page.
std::filesystem::path toNative(std::string_view path) {
    std::wstring wide(path.size(), L'\0');
    const int size = MultiByteToWideChar(CP_UTF8, 0, path.data(), static_cast<int>(path.size()), wide.data(),
                                         static_cast<int>(wide.size()));
    wide.resize(static_cast<std::size_t>(size));
    return wide;
}

std::string fromNative(const std::filesystem::path& path) {
    std::string text = toUtf8(path.native());
    std::ranges::replace(text, '\\', '/');
    return text;
}

// MinGW's `canonical` follows no link and keeps the case as it was typed.
std::filesystem::path realPath(const std::filesystem::path& path) {
    const HANDLE file = CreateFileW(path.c_str(), 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                                    nullptr, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, nullptr);
    if (file == INVALID_HANDLE_VALUE)
        return {};
    std::wstring real(GetFinalPathNameByHandleW(file, nullptr, 0, 0), L'\0');
    const DWORD size = GetFinalPathNameByHandleW(file, real.data(), static_cast<DWORD>(real.size()), 0);
    CloseHandle(file);
    if (size >= real.size())
        return {};
    real.resize(size);
    constexpr std::wstring_view share = LR"(\\?\UNC\)";
    constexpr std::wstring_view drive = LR"(\\?\)";
    if (real.starts_with(share))
        return real.replace(0, share.size(), LR"(\\)");
    return real.starts_with(drive) ? real.substr(drive.size()) : real;
}

// MinGW's `last_write_time` counts whole seconds.
std::int64_t writeTime(const std::filesystem::path& path) {
    WIN32_FILE_ATTRIBUTE_DATA data{};
    if (!GetFileAttributesExW(path.c_str(), GetFileExInfoStandard, &data))
        return 0;
    return std::int64_t{data.ftLastWriteTime.dwHighDateTime} << 32U | data.ftLastWriteTime.dwLowDateTime;
}

#else

std::filesystem::path toNative(std::string_view path) {
    return path;
}

std::string fromNative(const std::filesystem::path& path) {
    return path.generic_string();
}

std::filesystem::path realPath(const std::filesystem::path& path) {
    std::error_code error;
    return std::filesystem::canonical(path, error);
}

std::int64_t writeTime(const std::filesystem::path& path) {
    std::error_code error;
    return static_cast<std::int64_t>(
        std::filesystem::last_write_time(path, error).time_since_epoch().count());
}

#endif

} // namespace clippy::paths
