#include "ir/builder.hpp"

#include "support/limits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace clippy::ir {
namespace {

[[noreturn]] void throwTooLarge() {
    throw TooComplex(fmt::format("it has more than {} operations", limits::instructions));
}

/// The result where one operand decides it, as in `x && false` or `x + 0`.
std::optional<Value> absorb(Operator op, Scalar known, Value constant, Value other, bool constantIsRight) {
    const bool isInteger = !sema::isFloat(known.kind());
    const bool zero = !known.isTrue();
    switch (op) {
    case Operator::And: return zero ? constant : other;
    case Operator::Or: return zero ? other : constant;
    case Operator::BitAnd:
        return zero ? std::optional(constant) : std::nullopt;
        // A float zero may be a placeholder for the host's value, and what it scales still shows what was
        // meant.
    case Operator::Multiply:
        return zero && isInteger   ? std::optional(constant)
               : known.real() == 1 ? std::optional(other)
                                   : std::nullopt;
    case Operator::Add:
    case Operator::BitOr:
    case Operator::BitXor: return zero ? std::optional(other) : std::nullopt;
    case Operator::Subtract:
    case Operator::ShiftLeft:
    case Operator::ShiftRight: return zero && constantIsRight ? std::optional(other) : std::nullopt;
    case Operator::Divide:
        return isInteger && constantIsRight && known.integer() == 1 ? std::optional(other) : std::nullopt;
    default: return std::nullopt;
    }
}

} // namespace

Builder::Builder(Body& body) : body_(body) {
    body.instructions.emplace_back();
    body.guards.emplace_back();
}

Index Builder::emit(Op op, ScalarKind kind, const Expr* source, Values operands, std::uint32_t link) {
    const Index index = body_.size();
    if (index >= limits::instructions || body_.operandPool.size() >= 8 * limits::instructions)
        throwTooLarge();
    Instruction& instruction = body_.instructions.emplace_back();
    instruction.op = op;
    instruction.kind = kind;
    instruction.firstOperand = static_cast<std::uint32_t>(body_.operandPool.size());
    instruction.operandCount = static_cast<std::uint32_t>(operands.size());
    instruction.link_ = link;
    instruction.site = site;
    instruction.guard = guard_;
    instruction.region = depth_ == 0 ? 0 : innermost().start;
    instruction.source = source;
    for (const Value operand : operands)
        body_.operandPool.push_back(operand);
    return index;
}

Value Builder::constant(Scalar value) {
    const std::uint64_t hash =
        (std::bit_cast<std::uint64_t>(value.real()) + static_cast<unsigned>(value.kind())) *
        0x9E3779B97F4A7C15ULL;
    Value& recent = recentConstants_[hash >> 56U];
    if (body_.constant(recent) != value) {
        recent =
            make(Op::Constant, value.kind(), nullptr, {}, static_cast<std::uint32_t>(body_.constants.size()));
        body_.constants.push_back(value);
    }
    return recent;
}

Value Builder::unary(Operator op, ScalarKind kind, Value operand, const Expr* source) {
    if (const std::optional<Scalar> known = body_.constant(operand))
        return constant(sema::apply(op, *known));
    const Value result = make(Op::Unary, kind, source, {operand});
    body_.instructions.back().operation = op;
    body_.instructions.back().detail_ = static_cast<std::uint32_t>(kind);
    return result;
}

Value Builder::binary(Operator op, ScalarKind kind, Value left, Value right, const Expr* source) {
    const std::optional<Scalar> a = body_.constant(left);
    const std::optional<Scalar> b = body_.constant(right);
    if (a && b) {
        if (const std::optional<Scalar> folded = sema::apply(op, a->to(kind), b->to(kind)))
            return constant(*folded);
    } else if (const std::optional<Value> decided = a   ? absorb(op, *a, left, right, false)
                                                    : b ? absorb(op, *b, right, left, true)
                                                        : std::nullopt) {
        return *decided;
    }
    const Value result =
        make(Op::Binary, op >= Operator::Less ? ScalarKind::Bool : kind, source, {left, right});
    body_.instructions.back().operation = op;
    body_.instructions.back().detail_ = static_cast<std::uint32_t>(kind);
    return result;
}

Value Builder::convert(Value value, ScalarKind from, ScalarKind to, const Expr* source) {
    if (from == to || !value.isDefined())
        return value;
    if (const std::optional<Scalar> known = body_.constant(value))
        return constant(known->to(to));
    const Value result = make(Op::Convert, to, source, {value});
    body_.instructions.back().detail_ = static_cast<std::uint32_t>(from);
    return result;
}

