#include "rules/common/unity_keywords.hpp"

#include "rules/frame/context.hpp"
#include "support/text.hpp"

namespace clippy::rules {

bool isEngineKeyword(std::string_view name) {
    constexpr std::string_view prefixes[] = {
        "UNITY_",       "SHADOWS_",          "_SHADOWS_",          "FOG_",      "STEREO_",
        "LIGHTMAP_",    "DIRLIGHTMAP_",      "DYNAMICLIGHTMAP_",   "LOD_FADE_", "PROBE_VOLUMES_",
        "_MAIN_LIGHT_", "_ADDITIONAL_LIGHT", "_REFLECTION_PROBE_", "_DBUFFER_", "EVALUATE_SH_",
        "SHADER_"};
    constexpr std::string_view names[] = {"DIRECTIONAL",
                                          "DIRECTIONAL_COOKIE",
                                          "POINT",
                                          "POINT_COOKIE",
                                          "SPOT",
                                          "VERTEXLIGHT_ON",
                                          "LIGHTPROBE_SH",
                                          "INSTANCING_ON",
                                          "PROCEDURAL_INSTANCING_ON",
                                          "DOTS_INSTANCING_ON",
                                          "SOFTPARTICLES_ON",
                                          "EDITOR_VISUALIZATION",
                                          "ETC1_EXTERNAL_ALPHA",
                                          "DEBUG_DISPLAY",
                                          "USE_LEGACY_LIGHTMAPS",
                                          "_FORWARD_PLUS",
                                          "_CLUSTER_LIGHT_LOOP",
                                          "_LIGHT_COOKIES",
                                          "_LIGHT_LAYERS",
                                          "_SCREEN_SPACE_OCCLUSION",
                                          "_MIXED_LIGHTING_SUBTRACTIVE",
                                          "_GBUFFER_NORMALS_OCT",
                                          "_WRITE_RENDERING_LAYERS",
                                          "_CASTING_PUNCTUAL_LIGHT_SHADOW",
                                          "_FOVEATED_RENDERING_NON_UNIFORM_RASTER"};
    return isAmong(name, names) ||
           std::ranges::any_of(prefixes, [&](std::string_view prefix) { return name.starts_with(prefix); });
}

void keepKeywords(Context& context) {
    if (const UnityProgram* program = context.surroundings().unity; program && !program->keywordLines.empty())
        context.surroundings().keep(HasKeywords());
}

std::vector<SurveyedProgram> programsWithKeywords(const Survey& survey) {
    std::vector<SurveyedProgram> programs;
    std::unordered_map<const UnityProgram*, std::size_t> indexOf;
    survey.forEach<HasKeywords>([&](const SurveyedUnit& unit, HasKeywords) {
        const auto [known, isNew] = indexOf.try_emplace(unit.unity, programs.size());
        if (isNew)
            programs.push_back({.unit = &unit});
        std::vector<const SourceFile*>& headers = programs[known->second].headers;
        for (const SourceFile* file : unit.included)
            if (std::ranges::find(headers, file) == headers.end())
                headers.push_back(file);
    });
    return programs;
}

const KeywordUses::Uses& KeywordUses::usesIn(const SourceFile& source, std::optional<TokenRange> segment) {
    const auto [known, isNew] = uses_.try_emplace({&source, segment ? segment->first : 0});
    Uses& uses = known->second;
    if (!isNew)
        return uses;
    const LexedFile& file = survey_.lexed(source);
    const TokenRange range =
        segment.value_or(TokenRange{0, static_cast<std::uint32_t>(file.tokens.size() - 1)});
    NameSet::Builder mentioned;
    auto directive = std::ranges::lower_bound(file.directives, range.first, {}, &Directive::hash);
    for (std::uint32_t at = range.first; at < range.last; ++at) {
        if (directive != file.directives.end() && at >= directive->end)
            ++directive;
        const Token& token = file.tokens[at];
        const Directive::Kind kind = directive != file.directives.end() && at > directive->hash + 1
                                         ? directive->kind
                                         : Directive::Kind::Ignored;
        if (!token.isName() || kind == Directive::Kind::Pragma)
            continue;
        mentioned.add(token.text);
        if (kind <= Directive::Kind::ElseIf)
            uses.tested.push_back(
                {token.text, {&source, token.offset, token.offset + token.location().length}});
        else if (kind == Directive::Kind::Define && at == directive->hash + 2)
            uses.defined[token.text] = true;
    }
    uses.mentioned = NameSet(mentioned);
    return uses;
}

std::vector<const KeywordUses::Uses*> KeywordUses::usesOf(const SurveyedProgram& program) {
    std::vector<const Uses*> all;
    for (const TokenRange segment : program.unit->unity->segments)
        all.push_back(&usesIn(*program.unit->file, segment));
    if (all.empty())
        all.push_back(&usesIn(*program.unit->file, std::nullopt));
    for (const SourceFile* header : program.headers)
        all.push_back(&usesIn(*header, std::nullopt));
    return all;
}

bool KeywordUses::mentions(const SurveyedProgram& program, Name name) {
    return std::ranges::any_of(usesOf(program),
                               [&](const Uses* uses) { return uses->mentioned.contains(name); });
}

bool KeywordUses::defines(const SurveyedProgram& program, Name name) {
    return std::ranges::any_of(usesOf(program), [&](const Uses* uses) { return uses->defined.get(name); });
}

std::vector<WrittenName> KeywordUses::testedBy(const SurveyedProgram& program) {
    std::vector<WrittenName> tested;
    for (const Uses* uses : usesOf(program))
        tested.insert(tested.end(), uses->tested.begin(), uses->tested.end());
    return tested;
}

} // namespace clippy::rules
