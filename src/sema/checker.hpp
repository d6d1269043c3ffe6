#pragma once

#include "sema/observer.hpp"
#include "sema/slang/slang_state.hpp"
#include "sema/symbols.hpp"
#include "source/target.hpp"
#include "support/budget.hpp"
#include "support/limits.hpp"
#include "support/scoped.hpp"
#include "syntax/parser.hpp"

#include <unordered_set>

namespace clippy::sema {

/// Turns the syntax tree into the typed one. It takes ill-typed code, which `compile/` judges afterwards,
/// and reports what it can't resolve. Throws `LimitExceeded`.
class Checker {
public:
    Checker(const TokenStream& stream, syntax::Parser& parser, Arena& arena, NameTable& names,
            const Target& target, Problems& problems, Program& program);

    void declare(const syntax::Tree& tree);

    /// Every function that is not a template or one of its methods, in the order written.
    const std::vector<LazyFunction*>& functions() const { return functions_; }
    void resolveSignature(LazyFunction& function);
    /// Checks the body of `function` and of all that it reaches.
    void require(LazyFunction& function);
    List<Expr> checkGlobalExpressions(syntax::List<syntax::Expr> expressions);
    void reportUnresolved(std::uint32_t token, const std::string& message);
    /// Counts work that may outgrow the code, such as the overloads tried for each call, against a limit.
    void countSteps(std::size_t steps, std::uint32_t token);

private:
    friend class Inspector;

    using Arguments = std::vector<const Expr*>;
    using Bindings = std::vector<std::optional<TemplateValue>>;

    /// The nodes of the body being checked.
    struct Body {
        LazyFunction* function = nullptr;
        std::vector<const Expr*> expressions;
        std::vector<const Stmt*> statements;
        std::vector<const Variable*> locals;
    };

    /// Where the checker is. It is swapped whole to check something that was declared elsewhere.
    struct Context {
        NameScope* scope = nullptr;
        Body* body = nullptr;
        /// The last token of the innermost block.
        std::uint32_t blockEnd = UINT32_MAX;
        int templateDepth = 0;
        bool silent = false;
    };

    // check_names.cpp
    /// Counts levels of recursion for as long as the result lives.
    ScopedValue<int> descend(int levels, std::uint32_t token);
    NameScope* makeScope(NameScope* parent);
    Symbol* addSymbol(Name name, Symbol symbol, std::uint32_t token);
    /// `UINT32_MAX` as the position finds a symbol wherever it is declared.
    Symbol* findIn(const NameScope& scope, Name name, std::uint32_t position);
    Symbol* findUnqualified(Name name, std::uint32_t position, bool typesOnly);
    /// The scope that all but the last part name; null if there is one part, or it does not resolve.
    NameScope* resolveQualifier(const syntax::QualifiedName& name);
    Symbol* find(const syntax::QualifiedName& name, bool typesOnly);
    Symbol* observe(const syntax::NamePart& name, Symbol* symbol) {
        if (observer_ && symbol)
            observer_->found(name, *symbol);
        return symbol;
    }
    static Template* templateNamed(const Symbol* symbol, const syntax::NamePart& part);
    NameScope* scopeOf(const Symbol* symbol, const syntax::NamePart& part);
    std::string builtInSpelling(const syntax::QualifiedName& name, std::size_t parts) const;
    std::string spelling(const syntax::QualifiedName& name) const;
    void reportMiss(Miss miss, const std::string& message);
    void queue(LazyFunction& function);
    [[noreturn]] void exceed(std::uint32_t token, const std::string& message) const;

    // check_types.cpp
    const Type* resolveType(const syntax::TypeSpec& spec);
    /// Null if the name is no type.
    const Type* findType(const syntax::QualifiedName& name);
    const Type* findBuiltInType(const syntax::QualifiedName& name, std::size_t parts);
    const Type* numericType(NumericTypeName name);
    const Type* objectType(const ObjectInfo& info, const syntax::NamePart& part);
    const Type* withDimensions(const Type* element, syntax::List<syntax::Expr> dimensions);
    const Type* checkDepth(const Type* type, std::uint32_t token) const;
    TemplateValue resolveArgument(const syntax::TemplateArgument& argument);
    Attributes checkAttributes(syntax::Attributes attributes);

