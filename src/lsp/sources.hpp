#pragma once

#include "lint/planner.hpp"
#include "lint/run.hpp"

namespace clippy::lsp {

/// The files as they were at one moment, and the settings under which a lint would read each.
class Sources {
public:
    explicit Sources(lint::RunOptions options);

    SourceCache& cache() { return session.cache; }
    /// Null if it can't be read.
    const SourceFile* load(const std::string& path) { return cache().files.load(path).file.get(); }
    /// A newer text of a file, which only serves as the main file of a unit.
    const SourceFile& revise(const std::string& path, std::string text);
    std::size_t revisions() const { return revisions_.size(); }

    /// Call it once, before any plan. Those near the options' paths need not be listed.
    void readBuildFiles(std::vector<std::string> paths);
    /// Safe to call from several threads.
    std::vector<Plan> plansOf(const SourceFile& file);
    std::string rootOf(const std::string& path);

private:
    lint::RunOptions options_;
    /// The cache knows files by their addresses, so none is freed before it.
    std::deque<SourceFile> revisions_;

public:
    lint::Session session;

private:
    CompileCommands commands_;
    BuildFiles builds_{session.cache.files};
    lint::Planner planner_{session.project, options_.shader, commands_, builds_};
};

} // namespace clippy::lsp
