#include "rules/common/races.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::groupshared_dead_store {
namespace {

/// Nothing if code that was not understood could read any of them.
std::optional<std::unordered_set<const sema::Variable*>> findReadVariables(Context& context) {
    std::unordered_set<const sema::Variable*> read;
    for (const Instance* instance : context.instances()) {
        if (!instance->all(Op::Opaque).empty())
            return std::nullopt;
        for (const Op op : {Op::Load, Op::Atomic})
            for (const Index index : instance->all(op))
                if (const ir::Access& access = accessAt(*instance, index);
                    access.space == Space::GroupShared &&
                    (op == Op::Load || !instance->queries.uses().of(index).empty()))
                    read.insert(access.root);
    }
    return read;
}

/// Code that this unit leaves out, by a define or because nothing calls it, may be what reads it.
bool isNamedInUnusedCode(Context& context, const Instance& root, const sema::Variable& variable) {
    context.countSteps(context.stream().tokens.size() / 4, variable);
    std::size_t written = 1;
    for (const sema::Function* function : root.entry.reached)
        for (const Expr* expr : function->expressions)
            for (std::size_t at = 0; at < expr->operands.size(); ++at)
                written += (expr->writesOperand(at) || (at == 0 && expr->is(Expr::Kind::Intrinsic) &&
                                                        expr->intrinsic->role() == Role::Atomic)) &&
                                   expr->operands[at]->rootVariable() == &variable
                               ? 1U
                               : 0U;
    const auto named = std::ranges::count(context.stream().tokens, variable.name, &Token::text);
    return static_cast<std::size_t>(named) > written || context.stream().inactiveCodeMentions(variable.name);
}

void check(Context& context) {
    const auto read = findReadVariables(context);
    if (!read)
        return;
    for (const Instance* instance : context.instances()) {
        if (instance->caller || !hasThreadGroups(instance->entry.stage))
            continue;
        for (const auto& [variable, store] : groupSharedVariables(*instance)) {
            if (!context.isFirstVisit(variable) || read->contains(variable) ||
                isNamedInUnusedCode(context, *instance, *variable))
                continue;
            context.report(*variable, fmt::format("`{}` is written but never read", variable->name.text()))
                .note(*store->source, "it is written here")
                .help("check whether a read names another variable by mistake; if none does, removing this "
                      "one frees groupshared memory");
        }
    }
}

} // namespace

extern const Rule rule = {
    .id = "groupshared-dead-store",
    .category = "workgroup",
    .group = Group::Perf,
    .fix = FixKind::None,
    .summary = "a groupshared variable that is written and never read",
    .check = check,
};

} // namespace clippy::rules::groupshared_dead_store
