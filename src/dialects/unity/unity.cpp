#include "dialects/unity/unity.hpp"

#include "dialects/unity/editor.hpp"
#include "dialects/unity/packages.hpp"
#include "dialects/unity/programs.hpp"
#include "source/paths.hpp"
#include "support/text.hpp"

#include <algorithm>

namespace clippy::unity {
namespace {

bool includesPackage(const LexedFile& file) {
    return std::ranges::any_of(file.directives, [&](const Directive& directive) {
        const std::span<const Token> operands = file.operands(directive);
        return directive.kind == Directive::Kind::Include && !operands.empty() &&
               operands[0].text.text().starts_with("\"Packages/");
    });
}

bool isProjectFolder(std::span<const disk::Entry> entries) {
    return disk::holds(entries, "Assets") && disk::holds(entries, "ProjectSettings");
}

class Unity final : public Dialect {
public:
    std::string_view name() const override { return "Unity"; }

    FileKind kindOf(std::string_view extension) const override {
        if (extension == ".compute" || extension == ".raytrace")
            return FileKind::Shader;
        return extension == ".cginc"    ? FileKind::Header
               : extension == ".shader" ? FileKind::MaybeShader
                                        : FileKind::Other;
    }

    bool wrapsHlsl(const LexedText& file) const override { return isShaderLab(file); }

    bool claims(Project& project, const SourceFile& file) const override {
        // Other engines call plain HLSL `.shader` too.
        const FileKind kind = kindOf(paths::extension(file.path()));
        return (kind == FileKind::MaybeShader ? isShaderLab(project.cache.lexed(file))
                                              : kind != FileKind::Other) ||
               includesPackage(project.cache.lexed(file)) ||
               dialectOfFolder(project, std::string(paths::parent(file.path()))) == this;
    }

    bool marksFolder(Project& project, const std::string& folder) const override {
        const std::vector<disk::Entry>& entries = project.files.list(folder);
        return isProjectFolder(entries) || disk::holds(entries, "package.json.meta") ||
               paths::fileName(folder).starts_with("com.unity.");
    }

    bool isHeader(const SourceFile& file) const override { return paths::extension(file.path()) == ".hlsl"; }

    void addPlans(Project& project, Plan plan, FilePlans& plans) const override {
        const SourceFile& file = *plan.job.file;
        const auto add = [&](const ProgramBlock* block) {
            std::ranges::move(planPrograms(project, plan, block), std::back_inserter(plans.plans));
        };
        if (paths::extension(file.path()) != ".shader" || !isShaderLab(project.cache.lexed(file)))
            return add(nullptr);
        const ShaderLab lab = readShaderLab(project.cache.lexed(file));
        if (lab.unclosed)
            plans.findings.push_back(makeDiagnostic(diagnostics::parse, Place::of(*lab.unclosed),
                                                    "this block has no `ENDHLSL` or `ENDCG`"));
        for (const ProgramBlock& block : lab.programs)
            add(&block);
    }

    std::string findInclude(Project& project, const LostInclude& include) const override {
        const std::string path =
            include.spelling.starts_with("Packages/") ? findInPackage(project, include) : "";
        return path.empty() ? findInEditor(project, include) : path;
    }

    const SourceFile* findStandIn(FileStore& files, std::string_view spelling) const override {
        constexpr std::string_view otherCgHeaders[] = {"Tessellation.cginc", "TerrainEngine.cginc",
                                                       "TerrainSplatmapCommon.cginc"};
        constexpr std::string_view lightingHeaders[] = {"AutoLight.cginc",
                                                        "Lighting.cginc",
                                                        "UnityLightingCommon.cginc",
                                                        "UnityPBSLighting.cginc",
                                                        "UnityGlobalIllumination.cginc",
                                                        "UnityImageBasedLighting.cginc",
                                                        "UnityMetaPass.cginc",
                                                        "UnityShadowLibrary.cginc",
                                                        "UnityDeferredLibrary.cginc"};
        if (spelling.starts_with("Packages/com.unity."))
            return &standIn(files, "unity/pipeline.hlsl");
        if (spelling == "HLSLSupport.cginc" || spelling == "UnityShaderVariables.cginc")
            return &standIn(files, "unity/built_in.hlsl");
        if (spelling == "UnityRayTracingMeshUtils.cginc")
            return &standIn(files, "unity/ray_tracing.hlsl");
        if (spelling == "UnityCustomRenderTexture.cginc")
            return &standIn(files, "unity/custom_render_texture.hlsl");
        if (isAmong(spelling, lightingHeaders) || spelling.starts_with("UnityStandard"))
            return &standIn(files, "unity/lighting.hlsl");
        const bool isUnitys = spelling.starts_with("Unity") && paths::fileName(spelling) == spelling;
        if ((isUnitys && spelling.ends_with(".cginc")) || isAmong(spelling, otherCgHeaders))
            return &standIn(files, "unity/cg.hlsl");
        if (spelling == "SpeedTreeWind.cginc")
            return &standIn(files, "unity/speed_tree_wind.hlsl");
        return isUnitys && spelling.ends_with(".hlsl") ? &emptyStandIn(files) : nullptr;
    }

    std::string_view standInForGenerated(std::string_view name) const override {
        constexpr std::string_view ofShaderGraph[] = {"PackedVaryings", "SurfaceDescription",
                                                      "SurfaceDescriptionInputs", "VertexDescription",
                                                      "VertexDescriptionInputs"};
        return isAmong(name, ofShaderGraph) ? "unity/shader_graph.hlsl" : "";
    }

    std::string_view helpWithHeaders() const override {
        return "open the project in Unity once, which fetches its packages; or give an editor's "
               "`Data/CGIncludes` under `[shader] include-directories`";
    }

    bool generates(std::span<const disk::Entry> entries, std::string_view name) const override {
        return (name == "Library" || name == "Temp") && isProjectFolder(entries);
    }

    bool replaces(std::string_view path) const override {
        return path.find("/Library/PackageCache/") != std::string_view::npos;
    }
};

} // namespace

const Dialect& dialect() {
    static const Unity unity;
    return unity;
}

} // namespace clippy::unity
