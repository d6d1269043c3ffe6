#include "rules/frame/context.hpp"
#include "rules/frame/surroundings.hpp"
#include "rules/frame/unity_program.hpp"

namespace clippy::rules::unity_too_many_samplers {
namespace {

constexpr Option options[] = {{.name = "most-features", .fallback = 8}};
constexpr std::size_t samplerSlots = 16;

bool isSampler(const sema::Variable* variable) {
    return variable && variable->storage == sema::Storage::Uniform && variable->type->object &&
           variable->type->object->isSampler();
}

/// The compiler drops a sampler that only dead code uses, or whose samples have no effect.
std::vector<const sema::Variable*> liveSamplersOf(const Instance& root) {
    std::vector<const sema::Variable*> samplers;
    for (const Instance* instance : root.family) {
        const Body& body = instance->body;
        for (const Index index : instance->all(Op::Intrinsic)) {
            if (!instance->queries.uses().isLive(index))
                continue;
            for (const Value operand : body.operands(body[index]))
                if (const sema::Variable* resource =
                        body[operand].is(Op::Handle) ? body.resourceOf(operand) : nullptr;
                    isSampler(resource) && std::ranges::count(samplers, resource) == 0)
                    samplers.push_back(resource);
        }
    }
    std::ranges::sort(samplers, {}, &sema::Variable::token);
    return samplers;
}

std::int64_t countFeaturesOn(const Context& context) {
    NameMap<bool> isDefined;
    for (const MacroEvent& event : context.stream().macroEvents)
        isDefined[event.name] = event.definition != nullptr;
    return std::ranges::count_if(context.surroundings().unity->keywordLines, [&](const KeywordLine& line) {
        return line.isFeature && line.mayBeOff &&
               std::ranges::any_of(line.keywords,
                                   [&](const WrittenName& keyword) { return isDefined.get(keyword.name); });
    });
}

void check(Context& context) {
    const auto isUsed = [](const sema::Variable* variable) {
        return isSampler(variable) && variable->isReferenced;
    };
    if (!context.surroundings().unity ||
        std::ranges::count_if(context.program().globals, isUsed) <= std::ptrdiff_t{samplerSlots})
        return;
    // No material turns on all the features of a shader that has dozens, so Unity never builds that variant.
    if (countFeaturesOn(context) > context.option("most-features"))
        return;
    for (const Instance* instance : context.instances()) {
        if (instance->caller || instance->isDetached() || !context.isForFxc(instance->entry))
            continue;
        const std::vector<const sema::Variable*> samplers = liveSamplersOf(*instance);
        if (samplers.size() <= samplerSlots)
            continue;
        const sema::Function& function = *instance->entry.function;
        context
            .report(function, fmt::format("`{}` uses {} samplers, and Direct3D 11 has {}",
                                          function.name.text(), samplers.size(), samplerSlots))
            .note(*samplers[samplerSlots], "this is the first that has no slot")
            .help("let textures share a sampler: declare them as `Texture2D`, or with "
                  "`UNITY_DECLARE_TEX2D_NOSAMPLER`");
    }
}

} // namespace

extern const Rule rule = {
    .id = "unity-too-many-samplers",
    .category = "unity",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "a stage that uses more than 16 samplers in some variant",
    .check = check,
    .options = options,
    .readsUnusedCode = true,
};

} // namespace clippy::rules::unity_too_many_samplers
