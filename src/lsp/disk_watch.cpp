#include "lsp/disk_watch.hpp"

#include "source/native_path.hpp"

namespace clippy::lsp {

void DiskWatch::watch(const std::string& path) {
    if (!stamps_.contains(path))
        stamps_[path] = stampOf(path);
}

void DiskWatch::keepOnly(const std::set<std::string>& paths) {
    std::erase_if(stamps_, [&](const auto& entry) { return !paths.contains(entry.first); });
}

std::vector<std::string> DiskWatch::takeChanges() {
    std::vector<std::string> changed;
    for (auto& [path, stamp] : stamps_) {
        const Stamp now = stampOf(path);
        if (now != stamp)
            changed.push_back(path);
        stamp = now;
    }
    return changed;
}

DiskWatch::Stamp DiskWatch::stampOf(const std::string& path) {
    const std::filesystem::path native = paths::toNative(path);
    // On an error each gives a fixed value, which serves as the stamp of a missing file.
    std::error_code error;
    return {paths::writeTime(native), std::filesystem::file_size(native, error)};
}

} // namespace clippy::lsp
