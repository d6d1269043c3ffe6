#pragma once

#include "source/target.hpp"
#include "support/text.hpp"

namespace clippy::unity {

/// Those of one `#pragma`.
using Words = std::vector<std::string>;

struct UnityStage {
    std::string_view pragma;
    Stage stage;
    std::string_view macro;
};

inline constexpr UnityStage stages[] = {
    {"fragment", Stage::Pixel, "SHADER_STAGE_FRAGMENT"},
    {"surface", Stage::Pixel, "SHADER_TARGET_SURFACE_ANALYSIS"},
    {"vertex", Stage::Vertex, "SHADER_STAGE_VERTEX"},
    {"geometry", Stage::Geometry, "SHADER_STAGE_GEOMETRY"},
    {"hull", Stage::Hull, "SHADER_STAGE_HULL"},
    {"domain", Stage::Domain, "SHADER_STAGE_DOMAIN"},
    {"kernel", Stage::Compute, "SHADER_STAGE_COMPUTE"},
};

inline Words wordsOf(std::string_view text) {
    const std::vector<std::string_view> words = split(text, " ");
    return {words.begin(), words.end()};
}

} // namespace clippy::unity