Value Builder::select(ScalarKind kind, Value condition, Value yes, Value no, const Expr* source) {
    if (const std::optional<Scalar> known = body_.constant(condition))
        return known->isTrue() ? yes : no;
    return yes == no ? yes : make(Op::Select, kind, source, {condition, yes, no});
}

Value Builder::math(Builtin id, ScalarKind kind, Values operands, const Expr* source) {
    std::array<Scalar, 3> known;
    std::size_t count = 0;
    for (; count < operands.size() && body_[operands[count]].is(Op::Constant); ++count)
        known[count] = body_.constants[body_[operands[count]].link_];
    if (count == operands.size()) {
        // A result that is not finite stays an operation, so that a rule can point at it.
        const std::optional<Scalar> folded = sema::foldIntrinsic(id, kind, std::span(known).first(count));
        if (folded && (std::isfinite(folded->real()) || id == Builtin::Reinterpret))
            return constant(*folded);
    }
    return Value(emit(Op::Math, kind, source, operands, static_cast<std::uint32_t>(id)));
}

std::uint32_t Builder::allocate(std::uint32_t count) {
    const std::uint32_t first = slotCount();
    if (!work_.spend(count) || first > limits::instructions)
        throwTooLarge();
    slots_.resize(std::size_t{first} + count);
    confine(first, count);
    return first;
}

void Builder::declare(std::uint32_t first, std::uint32_t count) {
    std::fill_n(slots_.begin() + first, count, Slot{Value(), 0, depth_});
}

void Builder::confine(std::uint32_t first, std::uint32_t count) {
    for (std::uint32_t slot = first; slot < first + count; ++slot)
        slots_[slot].depth = depth_;
}

std::uint32_t Builder::assume(Value condition, bool holds, Index branch) {
    body_.guards.push_back({.condition = condition,
                            .holds = holds,
                            .parent = guard_,
                            .depth = body_.guards[guard_].depth + 1,
                            .branch = branch});
    return std::exchange(guard_, static_cast<std::uint32_t>(body_.guards.size() - 1));
}

std::uint32_t Builder::commonGuard(std::uint32_t a, std::uint32_t b) const {
    while (a != b) {
        std::uint32_t& deeper = body_.guards[a].depth > body_.guards[b].depth ? a : b;
        deeper = body_.guards[deeper].parent;
    }
    return a;
}

Builder::Label Builder::open(Op op, const Expr* source, Values operands) {
    if (depth_ == limits::flowNesting)
        throw TooComplex(fmt::format("its branches and loops nest more than {} deep", limits::flowNesting));
    const Index start = emit(op, ScalarKind::Bool, source, operands);
    if (depth_ == constructs_.size())
        constructs_.emplace_back();
    Construct& construct = constructs_[depth_];
    construct.start = start;
    construct.firstLogged = log_.size();
    construct.edges.clear();
    construct.changes.clear();
    return depth_++;
}

Index Builder::emitBoundary(Op op) {
    const Index boundary = emit(op, ScalarKind::Bool, nullptr, {}, innermost().start);
    body_.instructions[boundary].isFallenInto = reachable_;
    if (reachable_ && op != Op::EndLoop)
        addEdge(depth_ - 1, boundary);
    return boundary;
}

void Builder::addEdge(Label target, Index from) {
    Construct& construct = constructs_[target];
    Index leavesLoop = 0;
    for (Label inner = depth_; inner-- > target;)
        if (body_[constructs_[inner].start].is(Op::Loop))
            leavesLoop = constructs_[inner].start;
    const auto edge = static_cast<std::uint32_t>(construct.edges.size());
    construct.edges.push_back({from, leavesLoop});
    if (!work_.spend(log_.size() - construct.firstLogged))
        throwTooLarge();
    for (std::size_t at = construct.firstLogged; at < log_.size(); ++at)
        if (const std::uint32_t slot = log_[at].slot; slot < slots_.size() && slots_[slot].depth <= target)
            construct.changes.push_back({slot, edge, slots_[slot].value});
}

void Builder::undoChanges() {
    for (; log_.size() > innermost().firstLogged; log_.pop_back())
        if (log_.back().slot < slots_.size())
            slots_[log_.back().slot] = log_.back().before;
}

