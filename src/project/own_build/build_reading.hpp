#pragma once

#include "settings/shader_settings.hpp"
#include "source/file_store.hpp"
#include "support/budget.hpp"

/// Readers for the files that say how a project compiles its shaders.
namespace clippy::own_build {

struct Compilation {
    /// Canonical.
    std::string file;
    ShaderSettings settings;
};

/// Why a build file was not read in full. A reader throws it where it can't go on.
struct Fault : std::runtime_error {
    Fault(std::size_t at, const std::string& reason) : std::runtime_error(reason), offset(at) {}
    std::size_t offset;
};

/// Bounds the recursion of every reader.
inline constexpr int deepestNesting = 200;
/// Throws `Fault` past that depth.
void requireShallow(int depth, std::size_t offset);

/// What one build file has told so far.
class BuildReading {
public:
    BuildReading(FileStore& store, const SourceFile& source);

    /// Takes a command of DXC or FXC that runs in `workingFolder`. Any part of it may be unknown.
    void addCommand(std::span<const std::string> words, const std::string& workingFolder, std::size_t offset);
    /// The same for flags alone, which may leave the compiler and the profile open.
    void add(const std::string& path, std::span<const std::string> flags, const ShaderSettings& defaults,
             std::size_t offset);

    /// The files that a path with wildcards names, in any case. Each is spelled as `pattern` begins.
    std::vector<std::string> filesMatching(const std::string& base, const std::string& pattern);
    /// Whether there is a file or a folder; nothing if the path is not known.
    std::optional<bool> exists(const std::string& base, const std::string& path) const;

    /// Keeps the first alone.
    void report(const Fault& found);
    /// Throws `Fault` once the file has cost too much. A step is about a character of text.
    void spend(std::size_t steps);

    FileStore& files;
    const SourceFile& file;
    const std::string folder;
    std::vector<Compilation> compilations;
    std::optional<Fault> fault;

private:
    std::string findInput(const std::string& workingFolder, const std::string& written) const;
    void addMatches(const std::string& base, const std::string& prefix, std::string_view pattern, int depth,
                    std::vector<std::string>& found);
    void record(const std::string& path, ShaderSettings settings);

    Budget budget_;
};

} // namespace clippy::own_build
