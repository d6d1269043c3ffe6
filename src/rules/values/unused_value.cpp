#include "analysis/flow/dead_writes.hpp"
#include "rules/common/mentions.hpp"
#include "rules/common/tree.hpp"
#include "rules/frame/context.hpp"
#include "sema/constants.hpp"

namespace clippy::rules::unused_value {
namespace {

constexpr std::array options = {Option{.name = "every-local", .fallback = 0, .isSwitch = true}};

/// The variable that the value is a corrected form of: normalised, limited, or moved to another range as by
/// `x * 2 - 1`. Null for any other value.
const sema::Variable* findOriginal(const Expr& value) {
    const Expr* part = &value.asWritten();
    bool isScaled = false;
    bool isShifted = false;
    bool isCorrected = false;
    while (part->is(Expr::Kind::Binary) || part->is(Expr::Kind::Intrinsic)) {
        if (part->isBinary(Operator::Multiply))
            isScaled = true;
        else if (part->isBinary(Operator::Add) || part->isBinary(Operator::Subtract))
            isShifted = true;
        else if (part->is(Builtin::Normalize) || part->is(Builtin::Saturate) || part->is(Builtin::Clamp) ||
                 part->is(Builtin::Min) || part->is(Builtin::Max))
            isCorrected = true;
        else
            return nullptr;
        const auto varies = [](const Expr* operand) { return !sema::isConstant(*operand); };
        if (std::ranges::count_if(part->operands, varies) != 1)
            return nullptr;
        part = &(*std::ranges::find_if(part->operands, varies))->asWritten();
    }
    if (part->is(Expr::Kind::Swizzle))
        part = part->operands[0];
    const bool isRemapped = isScaled && isShifted && value.type->isFloating();
    return (isRemapped || (isCorrected && !isShifted)) && part->is(Expr::Kind::Variable) &&
                   part->variable->storage <= sema::Storage::Parameter
               ? part->variable
               : nullptr;
}

/// A later read of the original, where the corrected value could stand.
const Expr* findStandIn(Mentions& mentions, const sema::Function& function,
                        const analysis::DeadWrite& write) {
    const sema::Variable* original = findOriginal(*write.value);
    if (!original || original == write.variable ||
        original->type->components != write.variable->type->components ||
        (write.assignment && write.assignment->op != Operator::None))
        return nullptr;
    // Correcting it a second time changes nothing, so either name will do.
    const Expr& value = write.value->asWritten();
    if (value.is(Expr::Kind::Intrinsic) && original->initializer &&
        original->initializer->asWritten().is(value.intrinsic->id))
        return nullptr;
    return Mentions::firstAfter(mentions.reads(function, *original), write.value->range.last);
}

void check(Context& context) {
    Mentions mentions;
    const bool wantsAll = context.option("every-local") != 0;
    for (const sema::Function* function : context.program().functions) {
        if (function->isStandIn || function->locals.empty())
            continue;
        for (const analysis::DeadWrite& write : analysis::findDeadWrites(*function)) {
            const sema::Variable& variable = *write.variable;
            if (variable.storage != sema::Storage::Local || variable.type->object ||
                variable.type->isUnknown() ||
                context.stream().isFromMacroBody(write.assignment ? write.assignment->token : variable.token))
                continue;

            const Expr* original = findStandIn(mentions, *function, write);
            if ((!original && !(wantsAll && !variable.isReferenced)) ||
                hasHiddenMention(context, *function, variable))
                continue;
            Report& report =
                context.report(write.assignment ? Anchor(*write.assignment) : Anchor(variable),
                               fmt::format("this value of `{}` is never read", variable.name.text()));
            if (original)
                report
                    .note(*original, fmt::format("`{}`, which it was made from, is read here",
                                                 original->variable->name.text()))
                    .help(
                        fmt::format("was `{}` meant there? If not, the value can go", variable.name.text()));
            else
                report.help("was it meant to be used in place of another name? If not, it can go");
        }
    }
}

} // namespace

extern const Rule rule = {
    .id = "unused-value",
    .category = "values",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "a value that is computed and dropped, while what it was made from is used",
    .check = check,
    .options = options,
};

} // namespace clippy::rules::unused_value
