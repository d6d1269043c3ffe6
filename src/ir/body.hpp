#pragma once

#include "sema/signature.hpp"

#include <cassert>
#include <deque>

/// Functions as SSA over structured control flow. Every value is one scalar or one object.
///
/// A body is a flat list. `If`, `Block` and `Loop` open a construct that a matching end closes, and `Jump`
/// leaves a block or loop. A loop repeats when its end is reached. Calls are inlined, so one list holds all
/// that an entry point does, with each call in its own context; only a call graph too large for that keeps
/// `Call`.
namespace clippy::ir {

using sema::Builtin;
using sema::Expr;
using sema::Operator;
using sema::Role;
using sema::Scalar;

/// The position of an instruction in its body. 0 is the `Undefined` that every body starts with, and means
/// none.
using Index = std::uint32_t;

/// One result of an instruction.
class Value {
public:
    static constexpr std::uint32_t lastComponent = 1023;

    Value() = default;
    explicit Value(Index index, std::uint32_t component = 0)
        : bits_(index << 10U | (component < lastComponent ? component : lastComponent)) {}

    Index index() const { return bits_ >> 10U; }
    std::uint32_t component() const { return bits_ & lastComponent; }
    std::uint32_t bits() const { return bits_; }
    bool isDefined() const { return bits_ != 0; }
    auto operator<=>(const Value&) const = default;

private:
    std::uint32_t bits_ = 0;
};

using Values = std::span<const Value>;

enum class Op : std::uint8_t {
    Undefined,

    Constant,
    /// A value that nothing is known of, except that it varies as its operands do.
    Unknown,
    /// One component of a stage input.
    Input,
    /// An argument of a body that is called, and a result of the `Call` that is its operand.
    Parameter,
    Result,
    Unary,
    Binary,
    Convert,
    /// Condition, value if true, value if false.
    Select,
    /// One component of a componentwise intrinsic.
    Math,
    /// The element of a local array or vector that the first operand picks from the others.
    Pick,
    /// Index, new value, old value: one element after a store at a run-time index.
    Insert,
    /// Some pure function of its operands, such as an operation on a type that did not resolve.
    Mix,
    /// Any other intrinsic, with its arguments' components in order. Its results are the call's, then those
    /// of `out` arguments.
    Intrinsic,
    /// These four have an `Access`. A handle names a resource.
    Handle,
    Load,
    Store,
    Atomic,
    /// Marks its operand as an index into an array. It does nothing.
    Subscript,
    /// Its operands are those of `clip`; `discard` has none.
    Discard,
    /// Code that did not parse or resolve, which could do anything.
    Opaque,
    /// Runs another body of the module.
    Call,
    /// Ends a body, with its result and `out` parameters.
    Output,
    /// Every `If` has an `Else`.
    If,
    Else,
    EndIf,
    Block,
    EndBlock,
    Loop,
    EndLoop,
    /// Leaves a block or loop.
    Jump,
    /// Follows the end of a construct, with an operand for each edge that leads there.
    Phi,
    /// Follows the start of a loop: the value on entry, and the value from the iteration before.
    Carry,
};

/// `Instruction::element` for a long array, whose elements are tracked as one.
inline constexpr std::uint32_t anyElement = UINT32_MAX;

enum class BranchHint : std::uint8_t { None, Branch, Flatten };

struct Instruction {
    Op op = Op::Undefined;
    Operator operation = Operator::None;
    /// Of the result.
    ScalarKind kind = ScalarKind::Float;
    /// For `If`, `Else` and the ends: that control can run into it from the instruction before.
    bool isFallenInto = false;
    std::uint32_t firstOperand = 0;
    std::uint32_t operandCount = 0;

    /// Its entries in `sites` and `guards`.
    std::uint32_t site = 0;
    std::uint32_t guard = 0;
    /// The start of the innermost construct round it.
    Index region = 0;
    union {
        /// For `If`, the condition.
        const Expr* source = nullptr;
        /// For `Loop`, `Jump` and a `Discard` with no operand. Null for the jump that a loop's condition
        /// makes.
        const sema::Stmt* statement;
    };

