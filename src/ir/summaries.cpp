#include "ir/summaries.hpp"

#include <algorithm>
#include <tuple>

namespace clippy::ir {
namespace {

using sema::Expr;
using sema::Storage;
using Kind = Expr::Kind;

struct Target {
    Write write;
    /// The slots are exactly the expression's, and not all those that a run-time index might pick.
    bool isExact = true;
};

std::optional<Target> targetOf(const Expr& expr) {
    if (expr.is(Kind::This))
        return Target{{.count = expr.type->slots}};
    if (expr.is(Kind::Variable)) {
        const sema::Variable& variable = *expr.variable;
        const bool hasSlots = variable.storage == Storage::Local || variable.storage == Storage::Parameter ||
                              isTrackedStatic(variable);
        return hasSlots ? std::optional(Target{{.variable = &variable, .count = expr.type->slots}})
                        : std::nullopt;
    }
    const bool isPart = expr.is(Kind::Field) || expr.is(Kind::Swizzle) || expr.is(Kind::Index) ||
                        expr.is(Kind::Convert) || expr.is(Kind::Assign);
    if (!isPart || expr.operands[0]->type->is(sema::Type::Kind::Object))
        return std::nullopt;
    std::optional<Target> target = targetOf(*expr.operands[0]);
    if (!target || !target->isExact)
        return target;
    if (expr.is(Kind::Field))
        target->write = {.variable = target->write.variable,
                         .first = target->write.first + expr.variable->slot,
                         .count = expr.type->slots};
    else if (expr.is(Kind::Swizzle) && expr.type->is(sema::Type::Kind::Scalar))
        target->write = {
            .variable = target->write.variable, .first = target->write.first + expr.swizzle[0], .count = 1};
    else
        target->isExact = false;
    return target;
}

void addWrite(const Expr& target, std::uint32_t token, Summary& summary) {
    if (std::optional<Target> found = targetOf(target)) {
        found->write.token = token;
        summary.writes.push_back(found->write);
    }
}

} // namespace

bool isTrackedStatic(const sema::Variable& variable) {
    return variable.storage == Storage::Static && !variable.isConstant();
}

std::span<const Write> Summary::writesWithin(TokenRange range) const {
    const auto first = std::partition_point(writes.begin(), writes.end(),
                                            [&](const Write& write) { return write.token < range.first; });
    return {first, std::partition_point(first, writes.end(),
                                        [&](const Write& write) { return write.token <= range.last; })};
}

void Summaries::prepare(std::span<const sema::Function* const> functions) {
    for (const sema::Function* function : functions)
        if (Summary& summary = all_[function->index]; !summary.isKnown)
            summarize(*function, summary);
}

void Summaries::summarize(const sema::Function& function, Summary& summary) const {
    for (const Expr* expr : function.expressions) {
        switch (expr->kind) {
        case Kind::Variable:
            if (isTrackedStatic(*expr->variable))
                summary.statics.push_back(expr->variable);
            break;
        case Kind::Assign: addWrite(*expr->operands[0], expr->token, summary); break;
        case Kind::Call: addCall(*expr, summary); break;
        case Kind::Intrinsic:
        case Kind::Unresolved:
            for (std::size_t at = 0; at < expr->operands.size(); ++at)
                if (expr->is(Kind::Unresolved) || expr->writesOperand(at) ||
                    (at == 0 && expr->intrinsic->role() == sema::Role::Update))
                    addWrite(*expr->operands[at], expr->token, summary);
            break;
        default: break;
        }
    }
    std::stable_sort(summary.writes.begin(), summary.writes.end(),
                     [](const Write& a, const Write& b) { return a.token < b.token; });

    std::vector<Write>& outer = summary.outerWrites;
    for (const Write& write : summary.writes)
        if (!write.variable || write.variable->storage == Storage::Static || write.variable->isOutput())
            outer.push_back(write);
    const auto key = [](const Write& write) {
        return std::tuple(write.variable ? write.variable->token : 0, write.variable, write.first,
                          write.count);
    };
    std::sort(outer.begin(), outer.end(), [&](const Write& a, const Write& b) { return key(a) < key(b); });
    outer.erase(std::unique(outer.begin(), outer.end(),
                            [&](const Write& a, const Write& b) { return key(a) == key(b); }),
                outer.end());
    summary.isKnown = true;
}

void Summaries::addCall(const Expr& call, Summary& summary) const {
    const sema::Function& callee = *call.function;
    const Summary* known = callee.body && all_[callee.index].isKnown ? &all_[callee.index] : nullptr;
    for (std::size_t at = 0; at < call.operands.size(); ++at) {
        const bool isReceiver = call.hasReceiver && at == 0;
        if (!isReceiver && !call.writesOperand(at))
            continue;
        const sema::Variable* parameter =
            isReceiver ? nullptr : callee.parameters[at - (call.hasReceiver ? 1 : 0)];
        const std::optional<Target> target = targetOf(*call.operands[at]);
        if (!target)
            continue;
        const bool keepsOtherSlots =
            known && (isReceiver || (parameter->isInput() && parameter->type == call.operands[at]->type));
        if (!keepsOtherSlots) {
            addWrite(*call.operands[at], call.token, summary);
            continue;
        }
        for (const Write& write : known->outerWrites) {
            if (write.variable != parameter)
                continue;
            const Write& whole = target->write;
            summary.writes.push_back(target->isExact ? Write{.variable = whole.variable,
                                                             .first = whole.first + write.first,
                                                             .count = write.count,
                                                             .token = call.token}
                                                     : Write{.variable = whole.variable,
                                                             .first = whole.first,
                                                             .count = whole.count,
                                                             .token = call.token});
        }
    }
    if (!known)
        return;
    for (const Write& write : known->outerWrites)
        if (write.variable && write.variable->storage == Storage::Static)
            summary.writes.push_back({.variable = write.variable,
                                      .first = write.first,
                                      .count = write.count,
                                      .token = call.token});
}

} // namespace clippy::ir
