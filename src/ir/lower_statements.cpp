#include "ir/lowerer.hpp"
#include "sema/constants.hpp"
#include "support/scoped.hpp"

#include <algorithm>

namespace clippy::ir {
namespace {

using StmtKind = sema::Stmt::Kind;

BranchHint hintOf(const sema::Stmt& stmt, BranchHint inherited) {
    if (stmt.attributes.empty())
        return inherited;
    if (sema::findAttribute(stmt.attributes, "branch"))
        return BranchHint::Branch;
    return sema::findAttribute(stmt.attributes, "flatten") ? BranchHint::Flatten : inherited;
}

} // namespace

void Lowerer::lowerStatement(const sema::Stmt* stmt) {
    if (!stmt || !build_.isReachable())
        return;
    const ScopedValue deeper(depth_, depth_ + 1);
    switch (stmt->kind) {
    case StmtKind::Block:
        for (const sema::Stmt* child : stmt->children)
            lowerStatement(child);
        break;
    case StmtKind::Expression: evaluate(*stmt->value); break;
    case StmtKind::Declaration: lowerDeclaration(*stmt); break;
    case StmtKind::If: lowerIf(*stmt); break;
    case StmtKind::For:
    case StmtKind::While:
    case StmtKind::DoWhile: lowerLoop(*stmt); break;
    case StmtKind::Switch: lowerSwitch(*stmt); break;
    case StmtKind::Break:
    case StmtKind::Continue:
        if (const auto target = stmt->kind == StmtKind::Break ? frame_->breakTarget : frame_->continueTarget)
            build_.jump(*target, stmt);
        break;
    case StmtKind::Return: lowerReturn(*stmt); break;
    case StmtKind::Discard:
        build_.emit(Op::Discard, ScalarKind::Bool, nullptr, {});
        body_.instructions.back().statement = stmt;
        break;
    case StmtKind::Case: break;
    }
}

void Lowerer::evaluate(const Expr& expr) {
    const std::size_t base = stack_.size();
    if (expr.is(Expr::Kind::Unresolved))
        pushUnresolved(expr, true);
    else
        push(expr);
    stack_.resize(base);
}

void Lowerer::lowerDeclaration(const sema::Stmt& stmt) {
    for (const sema::Variable* variable : stmt.variables) {
        if (variable->isConstant())
            continue;
        const std::uint32_t first = frame_->firstSlot + variable->slot;
        build_.declare(first, variable->type->slots);
        if (!variable->initializer) {
            nameBlanks(*variable, first);
            continue;
        }
        const std::size_t base = stack_.size();
        push(*variable->initializer);
        convertTop(base, *variable->initializer->type, *variable->type, variable->initializer);
        for (std::uint32_t slot = 0; slot < variable->type->slots; ++slot)
            build_.write(first + slot, stack_[base + slot]);
        stack_.resize(base);
    }
}

void Lowerer::lowerIf(const sema::Stmt& stmt) {
    int open = 0;
    BranchHint hint = BranchHint::None;
    const sema::Stmt* rest = &stmt;
    while (rest && rest->kind == StmtKind::If) {
        hint = hintOf(*rest, hint);
        lowerStatement(rest->setup);
        const Value condition = scalarOf(*rest->value);
        if (const std::optional<Scalar> known = body_.constant(condition)) {
            if (known->isTrue())
                lowerStatement(rest->body);
            rest = known->isTrue() ? nullptr : rest->otherwise;
            continue;
        }
        build_.beginIf(condition, rest->value, hint);
        lowerStatement(rest->body);
        build_.beginElse();
        ++open;
        rest = rest->otherwise;
    }
    lowerStatement(rest);
    for (; open > 0; --open)
        build_.endIf();
}

std::vector<std::uint32_t> Lowerer::carriedSlots(const sema::Stmt& loop) const {
    const TokenRange repeated{loop.kind == StmtKind::For ? loop.setup->range.last + 1 : loop.range.first,
                              loop.range.last};
    std::vector<std::uint32_t> slots;
    for (const Write& write : plan_.summaries[*frame_->function].writesWithin(repeated)) {
        const bool isInside = write.variable && write.variable->storage == sema::Storage::Local &&
                              write.variable->token >= repeated.first;
        const std::optional<std::uint32_t> first = isInside ? std::nullopt : slotOf(write.variable);
        for (std::uint32_t slot = 0; first && slot < write.count; ++slot)
            slots.push_back(*first + write.first + slot);
    }
    std::sort(slots.begin(), slots.end());
    slots.erase(std::unique(slots.begin(), slots.end()), slots.end());
    return slots;
}

void Lowerer::leaveLoopUnless(const Expr* condition, Builder::Label loop) {
    if (!condition || !build_.isReachable())
        return;
    const Value value = scalarOf(*condition);
    const std::optional<Scalar> known = body_.constant(value);
    if (known && known->isTrue())
        return;
    if (!known) {
        build_.beginIf(value, condition);
        build_.beginElse();
    }
    build_.jump(loop, nullptr);
    if (!known)
        build_.endIf();
}

void Lowerer::lowerLoop(const sema::Stmt& stmt) {
    if (stmt.kind == StmtKind::DoWhile && sema::foldInteger(*stmt.value) == 0) {
        // `do { ... } while (false)` is how a macro makes one statement, and no loop.
        const Builder::Label block = build_.beginBlock();
        const ScopedValue breakTarget(frame_->breakTarget, block);
        const ScopedValue continueTarget(frame_->continueTarget, block);
        lowerStatement(stmt.body);
        return build_.endBlock();
    }
    if (stmt.kind == StmtKind::For)
        lowerStatement(stmt.setup);
    const Builder::Label loop = build_.beginLoop(stmt, carriedSlots(stmt));
    if (stmt.kind != StmtKind::For)
        lowerStatement(stmt.setup);
    if (stmt.kind != StmtKind::DoWhile)
        leaveLoopUnless(stmt.value, loop);
    if (build_.isReachable()) {
        const ScopedValue breakTarget(frame_->breakTarget, loop);
        const ScopedValue continueTarget(frame_->continueTarget, build_.beginBlock());
        lowerStatement(stmt.body);
        build_.endBlock();
    }
    if (stmt.step && build_.isReachable())
        evaluate(*stmt.step);
    if (stmt.kind == StmtKind::DoWhile)
        leaveLoopUnless(stmt.value, loop);
    build_.endLoop();
}

/// Each run of labels becomes an `If`, entered by its own labels or by falling out of the one before.
void Lowerer::lowerSwitch(const sema::Stmt& stmt) {
    lowerStatement(stmt.setup);
    const Value selector = scalarOf(*stmt.value);
    const ScalarKind kind = sema::commonKind(stmt.value->type->scalar, ScalarKind::Int);
    const sema::List<sema::Stmt> children = stmt.body->children;
    const Value no = build_.constant(Scalar::ofBool(false));
    const auto either = [&](Value a, Value b) {
        return build_.binary(Operator::Or, ScalarKind::Bool, a, b, stmt.value);
    };

    std::vector<Value> matches(children.size(), no);
    Value anyMatch = no;
    bool hasDefault = false;
    const Value widened = build_.convert(selector, stmt.value->type->scalar, kind, stmt.value);
    for (std::size_t at = 0; at < children.size(); ++at) {
        if (children[at]->kind != StmtKind::Case)
            continue;
        hasDefault = hasDefault || !children[at]->value;
        if (!children[at]->value)
            continue;
        const Value label = build_.convert(scalarOf(*children[at]->value), children[at]->value->type->scalar,
                                           kind, stmt.value);
        matches[at] = build_.binary(Operator::Equal, kind, widened, label, stmt.value);
        anyMatch = either(anyMatch, matches[at]);
    }

    const ScopedValue breakTarget(frame_->breakTarget, build_.beginBlock());
    Value entered = no;
    for (std::size_t at = 0; at < children.size() && build_.isReachable();) {
        for (; at < children.size() && children[at]->kind == StmtKind::Case; ++at)
            entered = either(entered, children[at]->value ? matches[at]
                                                          : build_.unary(Operator::Not, ScalarKind::Bool,
                                                                         anyMatch, stmt.value));
        const std::size_t first = at;
        while (at < children.size() && children[at]->kind != StmtKind::Case)
            ++at;
        const std::optional<Scalar> known = body_.constant(entered);
        if (known && !known->isTrue())
            continue;
        // With a default, whoever is left at the last section belongs in it.
        const bool needsTest = !known && !(hasDefault && at == children.size());
        if (needsTest)
            build_.beginIf(entered, stmt.value, hintOf(stmt, BranchHint::None));
        for (const sema::Stmt* child : children.subspan(first, at - first))
            lowerStatement(child);
        if (!build_.isReachable())
            entered = no;
        if (needsTest)
            build_.endIf();
    }
    build_.endBlock();
}

void Lowerer::lowerReturn(const sema::Stmt& stmt) {
    if (stmt.value) {
        const Type& type = *frame_->function->result.type;
        const std::size_t base = stack_.size();
        push(*stmt.value);
        convertTop(base, *stmt.value->type, type, stmt.value);
        for (std::uint32_t slot = 0; slot < type.slots; ++slot)
            build_.write(frame_->resultSlot + slot, stack_[base + slot]);
        stack_.resize(base);
    }
    build_.jump(frame_->exit, &stmt);
}

} // namespace clippy::ir
