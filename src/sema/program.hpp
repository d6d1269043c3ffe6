#pragma once

#include "sema/intrinsics.hpp"
#include "sema/types.hpp"
#include "syntax/tree.hpp"

#include <vector>

/// The typed tree: names are bound, templates instantiated and implicit conversions spelled out.
namespace clippy::sema {

struct ConstantBuffer;
struct Expr;
struct Function;
struct Symbol;
struct Variable;

using syntax::List;

struct Attribute {
    Name scope;
    Name name;
    List<Expr> arguments;
    TokenRange range;

    /// The folded argument at `index`.
    std::optional<std::int64_t> integer(std::size_t index) const;
    /// The first argument, if it is a string.
    std::string_view text() const;
};

using Attributes = std::span<const Attribute>;

/// Attribute names ignore letter case.
const Attribute* findAttribute(Attributes attributes, std::string_view name);

struct Expr {
    enum class Kind : std::uint8_t {
        /// Something that did not parse or resolve. Its operands are still evaluated.
        Unresolved,
        Constant,
        String,
        Variable,
        This,
        /// The field `variable` of `operands[0]`.
        Field,
        Swizzle,
        /// Into an array, vector, matrix, resource or heap. `mips` and `sample` add a second index.
        Index,
        /// The contents of a `ConstantBuffer<T>`.
        Contents,
        Unary,
        Binary,
        /// With `op` for a compound assignment, `++` or `--`.
        Assign,
        Conditional,
        Comma,
        Convert,
        /// A constructor or initializer list: the components of its operands, in order.
        Construct,
        Call,
        Intrinsic,
    };
    static constexpr std::uint8_t noAddress = 0xFF;

    Kind kind = Kind::Unresolved;
    Operator op = Operator::None;
    /// A conversion that is written as a cast or constructor.
    bool isExplicit = false;
    /// `x++`, which gives the old value.
    bool isPostfix = false;
    /// For a call, that `operands[0]` is the object.
    bool hasReceiver = false;
    /// For an intrinsic, the operand that is its coordinate or address.
    std::uint8_t address = noAddress;
    /// For an intrinsic, a bit for each operand that it writes, and for each of those that it also reads.
    std::uint16_t outputs = 0;
    std::uint16_t inouts = 0;
    /// The components that a swizzle picks; a matrix's count row by row.
    std::array<std::uint8_t, 4> swizzle{};
    /// The name of what is called, or else the first token.
    std::uint32_t token = 0;
    TokenRange range;
    const Type* type = nullptr;
    List<Expr> operands;
    Scalar constant;
    union {
        const Variable* variable = nullptr;
        const Function* function;
        const Intrinsic* intrinsic;
        /// For a compound assignment, the type that it computes in.
        const Type* operationType;
        /// With its quotes.
        const std::string_view* string;
    };

    bool is(Kind other) const { return kind == other; }
    bool is(Builtin id) const { return kind == Kind::Intrinsic && intrinsic->id == id; }
    bool isBinary(Operator other) const { return kind == Kind::Binary && op == other; }
    List<Expr> arguments() const { return operands.subspan(hasReceiver ? 1 : 0); }
    bool writesOperand(std::size_t index) const;
    /// Without the conversions that nobody wrote.
    const Expr& asWritten() const {
        return kind == Kind::Convert && !isExplicit ? operands[0]->asWritten() : *this;
    }
    /// The variable that this names, or names a part of.
    const Variable* rootVariable() const;
};

struct Stmt {
    using Kind = syntax::Stmt::Kind;

    Kind kind = Kind::Block;
    TokenRange range;
    Attributes attributes;
    const Expr* value = nullptr;
    const Expr* step = nullptr;
    /// The locals that a declaration brings to life.
    List<Variable> variables;
    const Stmt* setup = nullptr;
    const Stmt* body = nullptr;
    const Stmt* otherwise = nullptr;
    List<Stmt> children;

    bool isLoop() const { return kind == Kind::For || kind == Kind::While || kind == Kind::DoWhile; }
};

enum class Storage : std::uint8_t {
    Local,
    Parameter,
    Field,
    /// One copy a thread: a `static` global, local or member.
    Static,
    /// Set by the host: a constant buffer's member, a plain global or a resource.
    Uniform,
    GroupShared,
    /// A name that nothing declares.
    Undeclared,
};

struct Variable {
    Name name;
    const Type* type = nullptr;
    Storage storage = Storage::Local;
    bool isReferenced = false;
    /// Of a bit field.
    std::uint8_t bitWidth = 0;
    Modifiers modifiers;
    Attributes attributes;
    Name semantic;
    std::uint32_t semanticToken = 0;
    std::uint32_t token = 0;
    /// Its type, after the modifiers.
    TokenRange typeRange;
    int packOffset = -1;
    syntax::Register binding;
    /// A local's first slot in its function, a field's in its struct, or a global's index in
    /// `Program::globals`.
    std::uint32_t slot = 0;
    /// A field's first component in its struct.
    std::uint32_t component = 0;
    const Expr* initializer = nullptr;
    /// The components of a `const` whose initializer folds.
    std::span<const Scalar> value;
    const ConstantBuffer* buffer = nullptr;

