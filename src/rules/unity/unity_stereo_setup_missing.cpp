#include "rules/frame/context.hpp"
#include "rules/frame/surroundings.hpp"
#include "rules/frame/unity_program.hpp"
#include "support/text.hpp"

#include <set>

namespace clippy::rules::unity_stereo_setup_missing {
namespace {

constexpr Option options[] = {{.name = "strict", .isSwitch = true}};

constexpr std::string_view instanceField = "UNITY_VERTEX_INPUT_INSTANCE_ID";
constexpr std::string_view eyeField = "UNITY_VERTEX_OUTPUT_STEREO";
constexpr std::string_view instanceSetup = "UNITY_SETUP_INSTANCE_ID";
constexpr std::string_view eyeOutput = "UNITY_INITIALIZE_VERTEX_OUTPUT_STEREO";
constexpr std::string_view eyeSetup = "UNITY_SETUP_STEREO_EYE_INDEX_POST_VERTEX";

/// The words that some code is written with. The macros expand to nothing without stereo, so they are looked
/// for before expansion: in inactive code too, and in the bodies of other macros.
class WrittenWords {
public:
    explicit WrittenWords(const TokenStream& stream) : stream_(stream) {
        for (const MacroEvent& event : stream.macroEvents)
            if (event.definition)
                macros_[event.name] = event.definition;
    }

    void add(TokenRange range) {
        const FileRange first = stream_.map.outermost(stream_.tokens[range.first].location());
        const FileRange last = stream_.map.outermost(stream_.tokens[range.last].location());
        const auto file = std::ranges::find(stream_.files, first.file, &LexedFile::source);
        isWhole_ =
            isWhole_ && file != stream_.files.end() && first.file == last.file && !first.file->isBuiltIn();
        if (!isWhole_)
            return;
        const std::vector<Token>& tokens = (*file)->tokens;
        std::vector<std::span<const Token>> pending = {
            {std::ranges::lower_bound(tokens, first.begin, {}, &Token::offset),
             std::ranges::lower_bound(tokens, std::max(first.begin, last.end), {}, &Token::offset)}};
        while (!pending.empty()) {
            const std::span<const Token> next = pending.back();
            pending.pop_back();
            for (const Token& token : next)
                if (token.isName() && words_.insert(token.text.text()).second && macros_.get(token.text))
                    pending.push_back(macros_.get(token.text)->body);
        }
    }

    void addFields(const sema::Type& type) {
        isWhole_ = isWhole_ && !type.isUnknown();
        for (const sema::Record* record = type.is(sema::Type::Kind::Struct) ? type.record : nullptr; record;
             record = record->base) {
            std::uint32_t end = record->fields.empty()
                                    ? record->token
                                    : std::max(record->token, record->fields.back()->token);
            while (end + 1 < stream_.tokens.size() && !stream_.tokens[end].is(TokenKind::RightBrace))
                ++end;
            add({record->token, end});
            for (const sema::Variable* field : record->fields)
                if (field->type->components != 0)
                    addFields(*field->type);
        }
    }

