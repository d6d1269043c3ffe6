#include "dialects/unity/programs.hpp"

#include "dialects/dialect.hpp"
#include "source/paths.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace clippy::unity {
namespace {

using Words = std::vector<std::string>;

struct UnityStage {
    std::string_view pragma;
    Stage stage;
    std::string_view macro;
};

constexpr UnityStage stages[] = {
    {"fragment", Stage::Pixel, "SHADER_STAGE_FRAGMENT"},
    {"surface", Stage::Pixel, "SHADER_TARGET_SURFACE_ANALYSIS"},
    {"vertex", Stage::Vertex, "SHADER_STAGE_VERTEX"},
    {"geometry", Stage::Geometry, "SHADER_STAGE_GEOMETRY"},
    {"hull", Stage::Hull, "SHADER_STAGE_HULL"},
    {"domain", Stage::Domain, "SHADER_STAGE_DOMAIN"},
    {"kernel", Stage::Compute, "SHADER_STAGE_COMPUTE"},
};

/// The keywords of the shortcuts that a Direct3D build varies, the default first.
constexpr std::pair<std::string_view, std::string_view> shortcuts[] = {
    {"multi_compile_fog", "_ FOG_LINEAR FOG_EXP FOG_EXP2"},
    {"multi_compile_instancing", "_ INSTANCING_ON"},
    {"multi_compile_particles", "_ SOFTPARTICLES_ON"},
    {"multi_compile_shadowcaster", "SHADOWS_DEPTH SHADOWS_CUBE"},
    {"multi_compile_fwdadd", "POINT DIRECTIONAL SPOT"},
    {"multi_compile_fwdbase", "DIRECTIONAL"},
};

Words wordsOf(std::string_view text) {
    Words words;
    for (const std::string_view word : split(text, " "))
        words.emplace_back(word);
    return words;
}

std::vector<Words> readPragmas(SourceCache& cache, const Job& job) {
    std::vector<Words> pragmas;
    Problems ignored;
    for (const Pragma& pragma : preprocess(cache, *job.file, job.options, ignored).pragmas)
        if (!pragma.words.empty())
            pragmas.push_back(wordsOf(spell(pragma.words)));
    return pragmas;
}

void defineFirst(Job& job, std::string define) {
    job.options.defines.insert(job.options.defines.begin(), std::move(define));
}

/// `#pragma target 4.5` gives 45.
std::string shaderTarget(const std::vector<Words>& pragmas, bool isProgramBlock) {
    for (const Words& pragma : pragmas) {
        std::string digits = pragma[0] == "target" && pragma.size() == 2 ? pragma[1] : "";
        std::erase(digits, '.');
        if (digits.size() == 2 && std::ranges::all_of(digits, isDigit))
            return digits;
    }
    return isProgramBlock ? "25" : "50";
}

void chooseCompiler(Job& job, const std::vector<Words>& pragmas) {
    constexpr int unityHlslVersion = 2018;
    Target& target = job.options.target;
    const bool usesDxc =
        target.profile.model >= 600 || paths::extension(job.file->path()) == ".raytrace" ||
        std::ranges::any_of(pragmas, [](const Words& pragma) {
            // Wave operations are one of the things that only DXC compiles.
            return pragma[0] == "use_dxc" ||
                   (pragma[0] == "require" && std::ranges::any_of(pragma, [](const std::string& word) {
                        return lowerCase(word).starts_with("wave") || lowerCase(word) == "inlineraytracing";
                    }));
        });
    target.presumesFxc = !usesDxc;
    if (!job.statesHlslVersion)
        target.hlslVersion = unityHlslVersion;
    if (usesDxc)
        defineFirst(job, "UNITY_COMPILER_DXC");
}

/// The keywords of a `multi_compile` or its kin that the stage sees, the default first.
Words keywordsOf(const Words& pragma, const UnityStage* stage) {
    const std::string_view name = pragma[0];
    for (const UnityStage& only : stages)
        if (name.ends_with('_' + std::string(only.pragma)) && stage && only.stage != stage->stage)
            return {};
    for (const auto& [shortcut, keywords] : shortcuts)
        if (name.starts_with(shortcut))
            return wordsOf(keywords);
    if (!name.starts_with("multi_compile") && !name.starts_with("shader_feature"))
        return {};
    Words keywords(pragma.begin() + 1, pragma.end());
    std::erase_if(keywords, [](const std::string& word) {
        return isDigit(word[0]) || !std::ranges::all_of(word, [](char c) {
                   return isLower(c) || isUpper(c) || isDigit(c) || c == '_';
               });
    });
    if (name.starts_with("shader_feature") && keywords.size() == 1)
        keywords.insert(keywords.begin(), "_");
    return keywords;
}

void addKeywords(Plan& plan, const std::vector<Words>& pragmas, const UnityStage* stage) {
    const Words given = plan.job.options.defines;
    const auto isGiven = [&](const std::string& keyword) {
        return std::ranges::any_of(
            given, [&](const std::string& define) { return nameOfDefine(define) == keyword; });
    };
    for (const Words& pragma : pragmas) {
        Words keywords = keywordsOf(pragma, stage);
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

/// `if (KEYWORD)` is valid for each keyword. One of `dynamic_branch` is a uniform, and any other is 0 where
/// it is off.
std::string declareBranchKeywords(const std::vector<Words>& pragmas) {
    std::map<std::string, std::string> declarations;
    for (const Words& pragma : pragmas) {
        const bool isDynamic = pragma[0].starts_with("dynamic_branch");
        Words asStatic = pragma;
        if (isDynamic)
            asStatic[0] = "multi_compile";
        for (const std::string& keyword : keywordsOf(asStatic, nullptr))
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

/// The entry points of a stage, by the defines that follow their names.
std::map<Words, std::vector<sema::NamedEntry>> entriesOf(const std::vector<Words>& pragmas,
                                                         const UnityStage& stage, const Job& job) {
    const std::vector<sema::NamedEntry>& wanted = job.options.entryPoints;
    std::map<Words, std::vector<sema::NamedEntry>> entries;
    for (const Words& pragma : pragmas) {
        if (pragma[0] != stage.pragma || pragma.size() < 2 ||
            (!wanted.empty() && wanted[0].name != pragma[1]))
            continue;
        std::vector<sema::NamedEntry>& named =
            entries[stage.stage == Stage::Compute ? Words(pragma.begin() + 2, pragma.end()) : Words()];
        // A pass overrides the entry point that an include block names.
        if (stage.stage != Stage::Compute)
            named.clear();
        named.push_back({pragma[1], stage.stage});
    }
    return entries;
}

} // namespace

std::vector<Plan> planPrograms(SourceCache& cache, Plan plan, const ProgramBlock* block) {
    Job& job = plan.job;
    const std::string extension = paths::extension(job.file->path());
    job.options.preludes.push_back(&standIn(cache.files, "unity/platform.hlsl"));
    if (block)
        job.options.segments = block->segments;
    if (block ? block->isCg : extension == ".cginc")
        job.options.engineHeaders.push_back(&standIn(cache.files, "unity/built_in.hlsl"));
    // A Shader Graph function is a header that counts on the pipeline's macros.
    if (!block && extension == ".hlsl")
        job.options.preludes.push_back(&standIn(cache.files, "unity/pipeline.hlsl"));
    job.options.expectsEngineNames = block ? block->isCg : extension == ".cginc";

    const std::vector<Words> pragmas = readPragmas(cache, job);
    chooseCompiler(job, pragmas);
    defineFirst(job, "SHADER_TARGET=" + shaderTarget(pragmas, block != nullptr));
    if (const std::string flags = declareBranchKeywords(pragmas); !flags.empty())
        job.options.engineHeaders.push_back(&cache.files.builtIn("<keywords>", flags));
    std::vector<Plan> plans;
    for (const UnityStage& stage : stages) {
        for (const auto& [defines, entries] : entriesOf(pragmas, stage, job)) {
            if (plans.size() == limits::unityPrograms)
                throw LimitExceeded({job.file, 0, 0}, fmt::format("it has more than {} variants of kernels",
                                                                  limits::unityPrograms));
            Plan& staged = plans.emplace_back(plan);
            sema::UnitOptions& options = staged.job.options;
            options.entryPoints = entries;
            options.checksOnlyReached = plans.size() > 1 && block;
            defineFirst(staged.job, std::string(stage.macro));
            options.defines.insert(options.defines.end(), defines.begin(), defines.end());
            staged.defines.insert(staged.defines.end(), defines.begin(), defines.end());
            if (stage.stage == Stage::Compute && plan.label.empty())
                staged.label = "kernel `" + entries[0].name + "`";
            addKeywords(staged, pragmas, &stage);
        }
    }
    if (!plans.empty() || (block && !job.options.entryPoints.empty()))
        return plans;
    if (extension == ".raytrace")
        defineFirst(job, "SHADER_STAGE_RAY_TRACING");
    addKeywords(plan, pragmas, nullptr);
    return {std::move(plan)};
}

} // namespace clippy::unity
