#include "dialects/unity/programs.hpp"

#include "dialects/dialect.hpp"
#include "dialects/unity/editor.hpp"
#include "dialects/unity/keywords.hpp"
#include "dialects/unity/packages.hpp"
#include "dialects/unity/program_facts.hpp"
#include "source/paths.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace clippy::unity {
namespace {

void defineFirst(Job& job, std::string define) {
    job.options.defines.insert(job.options.defines.begin(), std::move(define));
}

void definePass(Job& job, std::string_view lightMode) {
    constexpr std::string_view passes[] = {"FORWARDBASE", "FORWARDADD",  "DEFERRED",    "SHADOWCASTER",
                                           "META",        "PREPASSBASE", "PREPASSFINAL"};
    for (const std::string_view pass : passes)
        if (equalsIgnoringCase(pass, lightMode))
            defineFirst(job, fmt::format("UNITY_PASS_{}", pass));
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

/// Whether only DXC compiles what a `#pragma require` asks for.
bool needsDxc(const std::string& feature) {
    constexpr std::string_view others[] = {"inlineraytracing", "native16bit", "barycentrics", "quadshuffle"};
    const std::string word = lowerCase(feature);
    return word.starts_with("wave") || word.starts_with("int64") || isAmong(word, others);
}

void chooseCompiler(Job& job, const std::vector<Words>& pragmas) {
    constexpr int unityHlslVersion = 2018;
    Target& target = job.options.target;
    const bool usesDxc = target.compiler == Compiler::Dxc || target.profile.model >= 600 ||
                         paths::extension(job.file->path()) == ".raytrace" ||
                         std::ranges::any_of(pragmas, [](const Words& pragma) {
                             return pragma[0] == "use_dxc" ||
                                    (pragma[0] == "require" && std::ranges::any_of(pragma, needsDxc));
                         });
    if (target.compiler == Compiler::Unknown)
        target.compiler = usesDxc ? Compiler::Dxc : Compiler::Fxc;
    if (!job.statesHlslVersion)
        target.hlslVersion = unityHlslVersion;
    if (usesDxc)
        defineFirst(job, "UNITY_COMPILER_DXC");
}

/// The entry points of a stage, by the defines that follow their names.
std::map<Words, std::vector<sema::NamedEntry>> entriesOf(const std::vector<Words>& pragmas,
                                                         const UnityStage& stage, const Job& job) {
    const std::vector<sema::NamedEntry>& wanted = job.options.entryPoints;
    std::map<Words, std::vector<sema::NamedEntry>> entries;
    for (const Words& pragma : pragmas) {
        // Unity puts up with a semicolon after the name.
        const std::string name = pragma.size() < 2 ? "" : pragma[1].substr(0, pragma[1].find(';'));
        if (pragma[0] != stage.pragma || name.empty() || (!wanted.empty() && wanted[0].name != name))
            continue;
        std::vector<sema::NamedEntry>& named =
            entries[stage.stage == Stage::Compute ? Words(pragma.begin() + 2, pragma.end()) : Words()];
        // A pass overrides the entry point that an include block names.
        if (stage.stage != Stage::Compute)
            named.clear();
        named.push_back({name, stage.stage});
    }
    return entries;
}

} // namespace

std::vector<Plan> planPrograms(Project& project, Plan plan, const ProgramBlock* block) {
    SourceCache& cache = project.cache;
    Job& job = plan.job;
    const std::string extension = paths::extension(job.file->path());
    const std::string folder(paths::parent(job.file->path()));
    job.engineFolder = editorFolder(project, folder);
    job.options.preludes.push_back(&standIn(cache.files, "unity/platform.hlsl"));
    defineFirst(job, fmt::format("UNITY_VERSION={}", versionNumber(editorVersion(project, folder))));
    if (block) {
        job.options.segments = block->surroundings.segments;
        definePass(job, block->lightMode);
    }
    if (block ? block->surroundings.isCg : extension == ".cginc")
        job.options.engineHeaders.push_back(&cache.files.builtIn(
            "<automatic includes>",
            "#include \"HLSLSupport.cginc\"\n#include \"UnityShaderVariables.cginc\"\n"));
    // A Shader Graph function is a header that counts on the pipeline's macros.
    if (!block && extension == ".hlsl")
        job.options.engineHeaders.push_back(&cache.files.builtIn(
            "<pipeline>",
            "#include \"Packages/com.unity.render-pipelines.core/ShaderLibrary/Common.hlsl\"\n"));

    ProgramFacts facts = readProgramFacts(cache, job, block);
    const std::vector<Words>& pragmas = facts.pragmas;
    job.unity = std::make_shared<const rules::UnityProgram>(std::move(facts.program));
    if (block && usesXr(project, folder))
        job.wantedRules.emplace_back("unity-stereo-setup-missing");
    if (job.unity->isSurface)
        job.options.engineHeaders.push_back(&cache.files.builtIn(
            "<surface includes>",
            "#include <shader-clippy/unity/surface.hlsl>\n#include \"UnityCG.cginc\"\n#include "
            "\"Lighting.cginc\"\n#include \"UnityPBSLighting.cginc\"\n"));
    plan.statesAllDefines = true;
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
