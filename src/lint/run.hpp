#pragma once

#include "lint/host_search.hpp"
#include "lint/unit_lint.hpp"
#include "settings/levels.hpp"
#include "settings/shader_settings.hpp"

#include <functional>
#include <map>

namespace clippy::lint {

struct RunResult;

struct RunOptions {
    /// Files and folders, as the user wrote them.
    std::vector<std::string> paths;
    /// What `paths` are relative to.
    std::string workingDirectory;
    /// Text that stands in for files, by absolute path: standard input, or a fix that is not saved yet.
    std::map<std::string, DecodedText> overlays;
    /// Replaces the search for a config file.
    std::string configFile;
    ShaderSettings shader;
    LevelFlags levels;
    /// A `compile_commands.json`, and a baseline; or empty.
    std::string compileCommands;
    std::string baseline;
    Exploration exploration = Exploration::EntryPoints;
    /// A header that is named is judged through the shaders that include it.
    bool findsIncluders = true;
    /// One cause gives one finding. A baseline holds each place of a cause, so it is written without this.
    bool foldsCauses = true;
    /// Several runs may share one.
    std::shared_ptr<HostSearch> hosts = std::make_shared<HostSearch>();
    /// What an earlier run with these options has read and worked out; null to start afresh. It is blind to
    /// later changes, but for those that its `FileStore` is told of.
    std::shared_ptr<Session> session;
    /// 0 for one a core.
    unsigned threads = 0;
    /// Called from any thread, one call at a time.
    std::function<void(std::size_t done, std::size_t total)> onProgress;
    /// Sees each unit before it is freed. Called from any thread, several calls at a time.
    std::function<void(const sema::Unit&)> onUnit;
    /// Likewise sees what each unit found, before findings are merged.
    std::function<void(const Job&, std::span<const Finding>)> onLinted;
    /// Sees the result while the jobs that `onLinted` saw can still be read again.
    std::function<void(SourceCache&, const RunResult&)> onFinished;
};

struct RunResult {
    /// Sorted by file and position.
    std::vector<Finding> findings;
    std::size_t files = 0;
    std::vector<EntryCoverage> entryPoints;
    /// A diagnostic for each cause of unread code.
    std::vector<Finding> causes;
    /// The defines that each file turned out to ask for, by its absolute path.
    std::map<std::string, Choices> inferred;
    /// How many findings lie in each folder that seems to hold third-party code.
    std::map<std::string, std::size_t> thirdParty;
    /// The repository that the run started in; or empty.
    std::string repository;
    /// How many findings the baseline hid.
    std::size_t baselined = 0;
    /// What made the run fail, such as a file that can't be read.
    std::vector<std::string> errors;
    /// The text that was linted, for each file that a fix would edit.
    std::map<std::string, DecodedText> fixableTexts;

    /// 0 for no findings or only notes, 1 for warnings, 2 for errors or a failed run.
    int exitStatus() const;
    /// From the root of the repository, as GitHub takes it; outside one, as it is shown.
    std::string pathInRepository(const Place& place) const;
};

std::shared_ptr<Session> openSession(const RunOptions& options);

/// Throws `UsageError` on a bad baseline or compilation database.
RunResult run(const RunOptions& options);

} // namespace clippy::lint
