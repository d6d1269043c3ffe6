#pragma once

#include "ir/body.hpp"
#include "support/budget.hpp"
#include "support/limits.hpp"

#include <stdexcept>

namespace clippy::ir {

/// The shader is too large to lower or analyse.
struct TooComplex : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Appends instructions to a body, folding what is constant, and keeps variables in SSA form.
///
/// A variable is a run of slots. Each open construct logs the slots that change inside it, so a join costs
/// as much as what changed, however many variables there are.
class Builder {
public:
    explicit Builder(Body& body);

    Body& body() { return body_; }
    /// False after a jump, until its construct or arm ends.
    bool isReachable() const { return reachable_; }
    void resume() { reachable_ = true; }
    std::uint32_t site = 0;

    /// `link` is what the operation names: a table's entry, a position, an element or a length.
    Index emit(Op op, ScalarKind kind, const Expr* source, Values operands, std::uint32_t link = 0);
    Value make(Op op, ScalarKind kind, const Expr* source, std::initializer_list<Value> operands,
               std::uint32_t link = 0) {
        return Value(emit(op, kind, source, {operands.begin(), operands.size()}, link));
    }
    Value constant(Scalar value);
    Value unary(Operator op, ScalarKind kind, Value operand, const Expr* source);
    /// `kind` is that of the operands.
    Value binary(Operator op, ScalarKind kind, Value left, Value right, const Expr* source);
    Value convert(Value value, ScalarKind from, ScalarKind to, const Expr* source);
    Value select(ScalarKind kind, Value condition, Value yes, Value no, const Expr* source);
    Value math(Builtin id, ScalarKind kind, Values operands, const Expr* source);

    /// Slots are a stack. New ones are undefined.
    std::uint32_t allocate(std::uint32_t count);
    std::uint32_t slotCount() const { return static_cast<std::uint32_t>(slots_.size()); }
    void release(std::uint32_t first) { slots_.resize(first); }
    /// Starts the life of slots in the current construct, so that they are not joined after it.
    void declare(std::uint32_t first, std::uint32_t count);
    /// Likewise, but they keep their values.
    void confine(std::uint32_t first, std::uint32_t count);
    Value read(std::uint32_t slot) const { return slots_[slot].value; }
    void write(std::uint32_t slot, Value value) {
        Slot& current = slots_[slot];
        if (current.value != value && current.depth < depth_ && current.loggedIn != innermost().start) {
            log_.push_back({slot, current});
            current.loggedIn = innermost().start;
        }
        current.value = value;
    }

    /// Names an open construct.
    using Label = std::uint32_t;
    void beginIf(Value condition, const Expr* source, BranchHint hint = BranchHint::None);
    void beginElse();
    void endIf();
    Label beginBlock();
    void endBlock();
    /// `carried` must hold every slot from outside that the loop may write.
    Label beginLoop(const sema::Stmt& statement, std::span<const std::uint32_t> carried);
    void endLoop();
    void jump(Label target, const sema::Stmt* statement);

    /// Records that what follows matters only if `condition` is `holds`. Returns the guard to restore.
    std::uint32_t assume(Value condition, bool holds, Index branch = 0);
    void restoreGuard(std::uint32_t guard) { guard_ = guard; }

private:
    struct Slot {
        Value value;
        /// The start of the innermost construct that has logged it.
        Index loggedIn = 0;
        /// How many constructs were open when it was declared.
        std::uint32_t depth = 0;
    };
    struct Logged {
        std::uint32_t slot = 0;
        Slot before;
    };
    struct Change {
        std::uint32_t slot = 0;
        std::uint32_t edge = 0;
        Value value;
    };
    struct Edge {
        Index from = 0;
        /// The start of the outermost loop that it leaves, or 0.
        Index leavesLoop = 0;
    };
    struct Construct {
        Index start = 0;
        std::size_t firstLogged = 0;
        std::vector<Edge> edges;
        std::vector<Change> changes;
        /// The slots that a loop carries.
        std::vector<std::uint32_t> carried;
    };

    Label open(Op op, const Expr* source, Values operands);
    Construct& innermost() { return constructs_[depth_ - 1]; }
    Index emitBoundary(Op op);
    void addEdge(Label target, Index from);
    void undoChanges();
    void close(Index end);
    void join(Construct& construct, std::span<const Change> changes, std::uint32_t firstEdge);
    std::uint32_t commonGuard(std::uint32_t a, std::uint32_t b) const;

    Body& body_;
    std::vector<Slot> slots_;
    std::vector<Logged> log_;
    /// The first `depth_` are open; the rest keep their memory for reuse.
    std::vector<Construct> constructs_;
    std::uint32_t depth_ = 0;
    std::uint32_t guard_ = 0;
    bool reachable_ = true;
    std::array<Value, 256> recentConstants_{};
    std::vector<Value> incoming_;
    Budget work_{limits::analysisSteps};
};

} // namespace clippy::ir
