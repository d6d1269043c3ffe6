#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace clippy {

/// The paths in a repository's `.git/index`, which is read on first use. One that can't be read holds none.
class TrackedFiles {
public:
    /// `repository` may be empty.
    explicit TrackedFiles(std::string repository) : repository_(std::move(repository)) {}

    /// Whether Git tracks that file, or one in that folder.
    bool holds(std::string_view path);

private:
    std::string repository_;
    /// Sorted, as the index is.
    std::optional<std::vector<std::string>> paths_;
};

} // namespace clippy
