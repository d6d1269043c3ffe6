#pragma once

#include "preprocess/token.hpp"
#include "preprocess/words.hpp"

#include <span>

/// The untyped tree. Nodes live in the unit's arena and name their tokens by index.
namespace clippy::syntax {

struct Decl;
struct Expr;
struct TypeSpec;

template <class Node>
using List = std::span<const Node* const>;

/// One of the two is set.
struct TemplateArgument {
    const TypeSpec* type = nullptr;
    const Expr* value = nullptr;
};

struct NamePart {
    Name name;
    std::uint32_t token = 0;
    bool hasArguments = false;
    std::span<const TemplateArgument> arguments;
};

/// `a::b<c>::d`
struct QualifiedName {
    std::span<const NamePart> parts;
    bool global = false;
};

struct TypeSpec {
    /// Empty where the type is a definition, a `__decltype`, or `unsigned` alone.
    QualifiedName name;
    Modifiers modifiers;
    const Decl* definition = nullptr;
    /// The operand of `__decltype`.
    const Expr* typeOf = nullptr;
    /// Array sizes written on the type itself, as in a cast. Null for `[]`.
    List<Expr> dimensions;
    TokenRange range;
};

struct Attribute {
    /// `vk` in `[[vk::binding(0)]]`.
    Name scope;
    Name name;
    List<Expr> arguments;
    /// From the name to the closing parenthesis.
    TokenRange range;
};

using Attributes = std::span<const Attribute>;

struct Expr {
    enum class Kind : std::uint8_t {
        Invalid,
        Literal,
        Name,
        This,
        /// `operands[0].name`
        Member,
        Index,
        /// The callee, then the arguments.
        Call,
        Cast,
        Prefix,
        Postfix,
        Binary,
        Assign,
        Conditional,
        Comma,
        /// `{a, b}`
        InitList,
        /// Of `type`, or of its operand.
        Sizeof,
        Parenthesized,
        /// Slang that is read but not modelled, such as assembly. Its operands are still evaluated.
        Opaque,
    };
    Kind kind = Kind::Invalid;
    TokenKind op = TokenKind::End;
    /// The height of the tree from here down, which bounds every later recursion.
    std::uint16_t height = 0;
    TokenRange range;
    List<Expr> operands;
    QualifiedName name;
    const TypeSpec* type = nullptr;
};

struct Stmt {
    enum class Kind : std::uint8_t {
        Block,
        Expression,
        Declaration,
        If,
        For,
        While,
        DoWhile,
        Switch,
        /// A label alone; `default` has no value.
        Case,
        Break,
        Continue,
        Return,
        Discard,
    };
    Kind kind = Kind::Block;
    /// With its attributes.
    TokenRange range;
    Attributes attributes;
    /// The condition, selector, label or result.
    const Expr* value = nullptr;
    const Expr* step = nullptr;
    const Decl* declaration = nullptr;
    /// A `for` loop's first clause, or a variable that a condition declares.
    const Stmt* setup = nullptr;
    const Stmt* body = nullptr;
    const Stmt* otherwise = nullptr;
    List<Stmt> children;
};

/// `register(t3, space1)`
struct Register {
    /// In lower case; 0 if none is given.
    char kind = 0;
    std::uint32_t number = 0;
    std::uint32_t space = 0;
};

struct Declarator {
    Name name;
    std::uint32_t token = 0;
    std::uint32_t semanticToken = 0;
    Name semantic;
    List<Expr> dimensions;
    const Expr* initializer = nullptr;
    const Expr* bitWidth = nullptr;
    /// In bytes; negative without `packoffset`.
    int packOffset = -1;
    Register binding;
};

struct Parameter {
    Attributes attributes;
    TypeSpec type;
    Declarator declarator;
};

struct TemplateParameter {
    Name name;
    /// Null for `typename`.
    const TypeSpec* valueType = nullptr;
    TemplateArgument fallback;
    /// The interfaces that Slang asks of it.
    std::span<const TypeSpec> constraints;
    /// Slang's `each T`.
    bool isPack = false;
};

struct Decl {
    enum class Kind : std::uint8_t {
        Variables,
        Typedef,
        Function,
        Record,
        Enum,
        Namespace,
        ConstantBuffer,
        Using,
        Technique
    };
    Kind kind = Kind::Variables;
    /// Also true for a specialisation, which has no parameters.
    bool isTemplate = false;
    TokenRange range;
    Attributes attributes;
    std::span<const TemplateParameter> templateParameters;

    template <class Derived>
    const Derived& as() const {
        return static_cast<const Derived&>(*this);
    }
};

/// Also a `typedef` or an alias.
struct VariablesDecl : Decl {
    TypeSpec type;
    std::span<const Declarator> declarators;
    /// The arguments for which it specialises a variable template.
    std::span<const TemplateArgument> specializedFor;
    /// An undefined macro stands before it, and may well be its storage class.
    bool hasUnknownPrefix = false;
};

struct FunctionDecl : Decl {
    TypeSpec result;
    /// An operator is named `operator+`, `operator[]` and so on.
    QualifiedName name;
    std::span<const Parameter> parameters;
    /// Holds the result's semantic and array sizes.
    Declarator suffix;
    /// From brace to brace, left unparsed until something needs it. Empty for a prototype.
    TokenRange body;

    bool hasBody() const { return body.first != 0; }
};

/// A struct, class, interface, namespace or constant buffer.
struct ScopeDecl : Decl {
    /// Empty if anonymous.
    QualifiedName name;
    std::span<const TypeSpec> bases;
    List<Decl> members;
    bool hasBody = false;
    bool isTextureBuffer = false;
    bool isInterface = false;
    /// The type that a Slang `extension` adds its members to.
    const TypeSpec* extended = nullptr;
};

struct EnumDecl : Decl {
    Name name;
    bool scoped = false;
    const TypeSpec* underlying = nullptr;
    std::span<const Declarator> enumerators;
};

struct UsingDecl : Decl {
    QualifiedName name;
    bool wholeNamespace = false;
};

/// `compile ps_4_0 Shade(true)` in an effect's pass or shader variable.
struct CompiledShader {
    /// Empty where a pass just names the function, as in ReShade and OBS.
    Name profile;
    /// What such a pass assigns it to: `PixelShader`, `vertex_shader` and so on.
    Name state;
    Name function;
    std::uint32_t token = 0;
    List<Expr> arguments;
    /// From `ComputeShader = Blur<8, 8>`.
    List<Expr> groupSize;
};

struct Tree {
    List<Decl> declarations;
    std::span<const CompiledShader> compiledShaders;
};

} // namespace clippy::syntax
