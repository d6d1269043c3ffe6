#include "rules/common/mentions.hpp"

#include <algorithm>
#include <unordered_set>

namespace clippy::rules {

using sema::Expr;

const Expr* Mentions::firstAfter(sema::List<Expr> mentions, std::uint32_t token) {
    const auto found = std::ranges::upper_bound(mentions, token, {}, &Expr::token);
    return found == mentions.end() ? nullptr : *found;
}

const Mentions::Places& Mentions::of(const sema::Function& function, const sema::Variable& variable) {
    const auto [known, isNew] = functions_.try_emplace(&function);
    ByVariable& places = known->second;
    if (!isNew)
        return places[&variable];
    std::unordered_set<std::uint32_t> targets;
    for (const Expr* expr : function.expressions) {
        if (expr->is(Expr::Kind::Assign) && expr->op == sema::Operator::None)
            targets.insert(expr->operands[0]->range.first);
        for (std::size_t at = 0; at < expr->operands.size(); ++at)
            if (expr->writesOperand(at) || expr->is(Expr::Kind::Unresolved) ||
                (at == 0 && expr->is(Expr::Kind::Call) && expr->hasReceiver))
                places[expr->operands[at]->rootVariable()].writes.push_back(expr);
    }
    for (const Expr* expr : function.expressions)
        if (expr->is(Expr::Kind::Variable) && !targets.contains(expr->token))
            places[expr->variable].reads.push_back(expr);
    for (auto& [named, own] : places)
        for (std::vector<const Expr*>* list : {&own.reads, &own.writes})
            std::ranges::sort(*list, {}, &Expr::token);
    return places[&variable];
}

} // namespace clippy::rules
