#pragma once

#include "sema/unit.hpp"

#include <optional>
#include <stdexcept>

namespace clippy {

/// A mistake in how the linter was called, in words for the user.
struct UsageError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// What one source says of how to read a shader. Paths are absolute.
struct ShaderSettings {
    std::vector<std::string> includeDirectories;
    std::vector<IncludeMapping> includeMappings;
    std::vector<std::string> forcedIncludes;
    std::vector<std::string> defines;
    /// The names of `defines` whose values are not known.
    std::vector<std::string> openDefines;
    std::vector<sema::NamedEntry> entryHints;
    std::optional<std::string> entry;
    std::optional<Profile> profile;
    std::optional<int> hlslVersion;
    std::optional<std::uint32_t> minWaveSize;
    std::optional<bool> native16BitTypes;
    std::optional<bool> spirv;
    /// A flag such as `-fvk-use-dx-layout` is given.
    std::optional<bool> picksSpirvLayout;
    std::optional<bool> rowMajor;
    std::optional<bool> ieeeStrict;
    std::optional<bool> legacyMacros;
    std::optional<Compiler> compiler;

    bool operator==(const ShaderSettings&) const = default;

    /// Lays `later` over these: its values win, its defines come last and its folders are searched first.
    void apply(const ShaderSettings& later);

    sema::UnitOptions toUnitOptions() const;
};

/// Each throws `UsageError` on a bad value.
Profile requireProfile(std::string_view text);
int requireHlslVersion(std::string_view text);
std::string requireDefine(std::string_view text);

/// A path as a user wrote it, perhaps with backslashes, taken from `base`.
std::string resolveUserPath(std::string_view base, std::string path);

} // namespace clippy
