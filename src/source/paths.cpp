#include "source/paths.hpp"

#include "source/native_path.hpp"
#include "support/text.hpp"

#include <algorithm>

namespace clippy::paths {
namespace {

/// The `C:` or `//server/share` that starts a path. MinGW's `std::filesystem` knows no shares.
std::string_view volumeOf(std::string_view path) {
    if (!onWindows)
        return {};
    if (path.size() >= 2 && isLower(toLower(path[0])) && path[1] == ':')
        return path.substr(0, 2);
    if (path.size() < 3 || !path.starts_with("//") || path[2] == '/')
        return {};
    const std::size_t share = path.find('/', 2);
    return share == std::string_view::npos ? path : path.substr(0, path.find('/', share + 1));
}

std::string withSlashes(std::string_view path) {
    std::string text(path);
    std::ranges::replace(text, '\\', '/');
    return text;
}

std::string fold(std::string_view base, std::string_view path) {
    const std::filesystem::path joined = (toNative(base) / toNative(path)).lexically_normal();
    return fromNative(joined.has_filename() ? joined : joined.parent_path());
}

std::string resolveOnVolume(std::string_view base, std::string_view path) {
    const std::string_view baseVolume = volumeOf(base);
    std::string volume(volumeOf(path));
    path.remove_prefix(volume.size());
    base.remove_prefix(baseVolume.size());
    if (volume.empty())
        volume = baseVolume;
    else if (volume.starts_with('/') || !equalsIgnoringCase(volume, baseVolume))
        base = "/";
    const std::string rest = fold(base.empty() && !volume.empty() ? "/" : base, path);
    if (volume.starts_with('/'))
        return rest == "/" ? volume : volume + rest;
    // Shells and editors disagree on the case of a drive letter.
    if (!volume.empty() && isLower(volume[0]))
        volume[0] = static_cast<char>(volume[0] - 'a' + 'A');
    return volume + rest;
}

} // namespace

std::string currentDirectory() {
    std::error_code error;
    return resolve(fromNative(std::filesystem::current_path(error)), ".");
}

bool isAbsolute(std::string_view path) {
    return toNative(path).has_root_directory();
}

std::string resolve(std::string_view base, std::string_view path) {
    return onWindows ? resolveOnVolume(withSlashes(base), withSlashes(path)) : fold(base, path);
}

std::string_view parent(std::string_view path) {
    const std::size_t slash = path.rfind('/');
    if (slash == std::string_view::npos || slash < volumeOf(path).size())
        return path;
    const bool root = slash == 0 || (slash == 2 && path[1] == ':');
    return path.substr(0, root ? slash + 1 : slash);
}

std::string_view fileName(std::string_view path) {
    return path.substr(path.rfind('/') + 1);
}

std::vector<std::string> ancestors(std::string_view folder) {
    std::vector<std::string> folders = {std::string(folder)};
    for (; parent(folder) != folder; folder = parent(folder))
        folders.emplace_back(parent(folder));
    return folders;
}

std::string_view takePart(std::string_view& path) {
    const std::string_view part = path.substr(0, path.find('/'));
    path.remove_prefix(std::min(path.size(), part.size() + 1));
    return part;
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
    if (!equalsIgnoringCase(volumeOf(path), volumeOf(base)))
        return std::string(path);
    const std::filesystem::path way = toNative(path).lexically_relative(toNative(base));
    return way.empty() ? std::string(path) : fromNative(way);
}

std::string canonical(std::string_view path) {
    const std::filesystem::path real = realPath(toNative(path));
    return real.empty() ? std::string(path) : fromNative(real);
}

} // namespace clippy::paths
