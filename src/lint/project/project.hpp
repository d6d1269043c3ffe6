#pragma once

#include "preprocess/lexed_file.hpp"

namespace clippy::lint {

enum class Engine : std::uint8_t { None, Unity, Unreal };

/// What the layout of folders tells of a project. Safe to share between threads.
class ProjectLayout {
public:
    explicit ProjectLayout(SourceCache& cache) : cache_(cache), files_(cache.files) {}

    Engine engineOf(const SourceFile& file);
    /// The engine whose project or package holds the folder.
    Engine engineOfFolder(const std::string& folder);

    /// Finds an include that no search path has: by an engine's virtual paths, or else as the file under
    /// `root` whose path ends that way. Empty if there is none, or no nearest one.
    const std::string& findInclude(const std::string& root, const std::string& from,
                                   std::string_view spelling);

private:
    using FilesByName = std::unordered_map<std::string, std::vector<std::string>>;

    std::string findInPackage(const std::string& root, const std::string& from, std::string_view spelling);
    const std::string& findPackage(const std::string& root, const std::string& from, const std::string& name);
    std::string findUnreal(const std::string& root, const std::string& from, std::string_view spelling);
    std::string findByEnding(const std::string& root, const std::string& from, std::string_view spelling);
    std::span<const std::string> filesNamed(const std::string& root, std::string_view name);
    bool isPackage(const std::string& folder, std::string_view name);
    bool hasFileOfType(const std::string& folder, std::string_view extension);

    SourceCache& cache_;
    FileStore& files_;
    OnceMap<std::string, Engine> engines_;
    OnceMap<std::string, std::string> includes_;
    OnceMap<std::string, std::string> packages_;
    OnceMap<std::string, FilesByName> indexes_;
};

} // namespace clippy::lint
