#include "settings/shader_settings.hpp"

#include "source/paths.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy {

void ShaderSettings::apply(const ShaderSettings& later) {
    const auto append = [](auto& list, const auto& more) {
        list.insert(list.end(), more.begin(), more.end());
    };
    const auto replace = [](auto& value, const auto& newer) {
        if (newer)
            value = newer;
    };
    includeDirectories.insert(includeDirectories.begin(), later.includeDirectories.begin(),
                              later.includeDirectories.end());
    append(includeMappings, later.includeMappings);
    append(forcedIncludes, later.forcedIncludes);
    append(defines, later.defines);
    replace(entry, later.entry);
    replace(profile, later.profile);
    replace(hlslVersion, later.hlslVersion);
    replace(minWaveSize, later.minWaveSize);
    replace(native16BitTypes, later.native16BitTypes);
    replace(spirv, later.spirv);
    replace(rowMajor, later.rowMajor);
    replace(ieeeStrict, later.ieeeStrict);
}

sema::UnitOptions ShaderSettings::toUnitOptions() const {
    sema::UnitOptions options;
    Target& target = options.target;
    target.profile = profile.value_or(Profile());
    // FXC knows none of HLSL 2021.
    const bool forFxc = target.profile.model != 0 && target.profile.model < 600;
    target.hlslVersion = hlslVersion.value_or(forFxc ? 2016 : target.hlslVersion);
    target.native16BitTypes = native16BitTypes.value_or(false);
    target.spirv = spirv.value_or(false);
    target.rowMajor = rowMajor.value_or(false);
    target.ieeeStrict = ieeeStrict.value_or(false);
    options.includes.folders = includeDirectories;
    options.includes.mappings = includeMappings;
    options.defines = defines;
    options.forcedIncludes = forcedIncludes;
    if (entry)
        options.entryPoints.push_back({*entry, target.profile.stage});
    return options;
}

Profile requireProfile(std::string_view text) {
    if (const std::optional<Profile> profile = Profile::parse(text))
        return *profile;
    throw UsageError(
        fmt::format("`{}` is not a target profile; write one such as `ps_6_7`, `lib_6_8` or `sm_6_8`", text));
}

int requireHlslVersion(std::string_view text) {
    if (const std::optional<int> version = parseHlslVersion(text))
        return *version;
    throw UsageError(fmt::format("`{}` is not an HLSL version; write 2016, 2017, 2018, 2021 or 202x", text));
}

std::string requireDefine(std::string_view text) {
    text = trim(text);
    if (!text.empty() && (isLower(text[0]) || isUpper(text[0]) || text[0] == '_'))
        return std::string(text);
    throw UsageError(fmt::format("`{}` is not a define; write `NAME` or `NAME=VALUE`", text));
}

std::string resolveUserPath(std::string_view base, std::string path) {
    std::replace(path.begin(), path.end(), '\\', '/');
    return paths::resolve(base, path);
}

} // namespace clippy
