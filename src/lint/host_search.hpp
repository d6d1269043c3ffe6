#pragma once

#include "project/project.hpp"

#include <chrono>
#include <map>
#include <set>

namespace clippy::host {
class Index;
}

namespace clippy::lint {

/// Finds the C, C++ and C# of projects. An editor keeps one, so that not every keystroke searches them again.
/// Safe to share between threads.
class HostSearch {
public:
    /// `shaderFiles` are all that the project's units read. A third-party library counts only if it holds one
    /// of them.
    std::shared_ptr<const host::Index> indexOf(Project& project, const std::string& root,
                                               const std::set<std::string>& shaderFiles, unsigned threads);

private:
    struct Entry {
        std::shared_ptr<const host::Index> index;
        std::chrono::steady_clock::time_point made;
    };

    std::mutex mutex_;
    std::map<std::string, Entry> entries_;
};

} // namespace clippy::lint
