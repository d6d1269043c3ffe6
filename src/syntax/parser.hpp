#pragma once

#include "preprocess/token_stream.hpp"
#include "support/arena.hpp"
#include "support/budget.hpp"
#include "support/limits.hpp"
#include "syntax/tree.hpp"
#include "syntax/unnamed_declarations.hpp"

namespace clippy::syntax {

/// Reports each syntax error to `problems` and goes on at the next statement or declaration.
/// Throws `LimitExceeded`.
class Parser {
public:
    Parser(const TokenStream& stream, Arena& arena, NameTable& names, Problems& problems);

    /// Parses the declarations, and skips the bodies of functions. It passes over the declarations in
    /// `unnamed`.
    Tree parseUnit(std::span<const UnnamedDeclaration> unnamed = {});

    const Stmt* parseBody(const FunctionDecl& function);

private:
    struct SyntaxError {};

    /// What names have been declared as, anywhere in the unit. It settles `(a) - b` and `a < b`.
    struct NameUse {
        bool type = false;
        bool isTemplate = false;
        bool value = false;
        bool isVariableTemplate = false;
        /// The body in which it is a local variable, and so hides any type.
        std::uint32_t localIn = 0;
    };

    class Nesting {
    public:
        explicit Nesting(Parser& parser);
        ~Nesting() { --parser_.depth_; }
        Nesting(const Nesting&) = delete;
        Nesting& operator=(const Nesting&) = delete;

    private:
        Parser& parser_;
    };

    // parser.cpp: the cursor, errors and recovery
    const Token& token(std::uint32_t index) const {
        return index < end_ ? tokens_[index] : stream_.tokens.back();
    }
    TokenKind kindAt(std::uint32_t index) const {
        return index < end_ ? tokens_[index].kind() : TokenKind::End;
    }
    TokenKind peek(std::uint32_t ahead = 0) const { return kindAt(at_ + ahead); }
    bool atWord(std::string_view word) const {
        return peek() == TokenKind::Identifier && token(at_).text == word;
    }
    bool take(TokenKind kind);
    void expect(TokenKind kind, std::string_view spelling);
    void expectSemicolon();
    Name expectName();
    TokenRange rangeFrom(std::uint32_t first) const { return {first, at_ > first ? at_ - 1 : first}; }
    void reportExpected(std::string_view what);
    [[noreturn]] void fail(std::string_view what);
    [[noreturn]] void exceed(std::string_view what, int limit) const;
    /// A statement or declaration counts as several, by what it costs.
    void countNodes(std::size_t count);
    void report(Problem::Kind kind, std::uint32_t at, std::string message, std::string help = {});
    bool isUndeclared(std::uint32_t index) const;
    bool looksLikeUnknownMacro(std::uint32_t index) const;
    void reportUnknownMacro(std::uint32_t index);
    void skipUnknownMacro();
    std::uint32_t matching(std::uint32_t open) const;
    void skipBalanced();
    void recover(std::uint32_t start);
    bool startsUnindentedLine(std::uint32_t index) const;

    // parse_types.cpp
    bool isModifierAt(std::uint32_t index) const;
    bool isKnownType(std::uint32_t index) const;
    bool isDecltypeAt(std::uint32_t index) const;
    std::uint32_t scanTemplateArguments(std::uint32_t less) const;
    std::uint32_t scanType(std::uint32_t index) const;
    bool startsTemplateArguments(std::uint32_t name, bool qualified) const;
    Modifiers parseModifiers();
    TypeSpec parseType(Attributes* attributes = nullptr);
    const TypeSpec* parseTypeWithDimensions();
    NamePart parseNamePart(bool inType, bool qualified);
    QualifiedName takePlainName();
    QualifiedName parseName(bool inType);
    Name parseOperatorName();
    TemplateArgument parseTemplateArgument();
    void expectCloseAngle();
    List<Expr> parseDimensions();
    Attributes parseAttributes(Attributes earlier = {});
    Attribute parseAttribute();

    // parse_declarations.cpp
    List<Decl> parseDeclarations(bool inBraces);
    bool skipUnnamedDeclaration();
    const Decl* parseDeclaration();
    const Decl* parsePlainField();
    void parseTemplateHeader(Decl& header);
    const Decl* parseFunctionOrVariables(Decl header, bool hasUnknownPrefix);
    FunctionDecl* startFunction(const Decl& header, const TypeSpec& result, QualifiedName name);
    const Decl* parseFunction(const Decl& header, const TypeSpec& result, QualifiedName name);
    Parameter parseParameter();
    TokenRange skipBody();
    Declarator parseDeclarator();
    void parseBindings(Declarator& declarator);
    int parsePackOffset();
    Register parseRegister();
    const Decl* parseRecord(Decl header);
    const Decl* parseEnum();
    const Decl* parseNamedScope(Decl header);
    const Decl* parseUsing(Decl header);
    bool startsTypeDefinition() const;
    bool startsLooseStatement(std::uint32_t index) const;
    bool startsUnknownMacroDeclaration() const;
    template <class Derived>
    Derived* makeDecl(const Decl& header, Decl::Kind kind) {
        auto* decl = arena_.make<Derived>();
        static_cast<Decl&>(*decl) = header;
        decl->kind = kind;
        return decl;
    }

    // parse_effects.cpp
    bool startsTechnique() const;
    const Decl* parseTechnique(Decl header);
    bool startsEffectValue() const;
    void skipEffectValue();
    void skipAnnotations();
    void collectCompiledShaders(std::uint32_t end);
    bool startsNamedShader() const;
    void collectNamedShader();

