#include "settings/config.hpp"

#include "settings/glob.hpp"
#include "source/paths.hpp"
#include "source/repository.hpp"

#include <algorithm>
#include <utility>

namespace clippy {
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
    const Config* own = findOwn(folder);
    return own ? *own : *withoutOwn_.get(folder, [&] { return &findShaderTools(folder); });
}

const Config* ConfigFinder::findOwn(const std::string& folder) {
    return byFolder_.get(folder, [&]() -> const Config* {
        const std::string path = paths::resolve(folder, configFileName);
        if (disk::kindOf(path) != disk::Kind::Missing)
            return &load(path);
        return isTopFolder(folder) ? nullptr : findOwn(std::string(paths::parent(folder)));
    });
}

const Config& ConfigFinder::findShaderTools(const std::string& folder) {
    const auto above = [&]() -> const Config& {
        // HLSL Tools does not stop at a repository's root.
        const std::string parent(paths::parent(folder));
        return parent == folder ? none_ : *withoutOwn_.get(parent, [&] { return &findShaderTools(parent); });
    };
    const std::string& path = files_.find(folder, "shadertoolsconfig.json");
    const SourceFile* file = path.empty() ? nullptr : files_.load(path).file.get();
    if (!file)
        return above();
    return shaderTools_.get(folder, [&] {
        Config config = parseShaderToolsConfig(*file);
        if (const Config& outer = above(); !config.isRoot && !outer.sections.empty()) {
            const ShaderSettings own =
                std::exchange(config.sections.front().shader, outer.sections.front().shader);
            config.sections.front().shader.apply(own);
        }
        return config;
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

} // namespace clippy
