#include "source/target.hpp"

#include "support/text.hpp"

#include <array>
#include <charconv>

namespace clippy {
namespace {

struct StageSpelling {
    std::string_view name;
    std::string_view attribute;
    std::string_view profile;
};

constexpr std::array<StageSpelling, 17> spellings = {{
    {"pixel", "pixel", "ps"},
    {"vertex", "vertex", "vs"},
    {"geometry", "geometry", "gs"},
    {"hull", "hull", "hs"},
    {"domain", "domain", "ds"},
    {"compute", "compute", "cs"},
    {"library", "", "lib"},
    {"ray generation", "raygeneration", ""},
    {"intersection", "intersection", ""},
    {"any-hit", "anyhit", ""},
    {"closest-hit", "closesthit", ""},
    {"miss", "miss", ""},
    {"callable", "callable", ""},
    {"mesh", "mesh", "ms"},
    {"amplification", "amplification", "as"},
    {"node", "node", ""},
    {"unknown", "", "sm"},
}};

} // namespace

std::string_view stageName(Stage stage) {
    return spellings[static_cast<std::size_t>(stage)].name;
}

Stage stageFromAttribute(std::string_view name) {
    for (std::size_t i = 0; i < spellings.size(); ++i)
        if (!name.empty() && equalsIgnoringCase(spellings[i].attribute, name))
            return static_cast<Stage>(i);
    return Stage::Unknown;
}

std::optional<Profile> Profile::parse(std::string_view text) {
    constexpr int offlineLinkingMinor = 15;
    const std::string lower = lowerCase(text);
    const std::vector<std::string_view> parts = split(lower, "_");
    if (parts.size() < 3 || (parts.size() > 3 && parts[3] != "level"))
        return std::nullopt;
    const std::optional<int> major = parseWholeNumber(parts[1]);
    std::optional<int> minor = parseWholeNumber(parts[2]);
    if (parts[2] == "x" || parts[2] == "a" || parts[2] == "b")
        minor = major == 6 ? offlineLinkingMinor : 0;
    if (!major || !minor || *major < 1 || *major > 6 || *minor > offlineLinkingMinor)
        return std::nullopt;
    const ShaderModel model = *major * 100 + *minor;
    if (parts[0] == "fx" || parts[0] == "rootsig")
        return Profile{Stage::Unknown, model};
    for (std::size_t i = 0; i < spellings.size(); ++i)
        if (spellings[i].profile == parts[0])
            return Profile{static_cast<Stage>(i), model};
    return std::nullopt;
}

std::optional<int> parseHlslVersion(std::string_view text) {
    if (text == "202x")
        return 2029;
    const int year = parseWholeNumber(text).value_or(0);
    return (year >= 2016 && year <= 2018) || year == 2021 ? std::optional(year) : std::nullopt;
}

} // namespace clippy
