#include "rules/frame/context.hpp"

namespace clippy::rules::nointerpolation_mismatch {
namespace {

/// The resource index, buffer element or `switch` that the truncated input selects, or 0.
Index findSelection(const Instance& instance, Index truncation) {
    const Body& body = instance.body;
    Index found = 0;
    instance.queries.uses().walkForward(truncation, [&](analysis::Uses::Use use) {
        const Instruction& user = body[use.user];
        if ((user.is(Op::Convert) && sema::isInteger(user.kind)) || user.is(Builtin::NonUniformResourceIndex))
            return Walk::Continue;
        const bool isSwitch = user.isBinary(Operator::Equal) && !user.source->isBinary(Operator::Equal);
        const sema::Type* resource = user.is(Op::Load) ? body.access(user).resource : nullptr;
        const bool indexesBuffer = user.is(Op::Load) &&
                                   (!resource || (!resource->is(sema::Family::Texture) &&
                                                  !resource->is(sema::Family::MultisampleTexture))) &&
                                   body.access(user).space != Space::Undeclared;
        if (isSwitch || indexesBuffer || user.is(Op::Handle))
            found = use.user;
        return found != 0 ? Walk::Stop : Walk::Prune;
    });
    return found;
}

void check(Context& context) {
    context.forEach(Op::Input, [&](const Instance& instance, Index index, const Instruction& instruction) {
        const Body& body = instance.body;
        const ir::Input& input = body.input(instruction);
        const sema::Variable& variable = *input.element.variable;
        if (instance.entry.stage != Stage::Pixel || !variable.type->isFloating() ||
            !instance.facts[index].variesWithin(Scope::Quad) || input.element.hasSemantic("SV_Position"))
            return;
        Index exact = 0;
        for (const analysis::Uses::Use use : instance.queries.uses().of(index)) {
            const Instruction& user = body[use.user];
            const bool truncates =
                user.is(Op::Convert) && sema::isInteger(user.kind) && variable.type->slots == 1;
            if (!truncates && !user.is(Builtin::Reinterpret))
                return;
            if (exact == 0)
                exact = truncates ? findSelection(instance, use.user) : use.user;
        }
        if (exact == 0 || !context.isFirstVisit(&variable))
            return;
        const bool hasOtherMode = input.element.modifiers.hasAny(
            {Modifier::Linear, Modifier::Centroid, Modifier::NoPerspective, Modifier::Sample});
        context
            .report(variable,
                    fmt::format(
                        "{} is interpolated, which can change its last bits, but is used as an exact integer",
                        analysis::describeInput(input)))
            .note(*body[exact].source, body[exact].is(Builtin::Reinterpret)
                                           ? "its bits are read here"
                                           : "it is truncated to make this choice, so 2.9999 picks 2")
            .suggestion("declare it `nointerpolation`",
                        {hasOtherMode || variable.type->slots != 1 || context.edit().sharesType(variable)
                             ? std::nullopt
                             : context.edit().insertBefore(variable.typeRange, "nointerpolation ")});
    });
}

} // namespace

extern const Rule rule = {
    .id = "nointerpolation-mismatch",
    .category = "bindings",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "an interpolated input that is used as an exact integer",
    .check = check,
};

} // namespace clippy::rules::nointerpolation_mismatch
