#include "settings/shader_settings.hpp"

#include "preprocess/predefined.hpp"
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
    for (const std::string& define : later.defines)
        std::erase(openDefines, nameOfDefine(define));
    append(openDefines, later.openDefines);
    append(entryHints, later.entryHints);
    replace(entry, later.entry);
    replace(profile, later.profile);
    replace(hlslVersion, later.hlslVersion);
    replace(minWaveSize, later.minWaveSize);
    replace(native16BitTypes, later.native16BitTypes);
    replace(spirv, later.spirv);
    replace(picksSpirvLayout, later.picksSpirvLayout);
    replace(rowMajor, later.rowMajor);
    replace(ieeeStrict, later.ieeeStrict);
    replace(legacyMacros, later.legacyMacros);
    replace(compiler, later.compiler);
}

sema::UnitOptions ShaderSettings::toUnitOptions() const {
    sema::UnitOptions options;
    Target& target = options.target;
    target.profile = profile.value_or(Profile());
    target.compiler = compiler.value_or(Compiler::Unknown);
    const bool forFxc =
        compiler ? *compiler == Compiler::Fxc : target.profile.model != 0 && target.profile.model < 600;
    target.legacyMacros = legacyMacros.value_or(forFxc);
    // FXC knows none of HLSL 2021.
    target.hlslVersion = hlslVersion.value_or(forFxc ? 2016 : target.hlslVersion);
    target.native16BitTypes = native16BitTypes.value_or(false);
    target.spirv = spirv.value_or(false);
    target.rowMajor = rowMajor.value_or(false);
    target.ieeeStrict = ieeeStrict.value_or(false);
    options.includes.folders = includeDirectories;
    options.includes.mappings = includeMappings;
    options.defines = defines;
    options.openDefines = openDefines;
    options.entryHints = entryHints;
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
    return paths::resolve(base, withForwardSlashes(std::move(path)));
}

} // namespace clippy
