#include "lint/inputs.hpp"

#include "lint/includers.hpp"
#include "source/paths.hpp"
#include "source/repository.hpp"
#include "support/heap.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

namespace clippy::lint {
namespace {

class InputCollector {
public:
    InputCollector(Session& session, const RunOptions& options, Planner& planner, BuildFiles& builds,
                   RunResult& result)
        : session_(session), options_(options), planner_(planner), builds_(builds), result_(result) {}

    std::vector<Input> run(const CompileCommands& commands) {
        for (const std::string& written : options_.paths)
            addPath(written, commands);
        if (files_.empty() && result_.errors.empty())
            result_.errors.push_back(
                fmt::format("no shader files found in `{}`", join(options_.paths, "`, `")));
        std::stable_partition(files_.begin(), files_.end(),
                              [](const InputFile& file) { return file.isNamed; });
        for (std::size_t at = 0; options_.findsIncluders && at < files_.size() && files_[at].isNamed; ++at)
            addIncluders(InputFile(files_[at]));
        builds_.read(std::move(buildFiles_), options_.threads);
        for (const Finding& finding : builds_.findings())
            addDiagnostic(finding,
                          session_.configs.forFolder(std::string(paths::parent(finding.place.path))));
        return load();
    }

private:
    void addPath(const std::string& written, const CompileCommands& commands) {
        const std::string path = paths::resolve(options_.workingDirectory, written);
        const disk::Kind kind = options_.overlays.contains(path) ? disk::Kind::File : disk::kindOf(path);
        if (kind == disk::Kind::Missing) {
            result_.errors.push_back(fmt::format("cannot read `{}`: no such file or folder", written));
        } else if (kind == disk::Kind::Folder) {
            const std::string repository = findRepository(path);
            const std::string& root = repository.empty() ? path : repository;
            useConfig(session_.configs.forFolder(path));
            findShaders(session_.project, session_.configs, path, files_, &buildFiles_);
            builds_.findNear(path, root, buildFiles_);
            for (const std::string& listed : commands.shaders())
                if (paths::isWithin(listed, paths::canonical(path)) &&
                    disk::kindOf(listed) == disk::Kind::File)
                    files_.push_back({.path = listed, .root = root});
        } else {
            files_.push_back({.path = path, .root = rootOfNamed(path), .isNamed = true});
            builds_.findNear(std::string(paths::parent(path)), files_.back().root, buildFiles_);
        }
    }

    std::string rootOfNamed(const std::string& path) {
        const std::string folder(paths::parent(path));
        const std::string& working = options_.workingDirectory;
        const bool isInWorking = paths::isWithin(path, working) && paths::parent(working) != working;
        const std::string& repository =
            session_.project.remember("repository\n" + folder, [&] { return findRepository(folder); });
        return !repository.empty() ? repository : isInWorking ? working : folder;
    }

    /// A few includers show most of a header, and a hook must stay quick.
    void addIncluders(const InputFile& header) {
        constexpr std::size_t mostIncluders = 16;
        const SourceFile* source = session_.cache.files.load(header.path).file.get();
        if (!source || options_.shader.entry || options_.shader.profile ||
            paths::parent(header.root) == header.root)
            return;
        if (!planner_.isHeader(*source) && (paths::extension(header.path) == ".shader" ||
                                            !session_.factsOf(session_.cache.lexed(*source)).entries.empty()))
            return;
        const IncludeIndex& index =
            indexes_.try_emplace(header.root, session_.cache, header.path, header.root).first->second;
        std::vector<std::string> includers = index.likelyIncludersOf(header.path);
        includers.resize(std::min(includers.size(), mostIncluders));
        for (const std::string& path : includers) {
            files_.push_back({.path = path, .root = header.root, .isIncluder = true});
            builds_.findNear(std::string(paths::parent(path)), header.root, buildFiles_);
        }
    }

    void addDiagnostic(const Finding& finding, const Config& config) {
        if (finding.level == Level::Error ||
            session_.levelOf(finding.rule, finding.level, config, finding.place.path) != Level::Off)
            result_.findings.push_back(finding);
    }

    bool useConfig(const Config& config) {
        if (configs_.insert(&config).second)
            for (const Finding& finding : config.findings)
                addDiagnostic(finding, config);
        return !config.isBroken();
    }

    std::vector<Input> load() {
        std::vector<Input> inputs;
        for (InputFile& file : files_) {
            const Config& config = session_.configs.forFolder(std::string(paths::parent(file.path)));
            if (useConfig(config) && !config.isExcluded(file.path))
                inputs.push_back({.file = std::move(file), .config = &config});
        }
        forEachInParallel(inputs.size(), options_.threads, [&](std::size_t index) {
            prepareHeap(inputs.size());
            Input& input = inputs[index];
            input.source = session_.cache.files.load(input.file.path).file.get();
            input.isHeader = input.source && !input.file.isNamed && planner_.isHeader(*input.source);
        });
        std::unordered_set<std::string> seen;
        std::vector<Input> distinct;
        for (Input& input : inputs)
            if (seen.insert(input.source ? input.source->identity() : paths::canonical(input.file.path))
                    .second)
                distinct.push_back(std::move(input));
        std::ranges::sort(distinct, {},
                          [](const Input& input) -> const std::string& { return input.file.path; });
        return distinct;
    }

    Session& session_;
    const RunOptions& options_;
    Planner& planner_;
    BuildFiles& builds_;
    RunResult& result_;
    std::vector<InputFile> files_;
    std::vector<std::string> buildFiles_;
    /// By root, since a hook may name hundreds of files.
    std::map<std::string, IncludeIndex> indexes_;
    std::unordered_set<const Config*> configs_;
};

} // namespace

void prepareHeap(std::size_t files) {
    constexpr std::size_t fewestFiles = 16;
    if (files >= fewestFiles)
        prepareHeapForLongRun();
}

std::vector<Input> collectInputs(Session& session, const RunOptions& options, const CompileCommands& commands,
                                 Planner& planner, BuildFiles& builds, RunResult& result) {
    return InputCollector(session, options, planner, builds, result).run(commands);
}

} // namespace clippy::lint
