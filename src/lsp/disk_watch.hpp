#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

namespace clippy::lsp {

/// Notices changes on disk by polling, since many editors report none.
class DiskWatch {
public:
    /// The path need not exist yet.
    void watch(const std::string& path);
    void keepOnly(const std::set<std::string>& paths);

    /// The paths that were changed, made or removed since the last call.
    std::vector<std::string> takeChanges();

private:
    /// The time of the last write, and the size.
    using Stamp = std::pair<std::int64_t, std::uintmax_t>;
    static Stamp stampOf(const std::string& path);

    std::map<std::string, Stamp> stamps_;
};

} // namespace clippy::lsp
