#include "analysis/flow/dead_writes.hpp"
#include "rules/common/mentions.hpp"
#include "rules/common/tree.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::write_to_in_parameter {
namespace {

/// The caller's first read of the variable after the call, unless it writes it first.
const Expr* findLaterRead(Mentions& mentions, const sema::Function& caller, const Expr& call,
                          const sema::Variable& variable) {
    const Expr* read = Mentions::firstAfter(mentions.reads(caller, variable), call.range.last);
    const sema::List<Expr> writes = mentions.writes(caller, variable);
    const auto next = std::ranges::lower_bound(writes, call.token, {}, &Expr::token);
    const bool takesResult = next != writes.begin() && encloses((*(next - 1))->range, call.range);
    return !read || takesResult || (next != writes.end() && (*next)->range.last < read->token) ? nullptr
                                                                                               : read;
}

bool hasNoValueAt(Mentions& mentions, const sema::Function& caller, const Expr& call,
                  const sema::Variable& variable) {
    const sema::List<Expr> writes = mentions.writes(caller, variable);
    return (variable.storage == sema::Storage::Local ? !variable.initializer : !variable.isInput()) &&
           (writes.empty() || writes.front()->token > call.range.last);
}

/// Whether nothing comes of the write. A function that has another result may use its copy as scratch.
bool isDropped(Mentions& mentions, const sema::Function& function, const sema::Variable& parameter,
               const Expr& write) {
    const bool hasOtherResult = !function.result.type->is(sema::Type::Kind::Void) ||
                                std::ranges::any_of(function.parameters, &sema::Variable::isOutput);
    return mentions.reads(function, parameter).empty() ||
           (!hasOtherResult && std::ranges::count(analysis::findDeadWrites(function), &write,
                                                  &analysis::DeadWrite::assignment) != 0);
}

void reportParameter(Context& context, const sema::Function& function, const sema::Variable& parameter,
                     const Expr& write, const Expr& read, const std::string& direction) {
    const std::uint32_t before = parameter.typeRange.first - 1;
    context
        .report(parameter, fmt::format("`{}` is a copy, so what `{}` writes to it never reaches the caller",
                                       parameter.name.text(), function.name.text()))
        .note(write, "it is written here")
        .note(read, fmt::format("the caller then reads `{}`, which is unchanged", read.variable->name.text()))
        .suggestion(fmt::format("make it `{}`", direction),
                    {context.stream().tokens[before].text == "in"
                         ? context.edit().replace({before, before}, direction)
                         : context.edit().insertBefore(parameter.typeRange, direction + " ")});
}

struct FirstWrite {
    const Expr* assignment = nullptr;
    bool isDropped = false;
};

std::unordered_map<const sema::Variable*, FirstWrite> findWrittenCopies(Context& context,
                                                                        Mentions& mentions) {
    std::unordered_map<const sema::Variable*, FirstWrite> written;
    context.forEachExpression(Expr::Kind::Assign, [&](const sema::Function& function, const Expr& write) {
        const sema::Variable* target = write.operands[0]->rootVariable();
        if (!target || target->storage != sema::Storage::Parameter || target->isOutput() ||
            function.isStandIn || target->modifiers.hasAny({Modifier::GroupShared, Modifier::Payload}) ||
            target->type->isUnknown() || written.contains(target) ||
            hasPart(*write.operands[0], [](const Expr& part) { return part.type->object != nullptr; }))
            return;
        written[target] = {&write, isDropped(mentions, function, *target, write)};
    });
    return written;
}

void check(Context& context) {
    Mentions mentions;
    auto written = findWrittenCopies(context, mentions);
    context.forEachExpression(Expr::Kind::Call, [&](const sema::Function& caller, const Expr& call) {
        const sema::Function& function = *call.function;
        for (std::size_t at = 0; at < std::min(call.arguments().size(), function.parameters.size()); ++at) {
            const Expr& argument = *call.arguments()[at];
            const auto copy =
                argument.is(Expr::Kind::Variable) ? written.find(function.parameters[at]) : written.end();
            if (copy == written.end() || argument.variable->storage > sema::Storage::Parameter ||
                argument.variable->has(Modifier::Const))
                continue;
            const sema::Variable& passed = *argument.variable;
            const bool isBlank = hasNoValueAt(mentions, caller, call, passed);
            const Expr* read =
                isBlank || copy->second.isDropped ? findLaterRead(mentions, caller, call, passed) : nullptr;
            if (!read || hasHiddenMention(context, function, *copy->first) ||
                hasHiddenMention(context, caller, passed))
                continue;
            reportParameter(context, function, *copy->first, *copy->second.assignment, *read,
                            isBlank ? "out" : "inout");
            written.erase(copy);
        }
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