    bool has(Modifier modifier) const { return modifiers.has(modifier); }
    bool isConstant() const { return !value.empty() && storage != Storage::Uniform; }
    bool isOutput() const { return has(Modifier::Out); }
    bool isInput() const { return has(Modifier::In) || !has(Modifier::Out); }
};

struct Record {
    Name name;
    std::uint32_t token = 0;
    const Type* type = nullptr;
    /// Those of its bases first.
    List<Variable> fields;
    const Record* base = nullptr;
    Attributes attributes;
    bool hasBitFields = false;
};

struct ConstantBuffer {
    Name name;
    std::uint32_t token = 0;
    bool isTextureBuffer = false;
    List<Variable> members;
};

struct Function {
    Name name;
    std::uint32_t token = 0;
    TokenRange range;
    /// Holds the result's type, semantic and modifiers.
    Variable result;
    List<Variable> parameters;
    Attributes attributes;
    /// The type of `this`; null for a free or static function.
    const Type* receiver = nullptr;
    bool isTemplateInstance = false;
    /// A stand-in declares it for an engine. With no body, it computes its results from its arguments alone.
    bool isStandIn = false;
    /// Null until something reaches it, and for a prototype.
    const Stmt* body = nullptr;
    /// Its index in `Program::functions`, once it has a body.
    std::uint32_t index = 0;
    /// The slots of `this`, the parameters and the locals, in that order.
    std::uint32_t slots = 0;
    /// Every node of the body, so that a rule needs no walk of its own.
    List<Expr> expressions;
    List<Stmt> statements;
    List<Variable> locals;
    /// The calls of functions and of intrinsics among `expressions`.
    List<Expr> calls;
    List<Expr> intrinsicCalls;
};

enum class NodeLaunch : std::uint8_t { None, Broadcasting, Coalescing, Thread };

struct EntryPoint {
    const Function* function = nullptr;
    Stage stage = Stage::Unknown;
    NodeLaunch launch = NodeLaunch::None;
    /// The folded `numthreads`.
    std::optional<std::array<std::uint32_t, 3>> groupSize;
    /// The bounds that `[WaveSize]` sets; 0 without it.
    std::uint32_t minWaveSize = 0;
    std::uint32_t maxWaveSize = 0;
    /// Without `[WaveSize]`, the narrowest wave that the user cares about. An analysis sets it on its own
    /// copy.
    std::uint32_t narrowestWave = 4;
    /// The model that an effect's pass compiles it for, or else the target's.
    ShaderModel model = 0;
    /// What an effect's pass gives the `uniform` parameters.
    List<Expr> uniformArguments;
    /// The functions that it reaches, itself included, callees first.
    std::vector<const Function*> reached;

    const Attribute* attribute(std::string_view name) const {
        return findAttribute(function->attributes, name);
    }
    /// 0 when not known.
    std::uint64_t threads() const {
        return groupSize ? std::uint64_t{(*groupSize)[0]} * (*groupSize)[1] * (*groupSize)[2] : 0;
    }
};

/// One use of a name that did not resolve, outside templates.
struct Miss {
    enum class Kind : std::uint8_t { Value, Type, Member, Call, Method };

    Kind kind = Kind::Value;
    std::uint32_t token = 0;
    /// The whole expression or type.
    TokenRange range;
    /// What has no such member or method.
    const Expr* owner = nullptr;
    List<Expr> arguments;
    /// What has the name, but does not take the arguments.
    const Symbol* candidates = nullptr;
    /// Whose body holds it; or null.
    const Function* function = nullptr;
};

struct Program {
    /// Those whose bodies were checked: all in the main file, and whatever they reach.
    std::vector<const Function*> functions;
    std::vector<const Variable*> globals;
    std::vector<const ConstantBuffer*> constantBuffers;
    std::vector<const Record*> records;
    std::vector<EntryPoint> entryPoints;
    std::vector<Miss> misses;
    /// As they were written.
    List<syntax::Decl> declarations;
    /// The names that some scope has more than one symbol for.
    NameMap<bool> isDeclaredAgain;
    /// It has techniques, or compiles shaders, as an effect does.
    bool isEffect = false;
};

/// The functions with bodies that `roots` reach, themselves included, callees first.
std::vector<const Function*> reachedFrom(List<Function> roots);

/// The calls that lead from `from` to `to`, by a shortest way.
std::vector<const Expr*> callPath(const Function& from, const Function& to);

} // namespace clippy::sema
