#include "project/folder_walk.hpp"

#include "settings/glob.hpp"
#include "source/paths.hpp"
#include "source/repository.hpp"

#include <algorithm>
#include <unordered_set>

namespace clippy {
namespace {

struct IgnoreRule {
    std::string pattern;
    bool isNegated = false;
    bool onlyFolders = false;
    /// It holds a slash, so it matches from its file's folder and not at any depth.
    bool isAnchored = false;
};

/// One `.gitignore`, and those above it.
struct IgnoreFile {
    std::string folder;
    std::vector<IgnoreRule> rules;
    std::shared_ptr<const IgnoreFile> outer;
};

using Ignores = std::shared_ptr<const IgnoreFile>;

std::string child(const std::string& folder, const std::string& name) {
    return folder + (folder.ends_with('/') ? "" : "/") + name;
}

/// Git has escapes where globs have classes, and no braces.
std::string toGlob(std::string_view pattern) {
    std::string glob;
    for (std::size_t at = 0; at < pattern.size(); ++at) {
        const bool isEscaped = pattern[at] == '\\' && at + 1 < pattern.size();
        const char c = pattern[isEscaped ? ++at : at];
        glob += c == '{' || (isEscaped && (c == '*' || c == '?' || c == '[')) ? std::string{'[', c, ']'}
                                                                              : std::string{c};
    }
    return glob;
}

Ignores readIgnores(FileStore& files, const std::string& folder, Ignores outer) {
    const SourceFile* file = disk::holds(files.list(folder), ".gitignore")
                                 ? files.load(child(folder, ".gitignore")).file.get()
                                 : nullptr;
    if (!file)
        return outer;
    auto ignores = std::make_shared<IgnoreFile>(IgnoreFile{folder, {}, std::move(outer)});
    for (std::uint32_t number = 1; number <= file->lineCount(); ++number) {
        std::string_view line = file->lineText(number);
        while (line.ends_with(' ') && !line.ends_with("\\ "))
            line.remove_suffix(1);
        if (line.empty() || line.starts_with('#'))
            continue;
        IgnoreRule rule;
        rule.isNegated = line.starts_with('!');
        rule.onlyFolders = line.ends_with('/');
        line.remove_prefix(rule.isNegated ? 1 : 0);
        line.remove_suffix(rule.onlyFolders ? 1 : 0);
        rule.isAnchored = line.find('/') != std::string_view::npos;
        rule.pattern = toGlob(line.substr(line.starts_with('/') ? 1 : 0));
        ignores->rules.push_back(std::move(rule));
    }
    return ignores;
}

bool isIgnored(const IgnoreFile* ignores, std::string_view path, bool isFolder) {
    for (; ignores; ignores = ignores->outer.get()) {
        const std::string_view relative =
            path.substr(ignores->folder.size() + (ignores->folder.ends_with('/') ? 0 : 1));
        for (auto rule = ignores->rules.rbegin(); rule != ignores->rules.rend(); ++rule)
            if ((isFolder || !rule->onlyFolders) &&
                globMatches(rule->pattern, rule->isAnchored ? relative : paths::fileName(path)))
                return !rule->isNegated;
    }
    return false;
}

/// A folder that the user names is walked even if it is ignored, and then the rules above it don't count.
Ignores ignoresAbove(FileStore& files, const std::string& folder) {
    const std::string repository = findRepository(folder);
    std::vector<std::string> chain = {folder};
    while (!repository.empty() && chain.back() != repository)
        chain.emplace_back(paths::parent(chain.back()));
    Ignores ignores;
    for (std::size_t at = chain.size() - 1; at > 0; --at) {
        ignores = readIgnores(files, chain[at], ignores);
        if (isIgnored(ignores.get(), chain[at - 1], true))
            return nullptr;
    }
    return ignores;
}

} // namespace

void walkFolder(FileStore& files, const std::string& folder, const FolderFilter& isGenerated,
                const std::function<bool(const std::string&)>& visit) {
    std::unordered_set<std::string> visited;
    for (std::vector<std::pair<std::string, Ignores>> pending = {{folder, ignoresAbove(files, folder)}};
         !pending.empty();) {
        const auto [current, outer] = std::move(pending.back());
        pending.pop_back();
        // A link may lead back to a folder above it.
        if (!visited.insert(paths::canonical(current)).second)
            continue;
        const Ignores ignores = readIgnores(files, current, outer);
        const std::vector<disk::Entry>& entries = files.list(current);

        const auto firstChild = std::ssize(pending);
        for (const disk::Entry& entry : entries) {
            std::string path = child(current, entry.name);
            if (entry.name.starts_with('.') ||
                isIgnored(ignores.get(), path, entry.kind == disk::Kind::Folder) ||
                isGenerated(entries, entry.name))
                continue;
            if (entry.kind == disk::Kind::Folder)
                pending.emplace_back(std::move(path), ignores);
            else if (entry.kind == disk::Kind::File && !visit(path))
                return;
        }
        std::reverse(pending.begin() + firstChild, pending.end());
    }
}

} // namespace clippy
