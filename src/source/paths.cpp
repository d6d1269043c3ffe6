#include "source/paths.hpp"

#include "source/native_path.hpp"
#include "support/text.hpp"

namespace clippy::paths {

std::string currentDirectory() {
    std::error_code error;
    return fromNative(std::filesystem::current_path(error));
}

bool isAbsolute(std::string_view path) {
    return toNative(path).has_root_directory();
}

std::string resolve(std::string_view base, std::string_view path) {
    const std::filesystem::path joined = (toNative(base) / toNative(path)).lexically_normal();
    return fromNative(joined.has_filename() ? joined : joined.parent_path());
}

std::string_view parent(std::string_view path) {
    const std::size_t slash = path.rfind('/');
    if (slash == std::string_view::npos)
        return path;
    const bool root = slash == 0 || (slash == 2 && path[1] == ':');
    return path.substr(0, root ? slash + 1 : slash);
}

std::string_view fileName(std::string_view path) {
    return path.substr(path.rfind('/') + 1);
}

std::string extension(std::string_view path) {
    const std::string_view name = fileName(path);
    const std::size_t dot = name.rfind('.');
    return dot == std::string_view::npos ? std::string() : lowerCase(name.substr(dot));
}

bool isWithin(std::string_view path, std::string_view folder) {
    return path.starts_with(folder) &&
           (path.size() == folder.size() || folder.ends_with('/') || path[folder.size()] == '/');
}

std::string relative(std::string_view path, std::string_view base) {
    const std::filesystem::path way = toNative(path).lexically_relative(toNative(base));
    return way.empty() ? std::string(path) : fromNative(way);
}

std::string canonical(std::string_view path) {
    std::error_code error;
    const std::filesystem::path real = std::filesystem::canonical(toNative(path), error);
    return error ? std::string(path) : fromNative(real);
}

} // namespace clippy::paths
