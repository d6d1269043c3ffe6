#pragma once

#include "preprocess/lexed_file.hpp"
#include "project/folder_walk.hpp"

namespace clippy {

/// An `#include` that no search path has.
struct LostInclude {
    /// The folder of the project, and that of the including file.
    std::string root;
    std::string from;
    /// With forward slashes.
    std::string_view spelling;
};

/// The files of the projects that a run touches, and what has been worked out of them. Safe to share between
/// threads.
class Project {
public:
    Project(SourceCache& sources, FolderFilter isGenerated)
        : cache(sources), files(sources.files), isGenerated_(std::move(isGenerated)) {}

    void walk(const std::string& folder, const std::function<bool(const std::string& path)>& visit) {
        walkFolder(files, folder, isGenerated_, visit);
    }
    /// The files under `root` with that name, in any letter case.
    std::span<const std::string> filesNamed(const std::string& root, std::string_view name);
    bool hasFileOfType(const std::string& folder, std::string_view extension);
    /// The file whose path ends as the include does. Empty if there is none, or no nearest one.
    std::string findByEnding(const LostInclude& include);

    /// Likewise for the path without its first part, which an engine may mount on any folder.
    std::string findBehindMount(const LostInclude& include);

    /// Works out the answer to a question once a run.
    template <class Make>
    const std::string& remember(const std::string& question, Make make) {
        return answers_.get(question, make);
    }

    /// Likewise for an answer that is no text. One question always has answers of one type.
    template <class Answer, class Make>
    const Answer& rememberObject(const std::string& question, Make make) {
        return *static_cast<const Answer*>(
            objects_.get(question, [&] { return std::make_shared<const Answer>(make()); }).get());
    }

    SourceCache& cache;
    FileStore& files;

private:
    using FilesByName = std::unordered_map<std::string, std::vector<std::string>>;

    FolderFilter isGenerated_;
    OnceMap<std::string, std::string> answers_;
    OnceMap<std::string, std::shared_ptr<const void>> objects_;
    OnceMap<std::string, FilesByName> indexes_;
};

} // namespace clippy
