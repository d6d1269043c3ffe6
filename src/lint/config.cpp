#include "lint/config.hpp"

#include "lint/glob.hpp"
#include "source/paths.hpp"

#include <algorithm>

namespace clippy::lint {

bool Config::isBroken() const {
    return std::any_of(findings.begin(), findings.end(),
                       [](const Finding& finding) { return finding.level == Level::Error; });
}

bool Config::matches(std::span<const std::string> patterns, std::string_view path) const {
    if (patterns.empty())
        return false;
    const std::string relative = paths::relative(path, folder);
    return std::any_of(patterns.begin(), patterns.end(),
                       [&](const std::string& pattern) { return globCovers(pattern, relative); });
}

std::vector<const ConfigSection*> Config::sectionsFor(std::string_view path) const {
    std::vector<const ConfigSection*> found;
    for (const ConfigSection& section : sections)
        if (section.paths.empty() || matches(section.paths, path))
            found.push_back(&section);
    return found;
}

const Config& ConfigFinder::forFolder(const std::string& folder) {
    if (!forced_.empty())
        return load(forced_);
    return *byFolder_.get(folder, [&] {
        const std::string path = paths::resolve(folder, configFileName);
        if (disk::kindOf(path) != disk::Kind::Missing)
            return &load(path);
        const bool isTop = paths::parent(folder) == folder ||
                           disk::kindOf(paths::resolve(folder, ".git")) != disk::Kind::Missing;
        return isTop ? &std::as_const(none_) : &forFolder(std::string(paths::parent(folder)));
    });
}

const Config& ConfigFinder::load(const std::string& path) {
    return byFile_.get(path, [&] {
        const FileStore::Loaded& loaded = files_.load(path);
        if (loaded.file)
            return parseConfig(*loaded.file);
        Config config;
        config.findings.push_back(makeDiagnostic(diagnostics::config, Place::ofFile(path),
                                                 "cannot read the config file: " + loaded.error));
        return config;
    });
}

} // namespace clippy::lint
