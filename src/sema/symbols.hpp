#pragma once

#include "sema/program.hpp"

#include <deque>
#include <map>

/// What the checker knows of names. Nothing outside it needs these.
namespace clippy::sema {

struct DeferredList;
struct NameScope;
struct Template;

/// A function whose signature and body are checked only once something needs them.
struct LazyFunction : Function {
    const syntax::FunctionDecl* declaration = nullptr;
    /// An earlier prototype, which may hold default arguments.
    const syntax::FunctionDecl* prototype = nullptr;
    NameScope* scope = nullptr;
    /// `parameters`, still open to change.
    std::span<Variable* const> ownParameters;
    /// How many template instances lead to it.
    int templateDepth = 0;
    bool hasSignature = false;
    bool isQueued = false;
};

struct RecordScope : Record {
    NameScope* members = nullptr;
    /// The same object as `type`, which is completed once the fields are known.
    Type* layout = nullptr;
    bool isDefined = false;
    /// For a template's instance.
    Template* source = nullptr;
    std::span<const struct TemplateValue> arguments;
    const syntax::ScopeDecl* declaration = nullptr;
    /// How many of Slang's extensions have been tried on it.
    std::size_t extensionsSeen = 0;
    /// An interface gets one when it is first used as the type of a value.
    bool hasLayout = false;

    bool isInterface() const { return declaration && declaration->isInterface; }
};

inline Type emptyStruct() {
    Type type;
    type.kind = Type::Kind::Struct;
    type.slots = type.components = 0;
    return type;
}

/// A type, a template, or else a number.
struct TemplateValue {
    const Type* type = nullptr;
    Template* pattern = nullptr;
    std::int64_t number = 0;
    auto operator<=>(const TemplateValue&) const = default;
};

struct Symbol {
    /// One of these is set.
    Variable* variable = nullptr;
    LazyFunction* function = nullptr;
    const Type* type = nullptr;
    Template* pattern = nullptr;
    NameScope* scope = nullptr;

    /// The `row_major` or `column_major` of a typedef.
    Modifiers matrixOrder;
    /// The tokens over which it is in scope. Bodies are checked out of order, so lookup goes by position.
    std::uint32_t from = 0;
    std::uint32_t until = UINT32_MAX;
    /// Where it is declared.
    std::uint32_t token = 0;
    /// A `for` loop's variable, which outlives the loop before HLSL 2021.
    bool leaks = false;
    /// An earlier symbol of the same name in the same scope.
    Symbol* previous = nullptr;

    bool isFunction() const;
};

struct NameScope {
    NameScope* parent = nullptr;
    NameMap<Symbol*> symbols;
    /// Base classes, and the namespaces of `using namespace`.
    std::vector<NameScope*> used;
    RecordScope* record = nullptr;
    /// For `vk` and `dx`, which also hold built-in names.
    Name builtInNamespace;
    /// A base class did not resolve, so any name may be a member.
    bool isIncomplete = false;
    NameMap<DeferredList*> deferred;
    /// Those that a Slang type conforms to.
    std::vector<const RecordScope*> interfaces;
};

struct Template {
    const syntax::Decl* declaration = nullptr;
    NameScope* scope = nullptr;
    /// The parameters as first declared, which may hold the defaults.
    std::span<const syntax::TemplateParameter> parameters;
    std::vector<const syntax::Decl*> specializations;
    /// Definitions of its methods that stand outside it.
    std::vector<const syntax::FunctionDecl*> methods;
    std::map<std::vector<TemplateValue>, Symbol*> instances;
};

inline bool Symbol::isFunction() const {
    return function || (pattern && pattern->declaration->kind == syntax::Decl::Kind::Function);
}

} // namespace clippy::sema
