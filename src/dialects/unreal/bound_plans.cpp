#include "dialects/unreal/bound_plans.hpp"

#include "dialects/unreal/bindings.hpp"
#include "source/paths.hpp"
#include "support/text.hpp"

namespace clippy::unreal {
namespace {

/// The plugin or project that holds the file.
std::string ownerOf(Project& project, const Job& job) {
    for (const std::string& folder : paths::ancestors(paths::parent(job.file->path())))
        if (folder == job.root || project.hasFileOfType(folder, ".uplugin") ||
            project.hasFileOfType(folder, ".uproject"))
            return folder;
    return job.root;
}

/// A module may mount any folder, so the path's end has to tell.
bool leadsTo(std::string_view virtualPath, std::string_view path) {
    const std::string_view folder = paths::fileName(paths::parent(virtualPath));
    const bool isPrivate = folder == "Private" || folder == "Public";
    return equalsIgnoringCase(paths::fileName(virtualPath), paths::fileName(path)) &&
           (!isPrivate || paths::fileName(paths::parent(path)) == folder);
}

void bind(Plan& plan, const Binding& binding) {
    const auto define = [&](const Choice& choice) {
        const bool isGiven = std::ranges::count(plan.job.givenDefines, choice.replaces) != 0;
        if (!isGiven)
            plan.job = withChoices(std::move(plan.job), {choice});
        return !isGiven;
    };
    for (const Choice& choice : binding.defines)
        if (define(choice))
            plan.defines.push_back(choice.define);
    for (const Choices& values : binding.dimensions)
        if (define(values[0]))
            plan.keywordSets.emplace_back(values.begin() + 1, values.end());
    plan.job.options.entryHints.push_back(binding.entry);
    if (plan.label.empty())
        plan.label = "shader `" + binding.className + "`";
}

} // namespace

void addBoundPlans(Project& project, Plan plan, std::vector<Plan>& plans) {
    constexpr std::size_t mostPlans = 64;
    const std::string owner = ownerOf(project, plan.job);
    const auto& bindings = project.rememberObject<Bindings>("unreal bindings\n" + owner, [&] {
        return paths::parent(owner) == owner ? Bindings() : readBindings(project, owner);
    });
    if (!bindings.uniformBuffers.empty())
        plan.job.options.engineHeaders.push_back(
            &project.files.standIn("uniform buffers of " + owner, bindings.uniformBuffers));
    const std::vector<sema::NamedEntry>& wanted = plan.job.options.entryPoints;
    const std::size_t before = plans.size();
    for (const Binding& binding : bindings.shaders)
        if (leadsTo(binding.path, plan.job.file->path()) && plans.size() < before + mostPlans &&
            (wanted.empty() || wanted[0].name == binding.entry.name))
            bind(plans.emplace_back(plan), binding);
    if (plans.size() == before)
        plans.push_back(std::move(plan));
}

} // namespace clippy::unreal
