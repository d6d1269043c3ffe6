#include "dialects/unity/keywords.hpp"

#include <fmt/core.h>

#include <map>

namespace clippy::unity {
namespace {

/// The lines of keywords that each shortcut stands for on Direct3D. The lines of one are turned on side by
/// side, so the kinds of shadow are in the order of the lights that cast them.
constexpr std::pair<std::string_view, std::string_view> shortcuts[] = {
    {"multi_compile_fog", "_ FOG_LINEAR FOG_EXP FOG_EXP2"},
    {"multi_compile_instancing", "_ INSTANCING_ON"},
    {"multi_compile_particles", "_ SOFTPARTICLES_ON"},
    {"multi_compile_shadowcaster", "SHADOWS_DEPTH SHADOWS_CUBE"},
    {"multi_compile_fwdadd_fullshadows",
     "POINT DIRECTIONAL SPOT POINT_COOKIE DIRECTIONAL_COOKIE; _ SHADOWS_SCREEN SHADOWS_DEPTH SHADOWS_CUBE; _ "
     "SHADOWS_SOFT; _ SHADOWS_SHADOWMASK; _ LIGHTMAP_SHADOW_MIXING"},
    {"multi_compile_fwdadd", "POINT DIRECTIONAL SPOT POINT_COOKIE DIRECTIONAL_COOKIE"},
    {"multi_compile_fwdbase",
     "DIRECTIONAL; LIGHTPROBE_SH LIGHTMAP_ON; _ DIRLIGHTMAP_COMBINED; _ DYNAMICLIGHTMAP_ON; _ "
     "SHADOWS_SCREEN; _ SHADOWS_SHADOWMASK; _ LIGHTMAP_SHADOW_MIXING"},
};

/// The lines of keywords that a `multi_compile` or its kin gives the stage, each with its default first.
std::vector<Words> keywordsOf(const Words& pragma, const UnityStage* stage) {
    const std::string_view name = pragma[0];
    for (const UnityStage& only : stages)
        if (name.ends_with('_' + std::string(only.pragma)) && stage && only.stage != stage->stage)
            return {};
    std::vector<Words> lines;
    for (const auto& [shortcut, keywords] : shortcuts) {
        if (!name.starts_with(shortcut))
            continue;
        for (const std::string_view line : split(keywords, ";"))
            lines.push_back(wordsOf(line));
        return lines;
    }
    if (!name.starts_with("multi_compile") && !name.starts_with("shader_feature"))
        return {};
    Words keywords(pragma.begin() + 1, pragma.end());
    std::erase_if(keywords, [](const std::string& word) {
        return isDigit(word[0]) || !std::ranges::all_of(word, isNameCharacter);
    });
    if (name.starts_with("shader_feature") && keywords.size() == 1)
        keywords.insert(keywords.begin(), "_");
    return {keywords};
}

} // namespace

void addKeywords(Plan& plan, const std::vector<Words>& pragmas, const UnityStage* stage) {
    const Words given = plan.job.options.defines;
    const auto isGiven = [&](const std::string& keyword) {
        return std::ranges::any_of(
            given, [&](const std::string& define) { return nameOfDefine(define) == keyword; });
    };
    std::vector<Words> lines;
    for (const Words& pragma : pragmas)
        std::ranges::move(keywordsOf(pragma, stage), std::back_inserter(lines));
    for (Words& keywords : lines) {
        if (keywords.empty() || std::ranges::any_of(keywords, isGiven))
            continue;
        for (std::string& keyword : keywords)
            if (keyword.find_first_not_of('_') == std::string::npos)
                keyword.clear();
        if (!keywords[0].empty())
            plan.job.options.defines.push_back(keywords[0]);
        Choices& choices = plan.keywordSets.emplace_back();
        for (std::size_t at = 1; at < keywords.size(); ++at)
            choices.push_back({keywords[at], keywords[0]});
    }
}

std::string declareBranchKeywords(const std::vector<Words>& pragmas) {
    std::map<std::string, std::string> declarations;
    for (const Words& pragma : pragmas) {
        const bool isDynamic = pragma[0].starts_with("dynamic_branch");
        Words asStatic = pragma;
        if (isDynamic)
            asStatic[0] = "multi_compile";
        for (const Words& line : keywordsOf(asStatic, nullptr))
            for (const std::string& keyword : line)
                if (keyword.find_first_not_of('_') != std::string::npos)
                    declarations[keyword] = fmt::format(
                        fmt::runtime(isDynamic ? "#ifndef {0}\nbool {0};\n#endif\n"
                                               : "#ifndef {0}\nstatic const bool {0} = false;\n#endif\n"),
                        keyword);
    }
    std::string text;
    for (const auto& declaration : declarations)
        text += declaration.second;
    return text;
}

} // namespace clippy::unity
