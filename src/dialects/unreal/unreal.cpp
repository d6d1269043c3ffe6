#include "dialects/unreal/unreal.hpp"

#include "dialects/unreal/bound_plans.hpp"
#include "source/paths.hpp"

namespace clippy::unreal {
namespace {

std::string findMounted(Project& project, const LostInclude& include) {
    std::string_view spelling = include.spelling;
    paths::takePart(spelling);
    const std::string_view mount = paths::takePart(spelling);
    const std::string plugin =
        mount == "Plugin" || mount == "Plugins" ? std::string(paths::takePart(spelling)) : std::string(mount);
    std::vector<std::string> owners;
    for (const std::string& folder : paths::ancestors(include.from)) {
        if (mount == "Engine")
            owners.push_back(paths::resolve(folder, "Engine"));
        else if (mount == "Project" ? project.hasFileOfType(folder, ".uproject")
                                    : !project.files.find(folder, plugin + ".uplugin").empty())
            owners.push_back(folder);
        else if (mount != "Project")
            owners.push_back(paths::resolve(folder, "Plugins/" + plugin));
    }
    if (mount != "Engine" && mount != "Project")
        for (const std::string& descriptor : project.filesNamed(include.root, plugin + ".uplugin"))
            owners.emplace_back(paths::parent(descriptor));
    for (const std::string& owner : owners)
        if (const std::string& path = project.files.find(paths::resolve(owner, "Shaders"), spelling);
            !path.empty())
            return path;
    // A module may mount any folder, but the engine's own files are never the project's.
    return mount == "Engine"
               ? ""
               : project.findByEnding({.root = include.root, .from = include.from, .spelling = spelling});
}

constexpr StageMacro stageMacros[] = {
    {Stage::Pixel, "PIXELSHADER=1"},
    {Stage::Vertex, "VERTEXSHADER=1"},
    {Stage::Geometry, "GEOMETRYSHADER=1"},
    {Stage::Compute, "COMPUTESHADER=1"},
    {Stage::Mesh, "MESHSHADER=1"},
    {Stage::Amplification, "AMPLIFICATIONSHADER=1"},
    {Stage::RayGeneration, "RAYGENSHADER=1"},
    {Stage::ClosestHit, "RAYHITGROUPSHADER=1"},
    {Stage::AnyHit, "RAYHITGROUPSHADER=1"},
    {Stage::Intersection, "RAYHITGROUPSHADER=1"},
    {Stage::Miss, "RAYMISSSHADER=1"},
    {Stage::Callable, "RAYCALLABLESHADER=1"},
};

class Unreal final : public Dialect {
public:
    std::string_view name() const override { return "Unreal"; }

    FileKind kindOf(std::string_view extension) const override {
        return extension == ".usf"   ? FileKind::Shader
               : extension == ".ush" ? FileKind::Header
                                     : FileKind::Other;
    }

    /// An Unreal project has plain HLSL only in the code of others.
    bool claims(Project& /*project*/, const SourceFile& file) const override {
        return kindOf(paths::extension(file.path())) != FileKind::Other;
    }

    bool marksFolder(Project& project, const std::string& folder) const override {
        return project.hasFileOfType(folder, ".uproject") || project.hasFileOfType(folder, ".uplugin");
    }

    void addPlans(Project& project, Plan plan, FilePlans& plans) const override {
        plan.job.options.preludes.push_back(&standIn(project.files, "unreal/platform.hlsl"));
        plan.stageMacros = stageMacros;
        addBoundPlans(project, std::move(plan), plans.plans);
    }

    std::string findInclude(Project& project, const LostInclude& include) const override {
        return include.spelling.starts_with('/') ? findMounted(project, include) : "";
    }

    const SourceFile* findStandIn(FileStore& files, std::string_view spelling) const override {
        if (spelling.starts_with("/Engine/Generated/"))
            return &emptyStandIn(files);
        // Plugins that the engine ships.
        constexpr std::string_view mounts[] = {"/Engine/",         "/Plugin/FX/Niagara/",
                                               "/Plugin/Runtime/", "/Plugin/Experimental/",
                                               "/Plugin/Water/",   "/Plugin/ComputeFramework/"};
        const bool isShipped =
            std::ranges::any_of(mounts, [&](std::string_view mount) { return spelling.starts_with(mount); });
        return isShipped ? &standIn(files, "unreal/common.hlsl") : nullptr;
    }

    std::string_view helpWithHeaders() const override {
        return R"(write `"/Engine" = "ENGINE_FOLDER/Engine/Shaders"` under `[shader.include-mappings]`)";
    }

    std::string_view suggestedMapping() const override {
        return R"("/Engine" = "../UnrealEngine/Engine/Shaders")";
    }
};

} // namespace

const Dialect& dialect() {
    static const Unreal unreal;
    return unreal;
}

} // namespace clippy::unreal
