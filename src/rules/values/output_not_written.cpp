#include "rules/common/blanks.hpp"
#include "rules/common/tree.hpp"
#include "rules/frame/context.hpp"
#include "sema/constants.hpp"
#include "support/text.hpp"

#include <numeric>

namespace clippy::rules::output_not_written {
namespace {

/// The member of a struct that holds a slot, or null.
const sema::Variable* fieldAt(const sema::Type& type, std::uint32_t slot) {
    const sema::Variable* member = nullptr;
    for (const sema::Variable* field :
         type.is(sema::Type::Kind::Struct) ? type.record->fields : sema::List<sema::Variable>())
        member = field->slot <= slot ? field : member;
    return member;
}

bool isSystemValue(const sema::Variable& variable) {
    return variable.semantic && lowerCase(variable.semantic.text()).starts_with("sv_");
}

/// Whether the unit shows pixel shaders that take this member, by its semantic, and none of them reads it.
bool isIgnoredByNextStage(Context& context, const sema::Variable& member, std::uint32_t component) {
    bool hasReader = false;
    for (const Instance* instance : context.instances()) {
        for (const Index index :
             instance->entry.stage == Stage::Pixel ? instance->all(Op::Input) : std::span<const Index>()) {
            const ir::Input& input = instance->body.input(instance->body[index]);
            // Slang's varyings need no semantics.
            const bool isOther =
                context.target().isSlang() && !member.semantic && input.element.variable->name != member.name;
            if (isOther || input.element.variable->semantic != member.semantic ||
                input.component != component)
                continue;
            if (instance->queries.uses().isLive(index))
                return false;
            hasReader = true;
        }
    }
    return hasReader;
}

/// Whether the body that follows a parameter names the member on it, or hands the parameter on whole.
bool mayReadMember(std::span<const Token> tokens, std::size_t parameter, const sema::Variable& member) {
    int depth = 0;
    for (std::size_t at = parameter + 1; at + 2 < tokens.size(); ++at) {
        depth += tokens[at].is(TokenKind::LeftBrace) ? 1 : 0;
        if (tokens[at].is(TokenKind::RightBrace) && --depth <= 0)
            break;
        if (tokens[at].text == tokens[parameter].text &&
            (!tokens[at + 1].is(TokenKind::Dot) || tokens[at + 2].text == member.name))
            return true;
    }
    return false;
}

/// The same, for a pixel shader that another unit checks, so that here it is only tokens: the one that a
/// pragma names, or else each function that takes the struct first.
bool isIgnoredByUncheckedStage(const TokenStream& stream, const sema::Type& type,
                               const sema::Variable& member) {
    Name wanted;
    for (const Pragma& pragma : stream.pragmas)
        if (pragma.words.size() >= 2 && pragma.words[0].text == "fragment")
            wanted = pragma.words[1].text;
    const std::span<const Token> tokens = stream.tokens;
    bool hasReader = false;
    for (std::size_t at = 3; at + 1 < tokens.size(); ++at) {
        const std::size_t bracket = at - (tokens[at - 1].is(TokenKind::Modifier) ? 2 : 1);
        if (tokens[at].text != type.record->name || !tokens[bracket].is(TokenKind::LeftParen) ||
            !tokens[at + 1].isName() || (wanted && tokens[bracket - 1].text != wanted))
            continue;
        if (mayReadMember(tokens, at + 1, member))
            return false;
        hasReader = true;
    }
    return hasReader;
}

/// Whether the file has pixel shaders, and none takes any varying.
bool hasOnlyBlindPixelShaders(const Context& context) {
    bool hasOne = false;
    for (const sema::EntryPoint& entry : context.entryPoints()) {
        if (entry.stage == Stage::Pixel && !entry.function->parameters.empty())
            return false;
        hasOne = hasOne || entry.stage == Stage::Pixel;
    }
    return hasOne;
}

bool isIgnored(Context& context, const sema::Type& type, std::uint32_t slot) {
    const sema::Variable* member = fieldAt(type, slot);
    if (member && context.target().isSlang() && member->type->isUnknown())
        return true;
    return member && !isSystemValue(*member) &&
           (hasOnlyBlindPixelShaders(context) ||
            isIgnoredByNextStage(context, *member, slot - member->slot) ||
            isIgnoredByUncheckedStage(context.stream(), type, *member));
}

/// A varying that only some paths write is one that the next stage reads under the same switch.
bool isOptionalVarying(const BlankFault& fault, std::uint32_t slot) {
    const sema::Variable* member = fieldAt(*fault.blank.variable->type, slot);
    return !isSystemValue(member ? *member : *fault.blank.variable) &&
           std::ranges::any_of(fault.first.edges, [&](Index edge) {
               return fault.instance->body[edge].is(Op::Else) || fault.instance->body[edge].is(Op::EndIf);
           });
}

/// A vertex that is given a constant position just before an early return is culled, so nothing reads its
/// varyings.
bool isCulled(const BlankFault& fault) {
    const auto pinsPosition = [&](const sema::Stmt* stmt) {
        if (stmt->kind != sema::Stmt::Kind::Expression || !stmt->value->is(Expr::Kind::Assign) ||
            stmt->value->op != Operator::None)
            return false;
        const Expr& target = *stmt->value->operands[0];
        return target.is(Expr::Kind::Field) && target.rootVariable() == fault.blank.variable &&
               equalsIgnoringCase(target.variable->semantic.text(), "SV_Position") &&
               sema::isConstant(*stmt->value->operands[1]);
    };
    return std::ranges::any_of(fault.writer->statements, [&](const sema::Stmt* block) {
        return block != fault.writer->body && !block->children.empty() &&
               block->children.back()->range.first == fault.exit.first &&
               std::ranges::any_of(block->children, pinsPosition);
    });
}

void reportFault(Context& context, const BlankFault& fault) {
    const sema::Variable& variable = *fault.blank.variable;
    const Instance& instance = *fault.instance;
    const bool isStageOutput = fault.user().is(Op::Output) && !instance.isDetached();
    std::vector<std::uint32_t> slots = fault.slots;
    if (isStageOutput && instance.entry.stage != Stage::Pixel)
        std::erase_if(slots, [&](std::uint32_t slot) {
            return isIgnored(context, *variable.type, slot) || isOptionalVarying(fault, slot);
        });
    if (slots.empty() || (isStageOutput && isCulled(fault)))
        return;
    Report& report =
        context.report(fault.exit, fmt::format("`{}` returns here without writing {}",
                                               fault.writer->name.text(), describeSlots(variable, slots)));
    report.causedBy(variable).help(noteSkips(report, fault) ? "write it on every path"
                                                            : "write it before the return");
    report.note(variable, fmt::format("`{}` starts with no value", variable.name.text()));
    if (!fault.user().is(Op::Output) && fault.user().source)
        report.note(*writtenSource(instance.body, fault.user()), "the caller uses it here");
    suggestZero(context, report, variable);
}

/// A mesh shader's outputs are memory, so this asks only whether any store covers each member.
void checkMeshOutput(Context& context, const Instance& instance, const sema::Variable& output) {
    const Body& body = instance.body;
    const sema::Type& element = output.type->withoutArrays();
    if (element.slots != element.components || element.isUnknown() || element.slots == 0)
        return;
    std::vector<std::uint32_t> slots(element.slots);
    std::iota(slots.begin(), slots.end(), 0U);
    for (const Index index : instance.all(Op::Store)) {
        const ir::Access& access = body.access(body[index]);
        if (access.root != &output)
            continue;
        if (access.stepCount > 1)
            return;
        for (std::uint32_t at = 0; at < access.type->components; ++at)
            std::erase(slots, access.offsetOf(at) % element.slots);
    }
    std::erase_if(slots, [&](std::uint32_t slot) { return isIgnored(context, element, slot); });
    if (slots.empty() || slots.size() == element.slots ||
        hasHiddenMention(context, *instance.entry.function, output))
        return;
    sema::Variable one = output;
    one.type = &element;
    context
        .report(output, fmt::format("`{}` never writes {}", instance.entry.function->name.text(),
                                    describeSlots(one, slots)))
        .help("write it for each element, or take it out of the struct");
}

void check(Context& context) {
    forEachBlankFault(context, [&](const BlankFault& fault) {
        if (fault.writer)
            reportFault(context, fault);
    });
    for (const Instance* instance : context.instances()) {
        if (instance->entry.stage != Stage::Mesh || instance->family.size() != 1 ||
            !instance->all(Op::Opaque).empty())
            continue;
        for (const sema::Variable* parameter : instance->entry.function->parameters)
            if (parameter->modifiers.hasAny({Modifier::Vertices, Modifier::Primitives}))
                checkMeshOutput(context, *instance, *parameter);
    }
}

} // namespace

extern const Rule rule = {
    .id = "output-not-written",
    .category = "values",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "an output that some return leaves unwritten",
    .check = check,
};

} // namespace clippy::rules::output_not_written