    // check_declarations.cpp
    void declareAll(syntax::List<syntax::Decl> declarations);
    void declareOne(const syntax::Decl& decl);
    std::vector<Variable*> declareVariables(const syntax::VariablesDecl& decl);
    Variable* makeVariable(const syntax::TypeSpec& spec, const Type* base,
                           const syntax::Declarator& declarator);
    void initialize(Variable& variable, const syntax::Declarator& declarator, bool infersType);
    Modifiers matrixOrderOf(const syntax::TypeSpec& spec);
    Storage storageOf(const Variable& variable) const;
    void addLocal(Variable& variable);
    Variable* makeConstant(Name name, std::uint32_t token, const Type* type, std::int64_t value);
    void declareTypedefs(const syntax::VariablesDecl& decl);
    void declareFunction(const syntax::FunctionDecl& decl);
    LazyFunction* makeFunction(const syntax::FunctionDecl& decl, NameScope* scope);
    bool completesPrototype(Symbol* earlier, LazyFunction& function);
    const Type* declareRecord(const syntax::ScopeDecl& decl);
    RecordScope* makeRecord(Name name, std::uint32_t token, const Type& shape);
    void defineRecord(RecordScope& record, const syntax::ScopeDecl& decl);
    const Type* declareEnum(const syntax::EnumDecl& decl);
    void declareNamespace(const syntax::ScopeDecl& decl);
    void declareConstantBuffer(const syntax::ScopeDecl& decl);
    void declareUsing(const syntax::UsingDecl& decl);

    // check_templates.cpp
    void declareTemplate(const syntax::Decl& decl);
    void addSpecialization(const syntax::Decl& decl, const syntax::QualifiedName& name);
    Symbol* instantiate(Template& pattern, const syntax::NamePart& use);
    Symbol* instantiate(Template& pattern, const std::vector<TemplateValue>& values, std::uint32_t token);
    void instantiateRecord(Template& pattern, const std::vector<TemplateValue>& values, Symbol& instance);
    void instantiateFunction(Template& pattern, const std::vector<TemplateValue>& values, Symbol& instance);
    LazyFunction* deduceFunction(Template& pattern, const syntax::NamePart& use, const Arguments& arguments);
    Bindings explicitBindings(const Template& pattern, const syntax::NamePart& use);
    std::optional<std::vector<TemplateValue>> completeBindings(const Template& pattern,
                                                               const Bindings& bindings);
    NameScope* bind(NameScope* parent, std::span<const syntax::TemplateParameter> parameters,
                    std::span<const TemplateValue> values);
    void deduce(std::span<const syntax::TemplateParameter> parameters, const syntax::TypeSpec& spec,
                syntax::List<syntax::Expr> dimensions, const Type* actual, Bindings& bindings);
    void deduce(std::span<const syntax::TemplateParameter> parameters,
                const syntax::TemplateArgument& argument, TemplateValue actual, Bindings& bindings);
    /// The declaration to instantiate. It makes the scope that binds its parameters the current one.
    const syntax::Decl& chooseSpecialization(const Template& pattern,
                                             const std::vector<TemplateValue>& values);
    NameScope* matchSpecialization(const Template& pattern, const syntax::Decl& candidate,
                                   const std::vector<TemplateValue>& values);
    void defineEarlyInstances(Template& pattern);

    // check_statements.cpp
    void checkBody(LazyFunction& function);
    const Stmt* checkStatement(const syntax::Stmt* stmt);
    Stmt* makeStmt(const syntax::Stmt& stmt);
    void checkIfChain(const syntax::Stmt& first, Stmt& typed);
    void checkLoopSetup(const syntax::Stmt& stmt, Stmt& typed);
    void checkLocalDeclaration(const syntax::Decl& decl, Stmt& typed);
    const Expr* checkCondition(const syntax::Expr* expr);

    // check_expressions.cpp
    const Expr* check(const syntax::Expr& expr);
    Expr* make(Expr::Kind kind, const Type* type, TokenRange range, List<Expr> operands = {});
    Expr* make(Expr::Kind kind, const Type* type, TokenRange range,
               std::initializer_list<const Expr*> operands) {
        return make(kind, type, range, List<Expr>(arena_.list(operands)));
    }
    const Expr* makeConstant(Scalar value, TokenRange range);
    const Expr* checkLiteral(const syntax::Expr& expr);
    const Expr* checkName(const syntax::Expr& expr);
    const Expr* checkUndeclared(const syntax::Expr& expr);
    const Expr* refer(Variable& variable, TokenRange range);
    const Expr* checkThis(TokenRange range);
    const Expr* checkMember(const syntax::Expr& expr, const Expr* base);
    const Expr* checkSwizzle(const syntax::Expr& expr, const Expr* base);
    const Expr* checkIndex(const syntax::Expr& expr);
    const Type* indexedType(const Type& base);
    const Expr* checkUnary(const syntax::Expr& expr);
    const Expr* checkBinary(const syntax::Expr& expr, const Expr* left, const Expr* right);
    const Expr* checkAssign(const syntax::Expr& expr);
    const Expr* checkConditional(const syntax::Expr& expr);
    const Expr* checkSizeof(const syntax::Expr& expr);
    const Expr* checkInitializer(const syntax::Expr& expr, const Type* type);
    const Expr* contentsOf(const Expr* expr);