    // parse_statements.cpp
    const Stmt* parseStatement();
    void parseStatementInto(Stmt& stmt);
    void parseBlock(Stmt& stmt);
    void parseIf(Stmt& stmt);
    void parseFor(Stmt& stmt);
    void parseCondition(Stmt& stmt);
    void parseSimpleStatement(Stmt& stmt);
    bool startsLocalDeclaration() const;
    bool startsUnknownMacroStatement() const;

    // parse_expressions.cpp
    const Expr* parseExpression();
    const Expr* parseAssignment();
    const Expr* parseInitializer();
    const Expr* parseConditional();
    const Expr* parseBinary(int weakest);
    const Expr* parseUnary();
    const Expr* parsePostfix(const Expr* operand);
    const Expr* parsePrimary();
    const Expr* parseSizeof();
    List<Expr> parseArguments(const Expr* callee);
    bool startsCast() const;
    Expr* makeExpr(Expr::Kind kind, std::uint32_t first, List<Expr> operands, TokenKind op = TokenKind::End);
    Expr* makeExpr(Expr::Kind kind, std::uint32_t first, std::initializer_list<const Expr*> operands,
                   TokenKind op = TokenKind::End) {
        return makeExpr(kind, first, List<Expr>(arena_.list(operands)), op);
    }

    // slang/parse_slang_types.cpp
    std::uint32_t scanSlangModifier(std::uint32_t index) const;
    Modifiers parseSlangModifiers(Attributes* attributes);
    std::uint32_t scanSlangType(std::uint32_t index) const;
    bool isKnownSlangType(std::uint32_t index) const;
    bool startsGenericArguments(std::uint32_t name, bool qualified) const;
    QualifiedName makeName(std::string_view text, std::uint32_t at);
    TypeSpec namedType(std::string_view text, std::uint32_t at);
    TypeSpec parseSlangType(Attributes* attributes);
    TemplateArgument parseGenericArgument();
    void parseGenericParameters(Decl& header);
    std::span<const TypeSpec> parseConstraints();
    void parseWhereClauses(Decl& header);
    bool takeWord(std::string_view word);
    bool takeArrow();

    // slang/parse_slang_declarations.cpp
    const Decl* parseSlangDeclaration();
    std::optional<const Decl*> parseKeywordDeclaration(Decl& header, Modifiers modifiers);
    const Decl* makeGroup(const Decl& header, List<Decl> members);
    const Decl* parseSlangUsing(const Decl& header);
    const Decl* parseAlias(Decl header, std::uint32_t name);
    const Decl* parseLet(const Decl& header, TypeSpec type);
    void noteValue(Name name);
    const Decl* parseSlangVariables(Decl header, const TypeSpec& type, Decl::Kind kind);
    const Decl* parseSlangTypeDefinition(const Decl& header, Modifiers modifiers);
    const Decl* parseSlangEnum(const Decl& header);
    const Decl* parseSlangRecord(Decl header);
    QualifiedName parseFunctionName();
    std::span<const Parameter> parseSlangParameters();
    const Decl* parseSlangFunction(Decl header, const TypeSpec& result, QualifiedName name);
    const Decl* parseAccessors(Decl header, Modifiers modifiers);

    // slang/parse_slang_code.cpp
    const Expr* makeOpaque(std::uint32_t first);
    void finishOpaque(Stmt& stmt, std::uint32_t first, Stmt::Kind jump);
    /// False if the statement is one that HLSL has too.
    bool parseSlangStatement(Stmt& stmt);
    bool startsSlangLocal() const;
    void parseUnwrapping(Stmt& stmt);
    const Expr* parseSlangUnary();
    const Expr* parseTypeTest(const Expr* operand);

    /// Collects a list on a shared stack, which spares each list an allocation of its own.
    template <class T>
    class Collector {
    public:
        explicit Collector(std::vector<T>& stack) : stack_(stack), base_(stack.size()) {}
        ~Collector() { stack_.resize(base_); }
        Collector(const Collector&) = delete;
        Collector& operator=(const Collector&) = delete;
        void add(const T& item) { stack_.push_back(item); }
        std::span<const T> finish(Arena& arena) const {
            return arena.copy(std::span<const T>(stack_).subspan(base_));
        }

    private:
        std::vector<T>& stack_;
        std::size_t base_;
    };

    const TokenStream& stream_;
    const Token* tokens_;
    const bool isSlang_ = stream_.isSlang;
    Arena& arena_;
    NameTable& names_;
    Problems& problems_;
    std::uint32_t at_ = 0;
    Budget nodes_{limits::syntaxNodes};
    std::uint32_t end_;
    /// The first token of the statement or declaration being read.
    std::uint32_t start_ = 0;
    /// The first token of the body being read, or 0.
    std::uint32_t body_ = 0;
    int depth_ = 0;
    bool inTemplateArguments_ = false;
    /// The first half of the current `>>` has closed a list.
    bool halfClosed_ = false;
    std::uint32_t lastError_ = UINT32_MAX;
    NameMap<NameUse> uses_;
    /// Those that lie ahead.
    std::span<const UnnamedDeclaration> unnamed_;
    std::vector<CompiledShader> compiledShaders_;
    std::vector<const Expr*> exprStack_;
    std::vector<const Stmt*> stmtStack_;
    std::vector<const Decl*> declStack_;
    std::vector<NamePart> partStack_;
    std::vector<Declarator> declaratorStack_;
    std::vector<Parameter> parameterStack_;
};

} // namespace clippy::syntax
