#include "analysis/flow/dead_writes.hpp"

#include "support/scoped.hpp"

#include <algorithm>
#include <bitset>

namespace clippy::analysis {
namespace {

/// Walks a body backwards with the set of slots that something later reads.
class Liveness {
public:
    static constexpr std::size_t mostSlots = 2048;
    using Slots = std::bitset<mostSlots>;

    std::vector<DeadWrite> run(const sema::Function& function) {
        visit(function.body);
        return std::move(dead_);
    }

private:
    using Expr = sema::Expr;
    using Kind = sema::Expr::Kind;
    using StmtKind = sema::Stmt::Kind;

    /// The slots that an expression names.
    struct Part {
        const sema::Variable* variable = nullptr;
        std::uint32_t first = 0;
        std::uint32_t count = 0;
        const Expr* swizzle = nullptr;
        /// Otherwise it names only some of them.
        bool isExact = true;

        std::uint32_t slot(std::uint32_t at) const { return first + (swizzle ? swizzle->swizzle[at] : at); }
    };

    static bool isTracked(const sema::Variable& variable) {
        return variable.storage <= sema::Storage::Parameter && !variable.isOutput() &&
               !variable.isConstant() && variable.slot + variable.type->slots <= mostSlots;
    }

    static Part partOf(const Expr& expr) {
        if (expr.is(Kind::Variable))
            return isTracked(*expr.variable) ? Part{expr.variable, expr.variable->slot, expr.type->slots}
                                             : Part{};
        if (!expr.is(Kind::Field) && !expr.is(Kind::Swizzle) && !expr.is(Kind::Index))
            return {};
        const sema::Type& whole = *expr.operands[0]->type;
        Part part = whole.object ? Part{} : partOf(*expr.operands[0]);
        if (!part.isExact || part.swizzle || whole.isUnknown() || expr.is(Kind::Index)) {
            part.isExact = false;
            return part;
        }
        part.count = expr.type->slots;
        if (expr.is(Kind::Field))
            part.first += expr.variable->slot;
        else
            part.swizzle = &expr;
        return part;
    }

    void mark(const Part& part, bool isLive) {
        for (std::uint32_t at = 0; at < part.count; ++at)
            live_[part.slot(at)] = isLive;
    }

    void write(const Part& part, const Expr* value, const Expr* assignment) {
        bool isRead = false;
        for (std::uint32_t at = 0; at < part.count; ++at)
            isRead = isRead || live_[part.slot(at)];
        if (!isRead && value && !onlyReads_)
            dead_.push_back({part.variable, value, assignment});
        if (part.isExact && !onlyReads_)
            mark(part, false);
    }

    void readIndices(const Expr& place) {
        for (const Expr* step = &place; !step->is(Kind::Variable); step = step->operands[0])
            for (const Expr* index : step->operands.subspan(1))
                read(*index);
    }

    void read(const Expr& expr) {
        if (const Part part = partOf(expr); part.variable) {
            mark(part, true);
            return readIndices(expr);
        }
        for (const Expr* operand : expr.operands)
            read(*operand);
    }

    /// Only an assignment that is a whole statement counts as a write.
    void evaluate(const Expr& expr) {
        const Part target = expr.is(Kind::Assign) ? partOf(*expr.operands[0]) : Part{};
        if (!target.variable)
            return read(expr);
        write(target, expr.operands[1], &expr);
        if (expr.op != sema::Operator::None)
            mark(target, true);
        readIndices(*expr.operands[0]);
        read(*expr.operands[1]);
    }

    void visitIf(const sema::Stmt& stmt) {
        const Slots after = live_;
        Slots before;
        const sema::Stmt* rest = &stmt;
        for (; rest && rest->kind == StmtKind::If; rest = rest->otherwise) {
            live_ = after;
            visit(rest->body);
            read(*rest->value);
            visit(rest->setup);
            before |= live_;
        }
        live_ = after;
        visit(rest);
        live_ |= before;
    }

    /// All that a loop reads is taken to be wanted by the next iteration.
    void visitLoop(const sema::Stmt& stmt) {
        const auto visitParts = [&] {
            if (stmt.value)
                read(*stmt.value);
            if (stmt.step)
                read(*stmt.step);
            visit(stmt.body);
        };
        if (onlyReads_) {
            visitParts();
        } else {
            {
                const ScopedValue reading(onlyReads_, true);
                visitParts();
            }
            const Slots round = live_;
            const ScopedValue jumps(afterJump_, afterJump_ | round);
            visitParts();
            live_ |= round;
        }
        visit(stmt.setup);
    }

    void visitSwitch(const sema::Stmt& stmt) {
        const ScopedValue jumps(afterJump_, afterJump_ | live_);
        const ScopedValue labels(atLabels_, live_);
        visit(stmt.body);
        live_ |= atLabels_;
        read(*stmt.value);
        visit(stmt.setup);
    }

    void visitDeclaration(const sema::Stmt& stmt) {
        for (auto each = stmt.variables.rbegin(); each != stmt.variables.rend(); ++each) {
            const sema::Variable& variable = **each;
            if (isTracked(variable)) {
                const Part whole{&variable, variable.slot, variable.type->slots};
                write(whole, variable.initializer, nullptr);
                mark(whole, false);
            }
            if (variable.initializer)
                read(*variable.initializer);
        }
    }

    void visit(const sema::Stmt* stmt) {
        if (!stmt)
            return;
        switch (stmt->kind) {
        case StmtKind::Block:
            for (auto child = stmt->children.rbegin(); child != stmt->children.rend(); ++child)
                visit(*child);
            break;
        case StmtKind::Expression: evaluate(*stmt->value); break;
        case StmtKind::Declaration: visitDeclaration(*stmt); break;
        case StmtKind::If: visitIf(*stmt); break;
        case StmtKind::For:
        case StmtKind::While:
        case StmtKind::DoWhile: visitLoop(*stmt); break;
        case StmtKind::Switch: visitSwitch(*stmt); break;
        case StmtKind::Case: atLabels_ |= live_; break;
        case StmtKind::Break:
        case StmtKind::Continue: live_ |= afterJump_; break;
        // What follows a return stays wanted: a return that cuts a function short is often put there on
        // trial.
        case StmtKind::Return:
            if (stmt->value)
                read(*stmt->value);
            break;
        case StmtKind::Discard: break;
        }
    }

    Slots live_;
    Slots afterJump_;
    Slots atLabels_;
    bool onlyReads_ = false;
    std::vector<DeadWrite> dead_;
};

} // namespace

std::vector<DeadWrite> findDeadWrites(const sema::Function& function) {
    return Liveness().run(function);
}

} // namespace clippy::analysis
