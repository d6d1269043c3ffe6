#include "analysis/flow/dead_writes.hpp"
#include "rules/common/tree.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::write_to_in_parameter {
namespace {

/// The caller's first read of the variable after the call, unless it writes it first.
const Expr* findLaterRead(const sema::Function& caller, const Expr& call, const sema::Variable& variable) {
    const std::vector<const Expr*> reads = readsOf(caller, variable);
    const auto read =
        std::ranges::find_if(reads, [&](const Expr* each) { return each->token > call.range.last; });
    const bool isRewritten = std::ranges::any_of(writesTo(caller, variable), [&](const Expr* write) {
        return write->range.last >= call.range.last &&
               (read == reads.end() || write->range.last < (*read)->token ||
                encloses(write->range, call.range));
    });
    return read == reads.end() || isRewritten ? nullptr : *read;
}

bool hasNoValueAt(const sema::Function& caller, const Expr& call, const sema::Variable& variable) {
    return (variable.storage == sema::Storage::Local ? !variable.initializer : !variable.isInput()) &&
           std::ranges::none_of(writesTo(caller, variable),
                                [&](const Expr* write) { return write->range.first < call.range.first; });
}

void checkParameter(Context& context, const sema::Function& function, std::size_t position, const Expr& write,
                    bool isDropped) {
    const sema::Variable& parameter = *function.parameters[position];
    bool isReported = false;
    context.forEachExpression(Expr::Kind::Call, [&](const sema::Function& caller, const Expr& call) {
        if (isReported || call.function != &function || position >= call.arguments().size())
            return;
        const Expr& argument = *call.arguments()[position];
        const sema::Variable* passed = argument.is(Expr::Kind::Variable) ? argument.variable : nullptr;
        if (!passed || passed->storage > sema::Storage::Parameter || passed->has(Modifier::Const))
            return;
        context.countSteps(caller.expressions.size(), call);
        const bool isBlank = hasNoValueAt(caller, call, *passed);
        const Expr* read = isBlank || isDropped ? findLaterRead(caller, call, *passed) : nullptr;
        if (!read || hasHiddenMention(context.stream(), function, parameter) ||
            hasHiddenMention(context.stream(), caller, *passed))
            return;
        isReported = true;
        const std::string direction = isBlank ? "out" : "inout";
        const std::uint32_t before = parameter.typeRange.first - 1;
        context
            .report(parameter,
                    fmt::format("`{}` is a copy, so what `{}` writes to it never reaches the caller",
                                parameter.name.text(), function.name.text()))
            .note(write, "it is written here")
            .note(*read, fmt::format("the caller then reads `{}`, which is unchanged", passed->name.text()))
            .suggestion(fmt::format("make it `{}`", direction),
                        {context.stream().tokens[before].text == "in"
                             ? context.edit().replace({before, before}, direction)
                             : context.edit().insertBefore(parameter.typeRange, direction + " ")});
    });
}

void check(Context& context) {
    context.forEachExpression(Expr::Kind::Assign, [&](const sema::Function& function, const Expr& write) {
        const sema::Variable* target = write.operands[0]->rootVariable();
        if (!target || target->storage != sema::Storage::Parameter || target->isOutput() ||
            function.isStandIn || target->modifiers.hasAny({Modifier::GroupShared, Modifier::Payload}) ||
            target->type->isUnknown() ||
            hasPart(*write.operands[0], [](const Expr& part) { return part.type->object != nullptr; }) ||
            !context.isFirstVisit(target))
            return;
        // A function that has another result may use its copy as scratch.
        const bool hasOtherResult = !function.result.type->is(sema::Type::Kind::Void) ||
                                    std::ranges::any_of(function.parameters, &sema::Variable::isOutput);
        const bool isDropped =
            readsOf(function, *target).empty() ||
            (!hasOtherResult && std::ranges::count(analysis::findDeadWrites(function), &write,
                                                   &analysis::DeadWrite::assignment) != 0);
        const auto position = std::ranges::find(function.parameters, target) - function.parameters.begin();
        if (position < std::ssize(function.parameters))
            checkParameter(context, function, static_cast<std::size_t>(position), write, isDropped);
    });
}

} // namespace

extern const Rule rule = {
    .id = "write-to-in-parameter",
    .category = "values",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "a result that is written to a parameter which is not `out`",
    .check = check,
};

} // namespace clippy::rules::write_to_in_parameter
