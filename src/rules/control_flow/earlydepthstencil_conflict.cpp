#include "rules/common/discards.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::earlydepthstencil_conflict {
namespace {

bool writesUav(const Instance& instance) {
    return !instance.all(Op::Atomic).empty() ||
           std::ranges::any_of(
               instance.all(Op::Store),
               [&](Index index) { return instance.body.access(instance.body[index]).space == Space::Uav; }) ||
           std::ranges::any_of(instance.all(Op::Intrinsic), [&](Index index) {
               return instance.body[index].hasRole(Role::MemoryStore) ||
                      instance.body[index].hasRole(Role::Effect);
           });
}

void checkEntry(Context& context, const sema::EntryPoint& entry, const sema::Attribute& attribute) {
    const auto report = [&](const char* message, Anchor cause, const char* note) -> Report& {
        return context.report(attribute, message)
            .note(cause, note)
            .suggestion("remove the attribute", {context.edit().removeAttribute(attribute)});
    };
    std::optional<Anchor> cut;
    for (const sema::SignatureElement& element : sema::signatureOf(*entry.function)) {
        if (!element.isOutput)
            continue;
        const auto isOutput = [&](std::string_view name) { return element.hasSemantic(name); };
        if (std::ranges::any_of(
                std::array{"SV_Depth", "SV_DepthGreaterEqual", "SV_DepthLessEqual", "SV_StencilRef"},
                isOutput)) {
            report("the depth and stencil tests run before this shader, so its output for them is ignored",
                   *element.variable, "the output is declared here");
            return;
        }
        if (isOutput("SV_Coverage"))
            cut = Anchor(*element.variable);
    }
    for (const Instance* instance : context.instances()) {
        if (instance->entry.function != entry.function)
            continue;
        if (writesUav(*instance))
            return;
        if (!cut && !instance->all(Op::Discard).empty())
            cut = discardAnchor(instance->body[instance->all(Op::Discard).front()]);
    }
    if (cut)
        report("depth and stencil are written before this shader runs, even for pixels that it drops", *cut,
               "pixels are dropped here")
            .help("this is harmless if the pipeline writes neither depth nor stencil");
}

void check(Context& context) {
    for (const sema::EntryPoint& entry : context.entryPoints())
        if (const sema::Attribute* attribute = entry.attribute("earlydepthstencil"))
            checkEntry(context, entry, *attribute);
}

} // namespace

extern const Rule rule = {
    .id = "earlydepthstencil-conflict",
    .category = "control-flow",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "`[earlydepthstencil]` on a shader that outputs depth or discards",
    .check = check,
};

} // namespace clippy::rules::earlydepthstencil_conflict