    bool is(Op other) const { return op == other; }
    bool is(Builtin id) const { return builtin() == id; }
    bool isBinary(Operator other) const { return op == Op::Binary && operation == other; }
    bool hasRole(Role role) const { return op == Op::Intrinsic && source->intrinsic->role() == role; }
    bool isControl() const { return op >= Op::If && op <= Op::Jump; }
    bool hasResult() const {
        if (op == Op::Intrinsic)
            return source->type->slots != 0 || source->outputs != 0 || hasRole(Role::Update);
        return !isControl() &&
               !Flags<Op>{Op::Store, Op::Subscript, Op::Discard, Op::Opaque, Op::Output}.has(op);
    }
    bool accessesMemory() const { return op >= Op::Load && op <= Op::Atomic; }
    Builtin builtin() const {
        return op == Op::Math                            ? static_cast<Builtin>(link_)
               : op == Op::Intrinsic || op == Op::Atomic ? source->intrinsic->id
                                                         : Builtin::Other;
    }

    /// Of a `Unary`, `Binary` or `Convert`.
    ScalarKind operandKind() const { return static_cast<ScalarKind>(detail_); }
    /// Which argument a `Parameter` is, or which result a `Result`.
    std::uint32_t position() const { return linkOf({Op::Parameter, Op::Result}); }
    std::uint32_t element() const { return linkOf({Op::Pick, Op::Insert}); }
    /// 0 if unbounded.
    std::uint32_t arrayLength() const { return linkOf({Op::Subscript}); }
    /// Its index in `Module::bodies`.
    std::uint32_t callee() const { return linkOf({Op::Call}); }
    Index elseAt() const { return linkOf({Op::If}); }
    /// `Body::endOf` takes an `If` too.
    Index endAt() const { return linkOf({Op::Else, Op::Block, Op::Loop}); }
    /// The start of the construct that it ends or follows, or of the loop that carries it.
    Index construct() const { return linkOf({Op::EndIf, Op::EndBlock, Op::EndLoop, Op::Phi, Op::Carry}); }
    /// The start of the construct that a `Jump` leaves, and which of its edges that is.
    Index target() const { return linkOf({Op::Jump}); }
    std::uint32_t edge() const { return detail_; }
    BranchHint hint() const { return op == Op::If ? static_cast<BranchHint>(detail_) : BranchHint::None; }

private:
    friend class Builder;
    friend struct Body;

    std::uint32_t linkOf([[maybe_unused]] Flags<Op> owners) const {
        assert(owners.has(op));
        return link_;
    }

    /// Two words that each operation uses in its own way, which keeps an instruction small.
    std::uint32_t link_ = 0;
    std::uint32_t detail_ = 0;
};

enum class Space : std::uint8_t {
    /// A `const` whose value is known.
    Table,
    /// Constant buffers, plain globals and arrays of resources.
    Constant,
    ReadOnly,
    Uav,
    GroupShared,
    /// A mesh shader's output arrays, and its payload.
    MeshOutput,
    Payload,
    /// Node records, patches and buffer pointers.
    Record,
    /// An object that nothing declares.
    Undeclared,
};

/// One subscript of an address.
struct Step {
    /// In components; 0 for a coordinate of a resource.
    std::uint32_t stride = 0;
    /// 0 if unbounded.
    std::uint32_t length = 0;
    const Expr* source = nullptr;
};

/// What an instruction reads or writes. Its operands are the handle, an index for each step, then the values
/// to store.
struct Access {
    Space space = Space::Constant;
    /// Null where a resource was chosen at run time.
    const sema::Variable* root = nullptr;
    /// What is read or written, and where it starts within the root or the resource's element.
    const sema::Type* type = nullptr;
    std::uint32_t offset = 0;
    std::uint32_t firstStep = 0;
    std::uint32_t stepCount = 0;
    bool isSwizzled = false;
    std::array<std::uint8_t, 4> swizzle{};
    /// The resource's type; null for other memory.
    const sema::Type* resource = nullptr;
    /// It copies an `out` or `inout` argument to or from a function.
    bool isArgumentCopy = false;

    std::uint32_t offsetOf(std::uint32_t component) const {
        return offset + (isSwizzled ? swizzle[component % 4] : component);
    }
};

enum class ThreadId : std::uint8_t { None, Dispatch, InGroup, Group, GroupIndex };

struct Input {
    sema::SignatureElement element;
    ThreadId id = ThreadId::None;
    std::uint32_t component = 0;
};

/// One inlined call. Site 0 is the body's own function.
struct Site {
    const sema::Function* function = nullptr;
    const Expr* call = nullptr;
    std::uint32_t parent = 0;
};

/// A condition known at a point, and through `parent` all the others. Guard 0 is none.
struct Guard {
    Value condition;
    bool holds = true;
    std::uint32_t parent = 0;
    std::uint32_t depth = 0;
    /// The `If` that tests it; 0 where both sides run and only the result is chosen.
    Index branch = 0;
};

/// The value of one slot of a local or an `out` parameter before anything writes it.
struct Blank {
    Index index = 0;
    const sema::Variable* variable = nullptr;
    std::uint32_t slot = 0;
};

struct Body {
    std::vector<Instruction> instructions;
    std::vector<Value> operandPool;
    std::vector<Scalar> constants;
    std::vector<Access> accesses;
    std::vector<Step> steps;
    std::vector<Input> inputs;
    std::vector<Site> sites;
    std::vector<Guard> guards;
    /// For each edge into a `Phi`, the jump or end that it comes from.
    std::vector<Index> edges;
    /// What each expression gave, where that was asked for.
    std::vector<std::pair<const Expr*, Value>> trace;
    /// Likewise only where asked for.
    std::vector<Blank> blanks;