    /// False if some of the code lies in a header that is not there.
    bool isWhole() const { return isWhole_; }
    /// Unity's own headers also use each macro under the name of its default.
    bool has(std::string_view word) const {
        return words_.contains(word) || words_.contains("DEFAULT_" + std::string(word));
    }
    const std::set<std::string_view>& all() const { return words_; }

private:
    const TokenStream& stream_;
    NameMap<const MacroDefinition*> macros_;
    std::set<std::string_view> words_;
    bool isWhole_ = true;
};

/// A function of a missing header that is given a whole struct may do the set-up.
bool handsOnStruct(const sema::Function& function) {
    return std::ranges::any_of(function.expressions, [](const Expr* expr) {
        return (expr->is(Expr::Kind::Unresolved) || (expr->is(Expr::Kind::Call) && !expr->function->body)) &&
               std::ranges::any_of(expr->operands, [](const Expr* operand) {
                   return operand->type->is(sema::Type::Kind::Struct);
               });
    });
}

/// A variant for stereo may have further parameters, whose fields are not seen here.
bool hasInactiveParameters(const TokenStream& stream, const sema::Function& entry) {
    const FileRange head = stream.shown({entry.token, entry.body->range.first});
    return std::ranges::any_of(stream.inactive,
                               [&](const Branch& branch) { return head.contains(branch.range()); });
}

void checkVertexStage(Context& context, const sema::Function& entry, const WrittenWords& words) {
    // A struct from a header may have the field for the sake of other passes.
    const sema::Record* output = entry.result.type->record;
    const bool ownsOutput =
        !output || context.stream().shown(output->token).file == context.stream().shown(entry.token).file;
    const bool hasBegun = words.has(eyeOutput) || (ownsOutput && words.has(eyeField));
    const bool writesSlice = words.has("SV_RenderTargetArrayIndex") || words.has("unity_StereoEyeIndex");
    if ((!hasBegun && (context.option("strict") == 0 || writesSlice)) ||
        hasInactiveParameters(context.stream(), entry))
        return;
    std::vector<std::string> missing;
    for (const std::string_view macro : {instanceField, instanceSetup, eyeField, eyeOutput})
        if (!words.has(macro) && (macro != instanceField || !words.has("SV_InstanceID")))
            missing.push_back(fmt::format("`{}`", macro));
    if (!missing.empty())
        context
            .report(entry, fmt::format("`{}` lacks {}, so single-pass instanced stereo fails for it",
                                       entry.name.text(), join(missing, " and ")))
            .help(fmt::format("the input needs `{}` and the output `{}`; call `{}` and then `{}`",
                              instanceField, eyeField, instanceSetup, eyeOutput));
}

void checkPixelStage(Context& context, const sema::Function& entry, const WrittenWords& words) {
    const auto use = std::ranges::find_if(words.all(), [](std::string_view word) {
        const bool reads =
            word.starts_with("SAMPLE_") || word.starts_with("LOAD_") || word.starts_with("GATHER_");
        return (reads && word.find("TEXTURE2D_X") != std::string_view::npos) ||
               word == "UNITY_SAMPLE_SCREENSPACE_TEXTURE";
    });
    if (use != words.all().end() && !words.has(eyeSetup) && !words.has(instanceSetup))
        context
            .report(entry,
                    fmt::format(
                        "`{}` reaches `{}` with no eye index set up, so both eyes see the left one's image",
                        entry.name.text(), *use))
            .help(fmt::format("call `{}` first", eyeSetup));
}

/// Shadow maps and lightmaps are drawn once for both eyes, but the built-in pipeline also draws its depth
/// texture with the shadow caster.
bool isDrawnForEyes(const UnityProgram& program) {
    return std::ranges::none_of(program.tags, [&](const auto& tag) {
        return equalsIgnoringCase(tag.first, "LightMode") &&
               (equalsIgnoringCase(tag.second, "Meta") ||
                (equalsIgnoringCase(tag.second, "ShadowCaster") && !program.isCg));
    });
}

void check(Context& context) {
    const UnityProgram* program = context.surroundings().unity;
    if (!program || !program->material || program->isSurface || !isDrawnForEyes(*program))
        return;
    for (const sema::EntryPoint& entry : context.entryPoints()) {
        const sema::Function& function = *entry.function;
        if ((entry.stage != Stage::Vertex && entry.stage != Stage::Pixel) || !function.body ||
            std::ranges::any_of(entry.reached,
                                [](const sema::Function* reached) { return handsOnStruct(*reached); }))
            continue;
        WrittenWords words(context.stream());
        for (const sema::Function* reached : entry.reached)
            if (!reached->isStandIn)
                words.add(reached->range);
        for (const sema::Variable* parameter : function.parameters)
            words.addFields(*parameter->type);
        words.addFields(*function.result.type);
        if (!words.isWhole())
            continue;
        if (entry.stage == Stage::Pixel)
            checkPixelStage(context, function, words);
        else if (!program->hasStageAfterVertex)
            checkVertexStage(context, function, words);
    }
}

} // namespace

extern const Rule rule = {
    .id = "unity-stereo-setup-missing",
    .category = "unity",
    .group = Group::Pedantic,
    .fix = FixKind::None,
    .summary = "a pass that has only part of the set-up for single-pass instanced stereo",
    .check = check,
    .options = options,
};

} // namespace clippy::rules::unity_stereo_setup_missing