    // check_conversions.cpp
    const Expr* convert(const Expr* expr, const Type* type);
    const Expr* cast(const Expr* expr, const Type* type, TokenRange range);
    const Expr* toBool(const Expr* expr);
    const Type* commonShape(const Type* a, const Type* b);
    const Type* commonType(const Type* a, const Type* b);
    const Type* operationType(Operator op, const Type* left, const Type* right);
    const Type* concrete(const Type* type);
    static std::optional<std::uint64_t> conversionCost(const Type& from, const Type& to);

    // check_calls.cpp
    const Expr* checkCall(const syntax::Expr& expr);
    const Expr* callNamed(const syntax::Expr& expr, const syntax::QualifiedName& name,
                          const Arguments& arguments);
    const Expr* callMethod(const syntax::Expr& expr, const syntax::Expr& member, const Arguments& arguments);
    const Expr* callOperator(std::string_view symbol, TokenRange range, const Arguments& operands);
    const Expr* callBuiltIn(const syntax::Expr& expr, const syntax::QualifiedName& name,
                            const Arguments& arguments);
    const Expr* construct(const Type* type, TokenRange range, const Arguments& arguments);
    struct Choice {
        LazyFunction* function = nullptr;
        std::uint64_t cost = UINT64_MAX;
        /// Arguments of unknown type left overloads with different results tied.
        bool isGuess = false;
    };
    Choice chooseOverload(Symbol* symbols, const syntax::NamePart& use, const Arguments& arguments,
                          Choice best);
    const Expr* makeCall(LazyFunction& chosen, TokenRange range, std::uint32_t token, const Expr* receiver,
                         const Arguments& arguments);
    const Expr* unresolvedCall(TokenRange range, const Expr* receiver, const Arguments& arguments);

    // check_intrinsics.cpp
    class IntrinsicCall;
    /// Null if no row takes that many arguments.
    const Expr* callIntrinsic(Families receivers, const syntax::NamePart& name, TokenRange range,
                              const Expr* receiver, const Arguments& arguments);

    // slang/slang_scopes.cpp
    std::size_t moduleAt(std::uint32_t token) const;
    void declareSlang(const syntax::Tree& tree);
    void addGenericEntry(Deferred& generic);
    void deferAll(syntax::List<syntax::Decl> declarations);
    void defer(const syntax::Decl& decl);
    void listUnderNames(const syntax::Decl& decl, Deferred& deferred);
    void declareDeferred(Deferred& deferred);
    Symbol* findOwn(const NameScope& scope, Name name, std::uint32_t position);
    std::vector<const NameScope*> scopesBehind(const NameScope& scope);
    Symbol* findInSlang(const NameScope& scope, Name name, std::uint32_t position);
    bool isUnmodelledMember(const RecordScope& record, Name name);
    NameScope* resolveSlangQualifier(const syntax::QualifiedName& name);
    const syntax::Expr* asStaticMember(const syntax::Expr& expr);

    // slang/slang_types.cpp
    RecordScope& recordOf(const Type& type);
    const Type* typeNamed(const syntax::QualifiedName& name, const Symbol* symbol);
    const Type* atomicType(const Type& value);
    const Type* resolveConstraint(const syntax::TypeSpec& spec);
    bool addConformance(RecordScope& record, const syntax::TypeSpec& spec);
    void addMembers(RecordScope& record, NameScope* around, syntax::List<syntax::Decl> members,
                    int templateDepth);
    void extend(RecordScope& record);
    bool namesSameGeneric(const syntax::TypeSpec& spec, std::span<const syntax::TemplateParameter> parameters,
                          const Type& type);
    bool conformsTo(const Type& type, const Type& contract);
    const RecordScope* conformanceOf(const Type& type, const syntax::Decl& decl);
    bool meetsConstraints(std::span<const syntax::TemplateParameter> parameters, NameScope* scope,
                          Bindings& bindings);
    std::vector<const Type*> casesOf(const RecordScope& contract);
    void layOutInterface(RecordScope& contract);
    void adjustSlangVariable(Variable& variable, const syntax::TypeSpec& spec,
                             const syntax::Declarator& declarator) const;

