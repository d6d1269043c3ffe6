#pragma once

#include "findings/finding.hpp"

#include <map>

namespace clippy::lint {

/// Stays the same when the finding's line moves or its spacing changes.
std::string fingerprintOf(const Finding& finding);

/// The findings that a project has accepted for now. docs/ci.md has the file's format.
class Baseline {
public:
    /// An empty one, whose file names are relative to the folder of `path`.
    explicit Baseline(std::string path);
    /// Throws `UsageError`.
    static Baseline read(const std::string& path);
    static Baseline parse(const std::string& path, std::string_view text);

    void add(const Finding& finding);
    /// Removes the findings that it holds, each entry as often as it was counted, and returns how many.
    std::size_t filter(std::vector<Finding>& findings) const;
    /// Throws `UsageError`, also if the file exists and is no baseline.
    void write() const;

private:
    /// File, rule and fingerprint.
    using Key = std::array<std::string, 3>;

    Key keyOf(const Finding& finding) const;

    std::string path_;
    std::string folder_;
    std::map<Key, std::size_t> counts_;
};

} // namespace clippy::lint
