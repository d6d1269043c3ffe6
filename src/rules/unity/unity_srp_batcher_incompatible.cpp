#include "rules/common/buffer_layouts.hpp"
#include "rules/frame/survey.hpp"
#include "rules/frame/unity_program.hpp"
#include "support/text.hpp"

#include <set>

namespace clippy::rules::unity_srp_batcher_incompatible {
namespace {

/// What one stage of one variant does with its material's values.
struct MaterialUse {
    struct Member : WrittenName {
        std::uint64_t offset = 0;
    };

    /// Of `UnityPerMaterial`.
    FileRange buffer;
    /// Its members and size, if the stage reads any of them.
    std::vector<Member> members;
    std::uint64_t size = 0;
    /// The properties that it reads from elsewhere.
    std::vector<WrittenName> strays;
};

/// The batcher draws meshes, and neither skies, canvases nor the editor's own passes.
bool isBatched(const UnityProgram& program) {
    const auto isSpecial = [](const auto& tag) {
        constexpr std::string_view editorPasses[] = {"Picking", "ScenePickingPass", "SceneSelectionPass"};
        return (equalsIgnoringCase(tag.first, "LightMode") && isAmong(tag.second, editorPasses)) ||
               (equalsIgnoringCase(tag.first, "PreviewType") && equalsIgnoringCase(tag.second, "Skybox")) ||
               (equalsIgnoringCase(tag.first, "RenderType") && equalsIgnoringCase(tag.second, "Background"));
    };
    const auto isOfCanvas = [](const WrittenName& property) { return property.name == "_StencilComp"; };
    return std::ranges::none_of(program.tags, isSpecial) &&
           std::ranges::none_of(program.material->properties, isOfCanvas);
}

/// Unity sets a texture's tiling with the material too.
bool isMaterialValue(const UnityMaterial& material, Name name) {
    return std::ranges::any_of(material.properties, [&](const UnityMaterial::Property& property) {
        const std::string_view own = property.name.text();
        return property.isTexture ? name.text().starts_with(own) && name.text().substr(own.size()) == "_ST"
                                  : name == property.name;
    });
}

bool isInstanced(const TokenStream& stream, const sema::Variable& variable) {
    const Origin& origin = stream.map.origin(stream.tokens[variable.token].origin);
    return origin.kind != Origin::Kind::File && origin.macro == "UNITY_DEFINE_INSTANCED_PROP";
}

void check(Context& context) {
    const UnityProgram* program = context.surroundings().unity;
    if (!program || !program->material || program->isCg || !isBatched(*program))
        return;
    const auto& buffers = context.program().constantBuffers;
    const auto found = std::ranges::find_if(
        buffers, [](const sema::ConstantBuffer* buffer) { return buffer->name == "UnityPerMaterial"; });
    // Without the buffer, it was never meant for the batcher.
    if (found == buffers.end())
        return;
    const sema::ConstantBuffer* buffer = *found;
    const TokenStream& stream = context.stream();
    std::vector<const sema::Variable*> read;
    for (const sema::EntryPoint& entry : context.entryPoints())
        for (const sema::Function* function : entry.reached)
            for (const Expr* expr : function->expressions)
                if (expr->is(Expr::Kind::Variable) && expr->variable->storage == sema::Storage::Uniform)
                    read.push_back(expr->variable);
    std::ranges::sort(read, {}, &sema::Variable::token);
    read.erase(std::unique(read.begin(), read.end()), read.end());

    MaterialUse use;

    use.buffer = stream.shown(buffer->token);
    // One in a buffer of another name is set apart on purpose, as the terrain's are.
    for (const sema::Variable* variable : read)
        if (!variable->buffer && variable->type->isNumeric() &&
            isMaterialValue(*program->material, variable->name) && !isInstanced(stream, *variable) &&
            !stream.shown(variable->token).file->isBuiltIn())
            use.strays.push_back({variable->name, stream.shown(variable->token)});
    const bool readsBuffer = std::ranges::count(read, buffer, &sema::Variable::buffer) != 0;
    if (const auto layout =
            readsBuffer ? layOutBuffer(buffer->members, BufferPacking::Rows, false) : std::nullopt) {
        use.size = (layout->size + 15) / 16 * 16;
        for (std::size_t at = 0; at < buffer->members.size(); ++at)
            use.members.push_back({{buffer->members[at]->name, stream.shown(buffer->members[at]->token)},
                                   layout->slots[at].offset});
    }
    context.surroundings().keep(std::move(use));
}

using Sighting = std::pair<const SurveyedUnit*, const MaterialUse*>;
constexpr const char* consequence = "so the SRP Batcher skips the shader";

void reportStrays(Survey& survey, std::span<const Sighting> subshader) {
    Report* report = nullptr;
    std::set<std::string_view> seen;
    for (const auto& [unit, use] : subshader) {
        for (const WrittenName& stray : use->strays) {
            if (!seen.insert(stray.name.text()).second)
                continue;
            if (report) {
                report->noteAt(stray.at, fmt::format("`{}` is outside it too", stray.name.text()));
                continue;
            }
            report = &survey
                          .report(*unit, stray.at,
                                  fmt::format("the property `{}` is declared outside `UnityPerMaterial`, {}",
                                              stray.name.text(), consequence))
                          .noteAt(use->buffer, "the buffer is declared here")
                          .help("move it into the buffer, in every pass");
        }
    }
}

void noteBuffer(Report& report, const Sighting& sighting) {
    const auto& [unit, use] = sighting;
    report.noteAt(unit->unity->at, fmt::format("in this pass{}, it has {} in {} bytes",
                                               unit->variant.empty() ? "" : " with " + unit->variant,
                                               counted(use->members.size(), "member"), use->size));
}

/// Reports the first variant whose buffer has another size, or a member at another place.
void reportDifference(Survey& survey, std::span<const Sighting> subshader) {
    const Sighting* first = nullptr;
    for (const Sighting& sighting : subshader) {
        const MaterialUse& use = *sighting.second;
        if (use.members.empty())
            continue;
        first = first ? first : &sighting;
        const MaterialUse& model = *first->second;
        const auto isMoved = [&](const MaterialUse::Member& member) {
            const auto other = std::ranges::find(model.members, member.name, &WrittenName::name);
            return other != model.members.end() && other->offset != member.offset;
        };
        if (use.size == model.size && std::ranges::none_of(use.members, isMoved))
            continue;
        const auto [own, other] =
            std::ranges::mismatch(use.members, model.members, {}, &WrittenName::name, &WrittenName::name);
        const auto isMissing = [&](const WrittenName& member) {
            return std::ranges::count(use.members, member.name, &WrittenName::name) == 0;
        };
        // Where a pass has another declaration, the pass is at fault, and not a header that other shaders
        // share.
        const FileRange at = use.buffer.file != model.buffer.file                ? sighting.first->unity->at
                             : other != model.members.end() && isMissing(*other) ? other->at
                             : own != use.members.end()                          ? own->at
                                                                                 : use.buffer;
        Report& report = survey.report(
            *sighting.first, at,
            fmt::format("`UnityPerMaterial` differs between the passes or variants of a subshader, {}",
                        consequence));
        noteBuffer(report, *first);
        noteBuffer(report, sighting);
        report.help("declare it once for all passes, with no `#if` inside");
        return;
    }
}

void conclude(Survey& survey) {
    std::vector<std::vector<Sighting>> subshaders;
    survey.forEach<MaterialUse>([&](const SurveyedUnit& unit, const MaterialUse& use) {
        const auto found =
            std::find_if(subshaders.rbegin(), subshaders.rend(), [&](const std::vector<Sighting>& other) {
                return other[0].first->file != unit.file ||
                       other[0].first->unity->subshader == unit.unity->subshader;
            });
        const bool isKnown = found != subshaders.rend() && found->front().first->file == unit.file;
        (isKnown ? *found : subshaders.emplace_back()).emplace_back(&unit, &use);
    });
    for (const std::vector<Sighting>& subshader : subshaders) {
        reportStrays(survey, subshader);
        reportDifference(survey, subshader);
    }
}

} // namespace

extern const Rule rule = {
    .id = "unity-srp-batcher-incompatible",
    .category = "unity",
    .group = Group::Perf,
    .fix = FixKind::None,
    .summary = "a property outside `UnityPerMaterial`, or a buffer of that name that differs between passes",
    .check = check,
    .conclude = conclude,
};

} // namespace clippy::rules::unity_srp_batcher_incompatible
