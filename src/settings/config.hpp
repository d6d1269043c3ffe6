#pragma once

#include "settings/levels.hpp"
#include "settings/shader_settings.hpp"

namespace clippy {

inline constexpr std::string_view configFileName = ".shader-clippy.toml";

/// What applies to the files that `paths` match; to every file if it is empty.
struct ConfigSection {
    std::vector<std::string> paths;
    LevelLayer rules;
    ShaderSettings shader;
};

/// One permutation of the files that `paths` match.
struct Variant {
    std::string label;
    std::vector<std::string> paths;
    ShaderSettings shader;
};

/// How buffers are paired with the structs of the host's code.
struct HostSettings {
    /// Without it, only `pairs` are compared.
    std::optional<bool> searches;
    /// The name of a host struct, by that of a buffer or its struct.
    std::map<std::string, std::string, std::less<>> pairs;
};

struct Config {
    /// What its paths and globs are relative to.
    std::string folder;
    std::vector<std::string> includes;
    std::vector<std::string> excludes;
    /// The top level, then each of `[[overrides]]`.
    std::vector<ConfigSection> sections;
    std::vector<Variant> variants;
    HostSettings host;
    std::vector<Finding> findings;
    /// For a `shadertoolsconfig.json`, that those above it don't count.
    bool isRoot = false;

    /// Nothing is linted under a config that has an error, since its intent is not known.
    bool isBroken() const;
    bool matches(std::span<const std::string> patterns, std::string_view path) const;
    bool isExcluded(std::string_view path) const { return matches(excludes, path); }
    bool isIncluded(std::string_view path) const { return includes.empty() || matches(includes, path); }
    std::vector<const ConfigSection*> sectionsFor(std::string_view path) const;
};

Config parseConfig(const SourceFile& file);
/// Reads the settings file of HLSL Tools.
Config parseShaderToolsConfig(const SourceFile& file);

/// Finds the config of each file, and reads each config once. Safe to share between threads.
class ConfigFinder {
public:
    /// `forced` is the file that `--config` names, or empty.
    ConfigFinder(FileStore& files, std::string forced) : files_(files), forced_(std::move(forced)) {}

    /// The nearest at or above `folder`, up to the one that holds `.git`. Without one, what the
    /// `shadertoolsconfig.json` files there say; or an empty config.
    const Config& forFolder(const std::string& folder);

private:
    const Config& load(const std::string& path);
    const Config* findOwn(const std::string& folder);
    const Config& findShaderTools(const std::string& folder);

    FileStore& files_;
    std::string forced_;
    Config none_;
    OnceMap<std::string, const Config*> byFolder_;
    OnceMap<std::string, const Config*> withoutOwn_;
    OnceMap<std::string, Config> byFile_;
    OnceMap<std::string, Config> shaderTools_;
};

} // namespace clippy
