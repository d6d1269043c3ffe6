#include "lsp/workspace.hpp"

#include "lint/discovery.hpp"
#include "lint/includers.hpp"
#include "lsp/uri.hpp"
#include "source/paths.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>

namespace clippy::lsp {
namespace {

constexpr std::string_view configNames[] = {configFileName, "shadertoolsconfig.json"};

constexpr std::string_view hostRule = "host-layout-mismatch";

bool isConfigPath(std::string_view path) {
    return isAmong(paths::fileName(path), configNames);
}

bool hasFinding(const Findings& findings, std::string_view rule) {
    return std::ranges::any_of(findings, [&](const Finding& finding) { return finding.rule == rule; });
}

/// Several shaders may find the same thing in a header.
void addOnce(Findings& findings, const Finding& finding) {
    const auto twin = std::ranges::find_if(findings, [&](const Finding& other) {
        return other.place.beginOffset == finding.place.beginOffset &&
               other.place.endOffset == finding.place.endOffset && other.rule == finding.rule &&
               (!findDiagnostic(finding.rule) || other.message == finding.message);
    });
    if (twin == findings.end())
        findings.push_back(finding);
}

/// In half-typed code, the later syntax errors and the unresolved names mostly follow from the first.
void dropFollowOnErrors(Findings& findings) {
    constexpr std::size_t mostSyntaxErrors = 3;
    if (!hasFinding(findings, diagnostics::parse))
        return;
    Findings kept;
    std::size_t errors = 0;
    std::size_t lastError = 0;
    for (Finding& finding : findings) {
        const bool isError = finding.rule == diagnostics::parse;
        if (finding.rule == diagnostics::unresolved || (isError && ++errors > mostSyntaxErrors))
            continue;
        lastError = isError ? kept.size() : lastError;
        kept.push_back(std::move(finding));
    }
    if (errors > mostSyntaxErrors)
        kept[lastError].message += fmt::format(" (and {} more after it)", errors - mostSyntaxErrors);
    findings = std::move(kept);
}

/// A config's error stands in the config, so without this the shader would look clean.
void explainBrokenConfig(Findings& findings, const std::string& shader) {
    const auto error = std::ranges::find_if(findings, [](const Finding& finding) {
        return finding.rule == diagnostics::config && finding.level == Level::Error;
    });
    if (error == findings.end())
        return;
    Finding skipped = makeDiagnostic(diagnostics::config, Place::ofFile(shader),
                                     "this file is not linted, since its config has an error");
    skipped.notes.push_back({error->place, error->message});
    findings.push_back(std::move(skipped));
}

} // namespace

bool Document::isConfig() const {
    return isConfigPath(path);
}

std::string Document::textToLint() const {
    std::string content = text.content();
    if (content.starts_with(byteOrderMark))
        std::fill_n(content.begin(), byteOrderMark.size(), ' ');
    return content;
}

void Workspace::addFolder(const std::string& folder) {
    folders_.insert(folder);
    noteNewLayout();
}

void Workspace::removeFolder(const std::string& folder) {
    folders_.erase(folder);
    folderSettings_.erase(folder);
    noteNewLayout();
}

void Workspace::setSettings(ShaderSettings settings) {
    settings_ = std::move(settings);
    noteNewLayout();
}

void Workspace::setFolderSettings(const std::string& folder, std::optional<ShaderSettings> settings) {
    if (settings)
        folderSettings_[folder] = std::move(*settings);
    else if (folderSettings_.erase(folder) == 0)
        return;
    noteNewLayout();
}

void Workspace::open(const std::string& uri, std::string text, std::int64_t version) {
    std::optional<std::string> path = pathOfUri(uri);
    if (!path) {
        // A buffer that was never saved finds its includes and config in the workspace.
        std::string name = uri;
        std::ranges::replace_if(
            name, [](char c) { return c == '/' || c == '\\' || c == ':'; }, '-');
        path = paths::resolve(folders_.empty() ? paths::currentDirectory() : *folders_.begin(), "-" + name);
    }
    const std::string file = paths::canonical(*path);
    documents_[uri] = {uri, *path, file, Text(std::move(text)), version, false, std::nullopt};
    noteChange(file);
    // It may be the include that another file lacks.
    for (auto& [shader, result] : linted_)
        result.isStale = result.isStale || hasFinding(result.findings, diagnostics::include);
}

void Workspace::close(const std::string& uri) {
    if (auto closed = documents_.extract(uri)) {
        noteChange(closed.mapped().file);
        addDefines(closed.mapped(), closed.mapped().chosenDefines.first, {});
    }
    forgetUnused();
}

Document* Workspace::find(const std::string& uri) {
    const auto found = documents_.find(uri);
    return found == documents_.end() ? nullptr : &found->second;
}

const Document* Workspace::findFile(const std::string& file) const {
    for (const auto& [uri, document] : documents_)
        if (document.file == file)
            return &document;
    return nullptr;
}

std::vector<Document*> Workspace::documents() {
    std::vector<Document*> all;
    all.reserve(documents_.size());
    for (auto& [uri, document] : documents_)
        all.push_back(&document);
    return all;
}

std::vector<std::string> Workspace::openShaders() const {
    std::vector<std::string> open;
    for (const auto& [uri, document] : documents_)
        if (!document.isConfig())
            open.push_back(document.path);
    return open;
}

bool Workspace::hasChanged(std::uint64_t since,
                           const std::function<bool(const std::string&)>& matters) const {
    return layoutRevision_ > since || std::ranges::any_of(changes_, [&](const auto& change) {
               return change.second > since && matters(change.first);
           });
}

void Workspace::noteChange(const std::string& file) {
    if (isConfigPath(file))
        return noteNewLayout();
    closedTexts_.erase(file);
    changes_[file] = ++revision_;
    for (auto& [shader, result] : linted_)
        result.isStale = result.isStale || result.files.contains(file) || result.sought.contains(file);
}

void Workspace::noteNewLayout() {
    closedTexts_.clear();
    changes_.clear();
    layoutRevision_ = ++revision_;
    for (auto& [shader, result] : linted_)
        result.isStale = true;
    for (auto& [uri, document] : documents_) {
        document.file = paths::canonical(document.path);
        document.includer.reset();
    }
}

bool Workspace::pollDisk() {
    forgetUnused();
    const std::vector<std::string> changed = disk_.takeChanges();
    for (const std::string& path : changed) {
        // A file has a name with links followed only once it is saved.
        if (paths::canonical(path) != path && findFile(path))
            noteNewLayout();
        noteChange(path);
    }
    return !changed.empty();
}

bool Workspace::lintNext() {
    for (auto& [uri, document] : documents_) {
        if (!isConfigPath(document.path) && linted_[document.path].isStale) {
            linted(document.path);
            return true;
        }
    }
    return false;
}

bool Workspace::resumeHostChecks() {
    bool isAny = false;
    for (auto& [shader, result] : linted_) {
        if (!std::exchange(result.skippedHosts, false))
            continue;
        result.text.clear();
        isAny = result.isStale = true;
    }
    return isAny;
}

std::map<std::string, Findings> Workspace::allFindings() {
    std::map<std::string, Findings> all;
    for (auto& [uri, document] : documents_) {
        if (isConfigPath(document.path)) {
            all.try_emplace(document.file);
            continue;
        }
        const bool standsAlone = std::ranges::count(shadersFor(document), document.path) != 0;
        for (const Finding& finding : linted(document.path).findings)
            if (isConfigPath(finding.place.file) || (standsAlone && !findFile(finding.place.file)))
                addOnce(all[finding.place.file], finding);
        Findings& own = all[document.file] = findingsIn(document);
        if (const Linted& result = linted(document.path); standsAlone)
            std::ranges::move(markIncludes(document.file, result.findings, result.entrances),
                              std::back_inserter(own));
    }
    return all;
}

Findings Workspace::findingsIn(Document& document) {
    const std::vector<std::string> shaders = shadersFor(document);
    Findings findings;
    for (const std::string& shader : shaders) {
        for (const Finding& finding : linted(shader).findings) {
            if (finding.place.file != document.file)
                continue;
            if (shader == shaders.front())
                findings.push_back(finding);
            else
                addOnce(findings, finding);
        }
    }
    if (!shaders.empty() && std::ranges::count(shaders, document.path) == 0)
        addUnreachedFindings(document, shaders, findings);
    std::ranges::stable_sort(findings, {}, [](const Finding& finding) { return finding.place.beginOffset; });
    return findings;
}

/// A function that is being written has no caller yet, so only the header on its own shows its faults.
void Workspace::addUnreachedFindings(const Document& header, const std::vector<std::string>& shaders,
                                     Findings& findings) {
    const auto isSettledBy = [&](const std::string& shader, std::size_t offset) {
        const auto& settled = linted(shader).settled;
        const auto spans = settled.find(header.file);
        return spans != settled.end() &&
               std::ranges::any_of(spans->second, [&](Span span) { return span.holds(offset); });
    };
    const Findings& alone = linted(header.path).findings;
    // Errors may only mean that it leans on its includer's names and macros.
    const bool lacksNames =
        hasFinding(alone, diagnostics::unresolved) || hasFinding(alone, diagnostics::include);
    for (const Finding& finding : alone) {
        const std::size_t offset = finding.place.beginOffset;
        if (finding.place.file == header.file && !(lacksNames && findDiagnostic(finding.rule)) &&
            isSettledBy(header.path, offset) && std::ranges::none_of(shaders, [&](const std::string& shader) {
                return isSettledBy(shader, offset);
            }))
            addOnce(findings, finding);
    }
}

std::vector<std::string> Workspace::shadersFor(Document& document) {
    if (isConfigPath(document.path))
        return {};
    std::vector<std::string> shaders;
    for (auto& [uri, other] : documents_) {
        if (isConfigPath(other.path))
            continue;
        const Linted& result = linted(other.path);
        other.isShader = other.isShader ||
                         (result.hasEntryPoints && !lint::isHeaderName(other.path) && !isPartOfShader(other));
        if (other.isShader && result.files.contains(document.file))
            shaders.push_back(other.path);
    }
    if (!shaders.empty())
        return shaders;
    if (document.includer && !document.includer->empty() &&
        !linted(*document.includer).files.contains(document.file))
        document.includer.reset();
    if (!document.includer)
        document.includer = findIncluder(document);
    return {document.includer->empty() ? document.path : *document.includer};
}

bool Workspace::isPartOfShader(Document& document) {
    if (document.isPart)
        return *document.isPart;
    const auto lacksNames = [&](const std::string& shader) {
        return std::ranges::any_of(linted(shader).findings, [&](const Finding& finding) {
            return finding.rule == diagnostics::unresolved && finding.place.file == document.file;
        });
    };
    if (lacksNames(document.path) && paths::extension(document.path) != ".shader")
        document.includer = findIncluder(document);
    document.isPart = document.includer && !document.includer->empty() && !lacksNames(*document.includer);
    return *document.isPart;
}

std::string Workspace::shaderToShow(Document& document) {
    const std::vector<std::string> shaders = shadersFor(document);
    const bool standsAlone = std::ranges::count(shaders, document.path) != 0;
    if (shaders.empty() || (standsAlone && !linted(document.path).lacksNames))
        return document.path;
    for (const std::string& shader : shaders)
        if (shader != document.path)
            return shader;
    if (!document.includer)
        document.includer = paths::extension(document.path) == ".shader" ? "" : findIncluder(document);
    return document.includer->empty() ? document.path : *document.includer;
}

Choices Workspace::inferredFor(const std::string& shader) const {
    const auto result = linted_.find(shader);
    return result == linted_.end() ? Choices() : result->second.inferred;
}

void Workspace::addDefines(Document& document, const std::string& shader, std::vector<std::string> defines) {
    if (const auto result = linted_.find(shader);
        result != linted_.end() && defines != document.chosenDefines.second)
        result->second.isStale = true;
    document.chosenDefines = {shader, std::move(defines)};
}

std::string Workspace::findIncluder(const Document& header) {
    constexpr std::size_t mostTried = 16;
    SourceCache cache;
    std::vector<std::string> candidates =
        lint::IncludeIndex(cache, header.path, folderOf(header.path)).likelyIncludersOf(header.path);
    // ShaderLab is always a whole shader, however far away.
    const auto whole = std::ranges::find(candidates, ".shader", paths::extension);
    if (whole != candidates.end())
        std::rotate(candidates.begin(), whole, std::next(whole));
    candidates.resize(std::min(candidates.size(), mostTried));
    // One that lacks names may be a part of a shader itself, so a few more are tried after it.
    constexpr int mostPartial = 4;
    std::string found;
    int best = 0;
    int partial = 0;
    for (const std::string& candidate : candidates) {
        const Linted& result = linted(candidate);
        if (!result.files.contains(header.file))
            continue;
        if (result.hasEntryPoints && !result.lacksNames)
            return candidate;
        if (const int rank = result.hasEntryPoints ? 3 : result.lacksNames ? 1 : 2; rank > best) {
            best = rank;
            found = candidate;
        }
        if (result.hasEntryPoints && ++partial == mostPartial)
            break;
    }
    return found;
}

lint::RunOptions Workspace::optionsFor(std::vector<std::string> shaders) const {
    lint::RunOptions options = plainOptionsFor(std::move(shaders));
    for (const auto& [uri, document] : documents_)
        if (const auto& [shader, defines] = document.chosenDefines;
            std::ranges::count(options.paths, shader) != 0)
            options.shader.defines.insert(options.shader.defines.end(), defines.begin(), defines.end());
    return options;
}

lint::RunOptions Workspace::plainOptionsFor(std::vector<std::string> shaders) const {
    lint::RunOptions options;
    options.workingDirectory = folderOf(shaders.front());
    if (options.workingDirectory.empty())
        options.workingDirectory = paths::parent(shaders.front());
    options.paths = std::move(shaders);
    const auto own = folderSettings_.find(options.workingDirectory);
    options.shader = own == folderSettings_.end() ? settings_ : own->second;
    options.findsIncluders = false;
    options.hosts = hosts_;
    for (std::string& directory : options.shader.includeDirectories)
        directory = resolveUserPath(options.workingDirectory, directory);
    for (const auto& [uri, document] : documents_)
        options.overlays[document.path].text = document.textToLint();
    return options;
}

const Text& Workspace::textOf(const std::string& file) {
    if (const Document* document = findFile(file))
        return document->text;
    const auto [known, isNew] = closedTexts_.try_emplace(file);
    try {
        if (isNew)
            known->second = Text(decode(disk::read(file)).text);
    } catch (const disk::Error&) {
        // Its findings then stand at its start.
    }
    return known->second;
}

const Workspace::Linted& Workspace::linted(const std::string& shader) {
    Linted& result = linted_[shader];
    if (!result.isStale)
        return result;
    std::set<std::string> configs;
    for (const std::string& folder : paths::ancestors(paths::parent(shader)))
        for (const std::string_view name : configNames)
            configs.insert(paths::resolve(folder, name));
    for (const std::string& config : configs)
        disk_.watch(config);
    const Choices before = result.inferred;
    result = runLinter(shader, maySkipHosts(shader, result));
    if (result.inferred != before)
        changes_[paths::canonical(shader)] = ++revision_;
    result.sought.merge(configs);
    for (const std::set<std::string>* group : {&result.files, &result.sought})
        for (const std::string& path : *group)
            disk_.watch(path);
    return result;
}

/// An edit within one function moves no member of a buffer, so at most it is the first to read one.
bool Workspace::maySkipHosts(const std::string& shader, const Linted& last) const {
    const Document* document = findFile(paths::canonical(shader));
    if (!document || last.text.empty() || hasFinding(last.findings, hostRule) ||
        hasChanged(last.revision, [&](const std::string& file) { return file != document->file; }))
        return false;
    // An open brace hides where the function ends.
    if (last.skippedHosts && hasFinding(last.findings, diagnostics::parse))
        return true;
    const std::string& now = document->text.content();
    const auto head = static_cast<std::size_t>(std::ranges::mismatch(last.text, now).in1 - last.text.begin());
    const auto tail = static_cast<std::size_t>(
        std::mismatch(last.text.rbegin(), last.text.rend(), now.rbegin(), now.rend()).first -
        last.text.rbegin());
    return std::ranges::any_of(last.functions, [&](Span function) {
        return function.begin < head && std::max(head, last.text.size() - tail) < function.end;
    });
}

Workspace::Linted Workspace::runLinter(const std::string& shader, bool skipsHosts) {
    Linted result;
    result.skippedHosts = skipsHosts;
    result.revision = revision_;
    if (const Document* document = findFile(paths::canonical(shader)))
        result.text = document->text.content();
    result.isStale = false;
    result.files.insert(paths::canonical(shader));
    std::mutex mutex;
    lint::RunOptions options = optionsFor({shader});
    if (skipsHosts)
        options.levels.levels.set(hostRule, Level::Off);
    options.onUnit = [&](const sema::Unit& unit) {
        const std::lock_guard lock(mutex);
        result.hasEntryPoints = result.hasEntryPoints || !unit.program.entryPoints.empty();
        result.lacksNames = result.lacksNames ||
                            std::ranges::count(unit.problems, Problem::Kind::Unresolved, &Problem::kind) != 0;
        noteEntrances(unit.stream, result.entrances);
        for (const LexedFile* file : unit.stream.files)
            if (!file->source->isBuiltIn())
                result.files.insert(file->source->identity());
        for (const sema::Function* function : unit.program.functions) {
            const FileRange range = unit.stream.shown(function->range);
            result.settled[range.file->identity()].push_back({range.begin, range.end});
            if (range.file == unit.stream.mainFile)
                result.functions.push_back({range.begin, range.end});
        }
        for (const Branch& branch : unit.stream.inactive)
            result.settled[branch.file->source->identity()].push_back(
                {branch.range().begin, branch.range().end});
    };
    std::vector<std::string> errors;
    try {
        options.session = typing_.sessionFor(options, skipsHosts);
        lint::RunResult run = lint::run(options);
        result.findings = std::move(run.findings);
        result.inferred = std::move(run.inferred[shader]);
        errors = std::move(run.errors);
    } catch (const std::exception& error) {
        errors.emplace_back(error.what());
    }
    for (const std::string& error : errors)
        result.findings.push_back(
            makeDiagnostic(diagnostics::limit, Place::ofFile(shader), "the file was not linted: " + error));
    dropFollowOnErrors(result.findings);
    explainBrokenConfig(result.findings, shader);
    for (Finding& finding : result.findings) {
        if (finding.place.file == shader)
            finding.place.file = paths::canonical(shader);
        // A limit leaves the unit with no list of files.
        result.files.insert(finding.place.file);
        if (finding.rule == diagnostics::include) {
            result.sought.emplace(paths::parent(finding.place.file));
            result.sought.insert(options.shader.includeDirectories.begin(),
                                 options.shader.includeDirectories.end());
        }
    }
    return result;
}

/// The innermost workspace folder that holds `path`, or empty.
std::string Workspace::folderOf(std::string_view path) const {
    std::string found;
    for (const std::string& folder : folders_)
        if (paths::isWithin(path, folder) && folder.size() > found.size())
            found = folder;
    return found;
}

void Workspace::forgetUnused() {
    std::erase_if(linted_, [&](const auto& entry) {
        return std::ranges::none_of(documents_, [&](const auto& open) {
            return open.second.path == entry.first || open.second.includer == entry.first;
        });
    });
    std::set<std::string> used;
    for (const auto& [shader, result] : linted_) {
        used.insert(result.files.begin(), result.files.end());
        used.insert(result.sought.begin(), result.sought.end());
    }
    disk_.keepOnly(used);
    std::erase_if(closedTexts_, [&](const auto& entry) { return !used.contains(entry.first); });
}

} // namespace clippy::lsp
