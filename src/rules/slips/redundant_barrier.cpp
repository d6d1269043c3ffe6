#include "rules/common/tree.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::redundant_barrier {
namespace {

const Expr* syncOf(const sema::Stmt& stmt) {
    const Expr* call = stmt.kind == sema::Stmt::Kind::Expression ? stmt.value : nullptr;
    return call && (call->is(Builtin::GroupSync) || call->is(Builtin::DeviceSync) ||
                    call->is(Builtin::AllSync))
               ? call
               : nullptr;
}

bool mayShare(const Expr& expr) {
    if (expr.is(Expr::Kind::Variable))
        return expr.variable->storage >= sema::Storage::GroupShared ||
               expr.variable->has(Modifier::GroupShared) || expr.variable->isOutput();
    if (expr.is(Expr::Kind::Intrinsic))
        return expr.intrinsic->role() > Role::Fetch;
    if (expr.is(Expr::Kind::Index))
        return expr.operands[0]->type->object != nullptr;
    return expr.is(Expr::Kind::Call) || expr.is(Expr::Kind::Unresolved);
}

/// It goes by the tree, in which a branch that one permutation turns off still stands.
bool isPrivateWork(const sema::Stmt& stmt) {
    if (stmt.kind == sema::Stmt::Kind::Expression)
        return !hasPart(*stmt.value, mayShare);
    return stmt.kind == sema::Stmt::Kind::Declaration &&
           std::ranges::none_of(stmt.variables, [](const sema::Variable* local) {
               return local->initializer && hasPart(*local->initializer, mayShare);
           });
}

/// Whether every build has the two syncs and nothing more between them.
bool isFixedText(const Context& context, std::span<const sema::Stmt* const> run) {
    const TokenStream& stream = context.stream();
    for (std::size_t at = 1; at < run.size(); ++at)
        if (!context.edit().isPlainlyWritten({run[at - 1]->range.last, run[at]->range.first}))
            return false;
    return inactiveWithin(stream, {run.front()->range.first, run.back()->range.last}).empty();
}

void checkBlock(Context& context, sema::List<sema::Stmt> children) {
    for (std::size_t first = 0; first < children.size(); ++first) {
        const Expr* earlier = syncOf(*children[first]);
        std::size_t next = first + 1;
        while (earlier && next < children.size() && isPrivateWork(*children[next]))
            ++next;
        const Expr* sync = earlier && next < children.size() ? syncOf(*children[next]) : nullptr;
        if (sync && sync->intrinsic == earlier->intrinsic &&
            isFixedText(context, children.subspan(first, next - first + 1)))
            context
                .report(*sync, "nothing that threads share is touched between this sync and the one before")
                .note(*earlier, "the group already waits here")
                .suggestion("remove it", {context.edit().remove(children[next]->range)});
    }
}

void check(Context& context) {
    for (const sema::Function* function : context.program().functions)
        for (const sema::Stmt* stmt : function->statements)
            checkBlock(context, stmt->children);
}

} // namespace

extern const Rule rule = {
    .id = "redundant-barrier",
    .category = "slips",
    .group = Group::Perf,
    .fix = FixKind::Suggestion,
    .summary = "a group sync that follows another with no shared access between",
    .check = check,
};

} // namespace clippy::rules::redundant_barrier
