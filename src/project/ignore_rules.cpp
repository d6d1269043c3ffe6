#include "project/ignore_rules.hpp"

#include "settings/glob.hpp"
#include "source/paths.hpp"
#include "source/repository.hpp"

#include <algorithm>

namespace clippy {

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

namespace {

/// Git has escapes and named classes where globs have plain classes, and no braces. Its `**` is special only
/// as a whole part.
std::string toGlob(std::string_view pattern) {
    constexpr std::pair<std::string_view, std::string_view> classes[] = {
        {"[:alnum:]", "a-zA-Z0-9"}, {"[:alpha:]", "a-zA-Z"},     {"[:digit:]", "0-9"}, {"[:lower:]", "a-z"},
        {"[:upper:]", "A-Z"},       {"[:xdigit:]", "0-9a-fA-F"}, {"[:space:]", " \t"}, {"[:blank:]", " \t"}};
    std::string glob;
    for (std::size_t at = 0; at < pattern.size(); ++at) {
        const std::string_view rest = pattern.substr(at);
        const auto* const named =
            std::ranges::find_if(classes, [&](const auto& entry) { return rest.starts_with(entry.first); });
        if (named != std::end(classes)) {
            glob += named->second;
            at += named->first.size() - 1;
        } else if (rest.starts_with("**")) {
            const std::size_t stars = std::min(rest.find_first_not_of('*'), rest.size());
            const bool isWholePart =
                (at == 0 || pattern[at - 1] == '/') && (stars == rest.size() || rest[stars] == '/');
            glob += isWholePart ? "**" : "*";
            at += stars - 1;
        } else {
            const bool isEscaped = rest[0] == '\\' && rest.size() > 1;
            const char c = pattern[isEscaped ? ++at : at];
            glob += c == '{' || (isEscaped && (c == '*' || c == '?' || c == '[')) ? std::string{'[', c, ']'}
                                                                                  : std::string{c};
        }
    }
    return glob;
}

Ignores readRules(FileStore& files, const std::string& folder, std::string_view name, Ignores outer) {
    const SourceFile* file = files.load(paths::resolve(folder, name)).file.get();
    if (!file)
        return outer;
    auto ignores = std::make_shared<IgnoreFile>(IgnoreFile{.folder = folder, .outer = std::move(outer)});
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

} // namespace

Ignores readIgnores(FileStore& files, const std::string& folder, Ignores outer) {
    if (disk::holds(files.list(folder), ".git"))
        outer = readRules(files, folder, ".git/info/exclude", std::move(outer));
    return disk::holds(files.list(folder), ".gitignore")
               ? readRules(files, folder, ".gitignore", std::move(outer))
               : outer;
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

} // namespace clippy
