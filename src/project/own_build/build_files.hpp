#pragma once

#include "settings/config.hpp"

#include <memory>

namespace clippy {

/// What a project's own build says of how its shaders are compiled. The files are read, and never run.
class BuildFiles {
public:
    explicit BuildFiles(FileStore& files);
    ~BuildFiles();
    BuildFiles(const BuildFiles&) = delete;
    BuildFiles& operator=(const BuildFiles&) = delete;

    /// By its name alone.
    static bool isBuildFile(std::string_view path);

    /// Adds the build files in `folder` and in the folders above it, up to `root`.
    void findNear(const std::string& folder, const std::string& root, std::vector<std::string>& found);
    void read(std::vector<std::string> paths, unsigned threads);

    /// One note for each file that could not be read.
    std::span<const Finding> findings() const;
    /// One for each compilation of the file with that canonical path.
    std::span<const Variant> variantsOf(const std::string& file) const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace clippy
