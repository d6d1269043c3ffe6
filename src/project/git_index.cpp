#include "project/git_index.hpp"

#include "source/disk.hpp"
#include "source/paths.hpp"

#include <algorithm>
#include <cstdint>

namespace clippy {
namespace {

std::size_t bigEndian(std::string_view bytes) {
    std::size_t number = 0;
    for (const char byte : bytes)
        number = number << 8U | static_cast<unsigned char>(byte);
    return number;
}

/// Version 4 gives each path as a count of bytes to cut from the one before, and the rest.
std::size_t takeCutCount(std::string_view bytes, std::size_t& at) {
    std::size_t count = 0;
    while (at < bytes.size()) {
        const auto byte = static_cast<unsigned char>(bytes[at++]);
        count = count << 7U | (byte & 0x7FU);
        if ((byte & 0x80U) == 0)
            break;
        ++count;
    }
    return count;
}

std::vector<std::string> readIndex(std::string_view bytes) {
    constexpr std::size_t headerBytes = 12;
    // Times, sizes, a SHA-1 and the flags.
    constexpr std::size_t fixedBytes = 62;
    constexpr std::size_t extendedFlag = 0x4000;
    constexpr std::size_t longestPath = 4096;
    if (bytes.size() < headerBytes || !bytes.starts_with("DIRC"))
        return {};
    const bool isCompressed = bigEndian(bytes.substr(4, 4)) == 4;
    const std::size_t count = bigEndian(bytes.substr(8, 4));
    std::vector<std::string> found;
    std::string path;
    for (std::size_t start = headerBytes; found.size() < count && start + fixedBytes < bytes.size();) {
        std::size_t at = start + fixedBytes;
        at += (bigEndian(bytes.substr(at - 2, 2)) & extendedFlag) != 0 ? 2U : 0U;
        path.resize(isCompressed ? path.size() - std::min(path.size(), takeCutCount(bytes, at)) : 0);
        const std::size_t end = bytes.find('\0', at);
        if (end == std::string_view::npos || path.size() + end - at > longestPath)
            break;
        found.push_back(path.append(bytes.substr(at, end - at)));
        start = isCompressed ? end + 1 : start + (end - start + 8) / 8 * 8;
    }
    return found;
}

} // namespace

bool TrackedFiles::holds(std::string_view path) {
    if (repository_.empty())
        return false;
    if (!paths_) {
        try {
            paths_ = readIndex(disk::read(paths::resolve(repository_, ".git/index")));
        } catch (const disk::Error&) {
            paths_.emplace();
        }
    }
    const std::string relative = paths::relative(path, repository_);
    const auto inside = std::ranges::lower_bound(*paths_, relative + '/');
    return std::ranges::binary_search(*paths_, relative) ||
           (inside != paths_->end() && inside->starts_with(relative + '/'));
}

} // namespace clippy