    Index size() const { return static_cast<Index>(instructions.size()); }
    const Instruction& operator[](Index index) const { return instructions[index]; }
    const Instruction& operator[](Value value) const { return instructions[value.index()]; }
    Values operands(const Instruction& instruction) const {
        return {operandPool.data() + instruction.firstOperand, instruction.operandCount};
    }
    Value operand(const Instruction& instruction, std::size_t at) const {
        return operandPool[instruction.firstOperand + at];
    }

    std::optional<Scalar> constant(Value value) const {
        const Instruction& instruction = (*this)[value];
        return instruction.is(Op::Constant) ? std::optional(constants[instruction.link_]) : std::nullopt;
    }
    std::optional<std::int64_t> integer(Value value) const;
    ScalarKind kindOf(Value value) const {
        const Instruction& instruction = (*this)[value];
        return instruction.is(Op::Load) ? sema::slotKind(*access(instruction).type, value.component())
                                        : instruction.kind;
    }

    /// The components of one operand of an intrinsic's call, the receiver counted. Empty for an `out` one.
    Values argument(const Instruction& intrinsic, std::size_t operand) const;
    /// The coordinate of a sample, or the operand of a derivative.
    Values coordinate(const Instruction& intrinsic) const;

    const Input& input(const Instruction& instruction) const {
        return inputs[instruction.linkOf({Op::Input})];
    }
    /// The jump or end from which one of a `Phi`'s operands comes.
    Index edgeInto(const Instruction& phi, std::size_t operand) const { return edges[phi.detail_ + operand]; }

    const Access& access(const Instruction& instruction) const {
        return accesses[instruction.linkOf({Op::Handle, Op::Load, Op::Store, Op::Atomic})];
    }
    std::span<const Step> stepsOf(const Access& access) const {
        return std::span(steps).subspan(access.firstStep, access.stepCount);
    }
    Value handleOf(const Instruction& access) const { return operand(access, 0); }
    Values indicesOf(const Instruction& instruction) const {
        return operands(instruction).subspan(1, access(instruction).stepCount);
    }
    Values storedBy(const Instruction& instruction) const {
        return operands(instruction).subspan(1 + access(instruction).stepCount);
    }
    /// The declaration that a handle comes from, or null.
    const sema::Variable* resourceOf(Value handle) const;

    Index endOf(Index construct) const {
        const Instruction& start = instructions[construct];
        return (start.is(Op::If) ? instructions[start.elseAt()] : start).link_;
    }
    bool contains(Index construct, Index inner) const {
        return construct < inner && inner < endOf(construct);
    }
    /// The innermost loop round an instruction, or 0.
    Index loopOf(Index index) const;
    /// The innermost `If` or loop, or 0. Unlike `region`, it is the same whether or not a call lies between.
    Index branchOrLoopOf(const Instruction& instruction) const;

    /// Looks through loops that leave a value as it is.
    Value resolve(Value value) const {
        while ((*this)[value].is(Op::Carry) && operand((*this)[value], 1) == value)
            value = operand((*this)[value], 0);
        return value;
    }
    /// Also looks through conversions between integer kinds.
    Value withoutCasts(Value value) const;
    /// Whether one pure operation gives both, whatever its operands.
    bool isSameOperation(Value a, Value b) const;
    /// Whether two values are computed alike from the same values, and so are equal.
    bool same(Value a, Value b, int depth = 8) const {
        a = resolve(a);
        b = resolve(b);
        return a == b || ((*this)[a].op == (*this)[b].op && (*this)[a].operation == (*this)[b].operation &&
                          areComputedAlike(a, b, depth));
    }

private:
    bool areComputedAlike(Value a, Value b, int depth) const;
};

/// An entry point, or a function that none reaches, with the bodies that it calls. The first body is its own.
struct Module {
    std::deque<Body> bodies;
};

} // namespace clippy::ir
