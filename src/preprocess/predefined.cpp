#include "preprocess/predefined.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy {

std::string predefinedMacros(const Target& target, std::span<const std::string> defines) {
    constexpr ShaderModel assumedModel = 608;
    constexpr int assumedRelease = 2607;
    constexpr std::pair<std::string_view, Stage> stages[] = {
        {"PIXEL", Stage::Pixel},     {"VERTEX", Stage::Vertex}, {"GEOMETRY", Stage::Geometry},
        {"HULL", Stage::Hull},       {"DOMAIN", Stage::Domain}, {"COMPUTE", Stage::Compute},
        {"LIBRARY", Stage::Library}, {"MESH", Stage::Mesh},     {"AMPLIFICATION", Stage::Amplification},
    };
    std::string text;
    const auto define = [&](std::string_view name, const auto& value) {
        text += fmt::format("#define {} {}\n", name, value);
    };

    const ShaderModel model = target.profile.model != 0 ? target.profile.model : assumedModel;
    if (target.isSlang()) {
        define("__SLANG__", 1);
        define("__SLANG_COMPILER__", 1);
        define("__HLSL_VERSION", 2018);
    } else if (target.compiler == Compiler::Dxc || (model >= 600 && target.compiler != Compiler::Fxc)) {
        define("__hlsl_dx_compiler", 1);
        define("__HLSL_VERSION", target.hlslVersion);
        define("__DXC_VERSION_MAJOR", 1);
        define("__DXC_VERSION_MINOR", 9);
        define("__DXC_VERSION_RELEASE", assumedRelease);
        define("__DXC_VERSION_COMMITS", 0);
    }
    // Fixed, so that a run gives the same findings on any day.
    define("__DATE__", "\"Jan  1 2026\"");
    define("__TIME__", "\"00:00:00\"");
    for (const auto& [name, stage] : stages)
        define(fmt::format("__SHADER_STAGE_{}", name), static_cast<int>(stage));
    define("__SHADER_TARGET_STAGE",
           static_cast<int>(target.profile.stage == Stage::Unknown ? Stage::Library : target.profile.stage));
    define("__SHADER_TARGET_MAJOR", model / 100);
    define("__SHADER_TARGET_MINOR", model % 100);
    if (target.native16BitTypes)
        define("__HLSL_ENABLE_16_BIT", 1);
    if (target.spirv && !target.isSlang()) {
        define("__spirv__", 1);
        define("__SPIRV_MAJOR_VERSION__", 1);
        define("__SPIRV_MINOR_VERSION__", 6);
    }
    for (std::string line : defines) {
        std::replace_if(
            line.begin(), line.end(), [](char c) { return c == '\n' || c == '\r'; }, ' ');
        const std::string_view name = nameOfDefine(line);
        define(name, name.size() == line.size() ? "1" : line.substr(name.size() + 1));
    }
    return text;
}

} // namespace clippy
