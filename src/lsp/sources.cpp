#include "lsp/sources.hpp"

#include "source/paths.hpp"
#include "source/repository.hpp"

namespace clippy::lsp {

Sources::Sources(lint::RunOptions options) : options_(std::move(options)), session({}, {}) {
    for (auto& [path, text] : std::exchange(options_.overlays, {}))
        cache().files.overlay(path, std::move(text));
}

const SourceFile& Sources::revise(const std::string& path, std::string text) {
    return revisions_.emplace_back(path, DecodedText{.text = std::move(text)});
}

void Sources::readBuildFiles(std::vector<std::string> paths) {
    for (const std::string& path : options_.paths)
        builds_.findNear(std::string(paths::parent(path)), rootOf(path), paths);
    builds_.read(std::move(paths), 1);
}

std::string Sources::rootOf(const std::string& path) {
    const std::string folder(paths::parent(path));
    const std::string& working = options_.workingDirectory;
    const std::string& repository =
        session.project.remember("repository\n" + folder, [&] { return findRepository(folder); });
    if (!repository.empty())
        return repository;
    return paths::isWithin(path, working) && paths::parent(working) != working ? working : folder;
}

std::vector<Plan> Sources::plansOf(const SourceFile& file) {
    try {
        return planner_
            .plan({.path = file.path(), .root = rootOf(file.path()), .isNamed = true}, file,
                  session.configs.forFolder(std::string(paths::parent(file.path()))))
            .plans;
    } catch (const LimitExceeded&) {
        return {};
    }
}

} // namespace clippy::lsp