void Builder::close(Index end) {
    undoChanges();
    Construct& construct = constructs_[--depth_];
    Instruction& start = body_.instructions[construct.start];
    (start.is(Op::If) ? body_.instructions[start.link_] : start).link_ = end;
    reachable_ = !construct.edges.empty();
    if (!reachable_)
        return;

    const auto firstEdge = static_cast<std::uint32_t>(body_.edges.size());
    guard_ = body_[construct.edges[0].from].guard;
    // Neighbouring edges have most of their guards in common, which keeps each search short.
    std::uint32_t previous = guard_;
    for (const Edge& edge : construct.edges) {
        body_.edges.push_back(edge.from);
        const std::uint32_t own = body_[edge.from].guard;
        const std::uint32_t common = commonGuard(std::exchange(previous, own), own);
        if (body_.guards[common].depth < body_.guards[guard_].depth)
            guard_ = common;
    }
    std::vector<Change>& changes = construct.changes;
    if (construct.edges.size() > 1 || construct.edges[0].leavesLoop != 0)
        std::sort(changes.begin(), changes.end(),
                  [](const Change& a, const Change& b) { return a.slot < b.slot; });
    for (std::size_t first = 0, last = 0; first < changes.size(); first = last) {
        while (last < changes.size() && changes[last].slot == changes[first].slot)
            ++last;
        join(construct, std::span(changes).subspan(first, last - first), firstEdge);
    }
}

void Builder::join(Construct& construct, std::span<const Change> changes, std::uint32_t firstEdge) {
    const std::uint32_t slot = changes[0].slot;
    incoming_.assign(construct.edges.size(), slots_[slot].value);
    for (const Change& change : changes)
        incoming_[change.edge] = body_.resolve(change.value);
    bool needsPhi = false;
    Value defined;
    for (std::size_t edge = 0; edge < incoming_.size(); ++edge) {
        // Lanes may leave a loop in different iterations, so what it computed is joined even from one edge.
        const Index loop = construct.edges[edge].leavesLoop;
        const bool fromLoop =
            loop != 0 && incoming_[edge].index() > loop && !body_[incoming_[edge]].is(Op::Constant);
        needsPhi = needsPhi || fromLoop || incoming_[edge] != incoming_[0];
        if (incoming_[edge].isDefined())
            defined = incoming_[edge];
    }
    if (!needsPhi)
        return write(slot, incoming_[0]);
    const Index phi = emit(Op::Phi, body_.kindOf(defined), nullptr, incoming_, construct.start);
    body_.instructions[phi].detail_ = firstEdge;
    write(slot, Value(phi));
}

void Builder::beginIf(Value condition, const Expr* source, BranchHint hint) {
    open(Op::If, source, {&condition, 1});
    body_.instructions.back().detail_ = static_cast<std::uint32_t>(hint);
    assume(condition, true, innermost().start);
}

void Builder::beginElse() {
    const Index start = innermost().start;
    const Index boundary = emitBoundary(Op::Else);
    body_.instructions[start].link_ = boundary;
    undoChanges();
    reachable_ = true;
    guard_ = body_[start].guard;
    assume(body_.operand(body_[start], 0), false, start);
}

void Builder::endIf() {
    if (body_[innermost().start].link_ == 0)
        beginElse();
    close(emitBoundary(Op::EndIf));
}

Builder::Label Builder::beginBlock() {
    return open(Op::Block, nullptr, {});
}

void Builder::endBlock() {
    close(emitBoundary(Op::EndBlock));
}

Builder::Label Builder::beginLoop(const sema::Stmt& statement, std::span<const std::uint32_t> carried) {
    const Label label = open(Op::Loop, nullptr, {});
    body_.instructions.back().statement = &statement;
    innermost().carried.assign(carried.begin(), carried.end());
    for (const std::uint32_t slot : carried)
        write(slot,
              make(Op::Carry, body_.kindOf(read(slot)), nullptr, {read(slot), Value()}, innermost().start));
    return label;
}

void Builder::endLoop() {
    Index carry = innermost().start;
    for (const std::uint32_t slot : innermost().carried) {
        Instruction& instruction = body_.instructions[++carry];
        const Value next = reachable_ ? body_.resolve(read(slot)) : Value(carry);
        body_.operandPool[instruction.firstOperand + 1] = next;
        if (!body_.operand(instruction, 0).isDefined())
            instruction.kind = body_.kindOf(next);
    }
    close(emitBoundary(Op::EndLoop));
}

void Builder::jump(Label target, const sema::Stmt* statement) {
    const Index index = emit(Op::Jump, ScalarKind::Bool, nullptr, {}, constructs_[target].start);
    body_.instructions[index].statement = statement;
    body_.instructions[index].detail_ = static_cast<std::uint32_t>(constructs_[target].edges.size());
    addEdge(target, index);
    reachable_ = false;
}

} // namespace clippy::ir