    // slang/slang_values.cpp
    bool isCoreStruct(const Type& type, std::string_view name) const;
    const Expr* makeField(const Expr* base, const Variable& field);
    const Expr* defaultValue(const Type* type, TokenRange range, bool zeroes);
    const Expr* fillIn(const Type* type, TokenRange range, Arguments values, bool zeroes);
    const Expr* callConstructor(const Type* type, TokenRange range, const Arguments& arguments);
    const Expr* constructSlang(const Type* type, TokenRange range, const Arguments& arguments);
    const Expr* implicitInitializer(const Variable& variable);
    const Expr* checkSlangList(const syntax::Expr& list, const Type* type);
    const Expr* convertSlang(const Expr* expr, const Type* type);
    std::optional<std::uint64_t> slangConversionCost(const Type& from, const Type& to);
    const Expr* openHandle(const Expr* handle, bool isMarked);

    // slang/slang_members.cpp
    Choice chooseMember(const Type& type, const syntax::NamePart& name, const Arguments& arguments);
    const Expr* callMember(const Expr* receiver, const syntax::NamePart& name, TokenRange range,
                           const Arguments& arguments);
    const Expr* dispatch(const Expr* receiver, const syntax::NamePart& name, TokenRange range,
                         const Arguments& arguments, const Type* result);
    LazyFunction& specializeFor(LazyFunction& function, const Arguments& arguments);
    const Expr* dereference(const Expr* pointer, TokenRange range);
    const Expr* callSlangMethod(const Expr* receiver, const syntax::NamePart& name, TokenRange range,
                                const Arguments& arguments);
    const Expr* callSlangNamed(const syntax::Expr& expr, const syntax::QualifiedName& name,
                               const Symbol* symbol, const Arguments& arguments);
    const Expr* readProperty(const Expr* base, const syntax::NamePart& name, TokenRange range);
    const Expr* checkSlangMember(const syntax::Expr& expr, const Expr* base);
    const Expr* checkSlangName(const syntax::Expr& expr, const Symbol* symbol);
    const Expr* checkSlangIndex(const syntax::Expr& expr, const Expr* base);
    const Expr* finishSlangAssignment(const Expr* assign);
    const Expr* checkOpaque(const syntax::Expr& expr);
    const Expr* checkPointerOperator(const syntax::Expr& expr, const Expr* operand);
    const syntax::Stmt* withFinalReturn(const syntax::Stmt& body);

    // slang/slang_intrinsics.cpp
    const Expr* callAtomic(const Expr* cell, syntax::NamePart name, TokenRange range, Arguments values);

    const TokenStream& stream_;
    const bool isSlang_ = stream_.isSlang;
    SlangState slang_;
    syntax::Parser& parser_;
    Arena& arena_;
    NameTable& names_;
    const Target& target_;
    Problems& problems_;
    Program& program_;
    TypeTable types_;
    std::deque<NameScope> scopes_;
    std::deque<Template> templates_;
    NameScope* global_;
    Context context_;
    /// The fields or members being collected for a struct or a constant buffer.
    std::vector<Variable*>* members_ = nullptr;
    const ConstantBuffer* buffer_ = nullptr;
    std::vector<LazyFunction*> functions_;
    std::deque<LazyFunction*> queue_;
    /// Each `#pragma pack_matrix`, by the count of tokens before it.
    std::map<std::uint32_t, Modifier> matrixOrders_;
    NameMap<Variable*> undeclared_;
    /// What the tables and the parser of numbers gave for each spelling.
    NameMap<const Type*> numericTypes_;
    NameMap<std::optional<Scalar>> numbers_;
    NameMap<std::span<const Intrinsic* const>> intrinsics_;
    std::unordered_set<std::string> reported_;
    Observer* observer_ = nullptr;
    int depth_ = 0;
    Budget instances_{limits::templateInstances};
    Budget expressions_{limits::expressions};
    Budget steps_{limits::checkSteps};
};

} // namespace clippy::sema
