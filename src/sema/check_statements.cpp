#include "sema/checker.hpp"
#include "support/scoped.hpp"

#include <algorithm>

namespace clippy::sema {

using StmtKind = Stmt::Kind;

void Checker::checkBody(LazyFunction& function) {
    resolveSignature(function);
    if (!function.declaration->hasBody())
        return;
    Body body;
    body.function = &function;
    body.expressions.reserve(function.declaration->body.last - function.declaration->body.first);
    const ScopedValue context(context_, {.scope = makeScope(function.scope),
                                         .body = &body,
                                         .blockEnd = function.declaration->body.last,
                                         .templateDepth = function.templateDepth});
    function.slots = function.receiver ? function.receiver->slots : 0;
    for (Variable* parameter : function.ownParameters) {
        Symbol symbol;
        symbol.variable = parameter;
        addLocal(*parameter);
        addSymbol(parameter->name, symbol, 0);
    }
    const syntax::Stmt* written = parser_.parseBody(*function.declaration);
    function.body =
        checkStatement(isSlang_ && function.name == "__init" ? withFinalReturn(*written) : written);
    function.expressions = arena_.copy(body.expressions);
    function.statements = arena_.copy(body.statements);
    function.locals = arena_.copy(body.locals);
    Arguments calls;
    Arguments intrinsicCalls;
    for (const Expr* expr : body.expressions)
        if (expr->is(Expr::Kind::Call) || expr->is(Expr::Kind::Intrinsic))
            (expr->is(Expr::Kind::Call) ? calls : intrinsicCalls).push_back(expr);
    function.calls = arena_.copy(calls);
    function.intrinsicCalls = arena_.copy(intrinsicCalls);
    function.index = static_cast<std::uint32_t>(program_.functions.size());
    program_.functions.push_back(&function);
}

List<Expr> Checker::checkGlobalExpressions(syntax::List<syntax::Expr> expressions) {
    Arguments checked;
    for (const syntax::Expr* expr : expressions)
        checked.push_back(check(*expr));
    return arena_.copy(checked);
}

Stmt* Checker::makeStmt(const syntax::Stmt& stmt) {
    auto* typed = arena_.make<Stmt>();
    typed->kind = stmt.kind;
    typed->range = stmt.range;
    typed->attributes = checkAttributes(stmt.attributes);
    context_.body->statements.push_back(typed);
    return typed;
}

const Stmt* Checker::checkStatement(const syntax::Stmt* stmt) {
    if (!stmt)
        return nullptr;
    if (observer_)
        observer_->entered(*stmt);
    Stmt& typed = *makeStmt(*stmt);
    const bool opensScope = stmt->kind != StmtKind::Declaration &&
                            !(stmt->kind == StmtKind::For && target_.hlslVersion < 2021 && !isSlang_);
    const ScopedValue blockEnd(context_.blockEnd, opensScope ? stmt->range.last : context_.blockEnd);
    switch (stmt->kind) {
    case StmtKind::Block: {
        std::vector<const Stmt*> children;
        children.reserve(stmt->children.size());
        for (const syntax::Stmt* child : stmt->children)
            children.push_back(checkStatement(child));
        typed.children = arena_.copy(children);
        break;
    }
    case StmtKind::Declaration: checkLocalDeclaration(*stmt->declaration, typed); break;
    case StmtKind::If: checkIfChain(*stmt, typed); break;
    case StmtKind::For:
    case StmtKind::While:
    case StmtKind::DoWhile:
        checkLoopSetup(*stmt, typed);
        typed.value = checkCondition(stmt->value);
        typed.step = stmt->step ? check(*stmt->step) : nullptr;
        typed.body = checkStatement(stmt->body);
        break;
    case StmtKind::Return:
        if (isSlang_ && context_.body->function->name == "__init" && !stmt->value)
            typed.value = checkThis(stmt->range);
        else if (stmt->value)
            typed.value = checkInitializer(*stmt->value, context_.body->function->result.type);
        break;
    default:
        typed.setup = checkStatement(stmt->setup);
        typed.value = stmt->value ? check(*stmt->value) : nullptr;
        typed.body = checkStatement(stmt->body);
        break;
    }
    return &typed;
}

void Checker::checkIfChain(const syntax::Stmt& first, Stmt& typed) {
    Stmt* link = &typed;
    for (const syntax::Stmt* stmt = &first;; stmt = stmt->otherwise) {
        link->setup = checkStatement(stmt->setup);
        link->value = checkCondition(stmt->value);
        link->body = checkStatement(stmt->body);
        if (!stmt->otherwise || stmt->otherwise->kind != StmtKind::If) {
            link->otherwise = checkStatement(stmt->otherwise);
            return;
        }
        Stmt* next = makeStmt(*stmt->otherwise);
        link->otherwise = next;
        link = next;
    }
}

void Checker::checkLoopSetup(const syntax::Stmt& stmt, Stmt& typed) {
    typed.setup = checkStatement(stmt.setup);
    if (!typed.setup)
        return;
    for (const Variable* variable : typed.setup->variables)
        context_.scope->symbols.get(variable->name)->leaks = true;
}

void Checker::checkLocalDeclaration(const syntax::Decl& decl, Stmt& typed) {
    if (decl.kind != syntax::Decl::Kind::Variables || decl.isTemplate)
        return declareOne(decl);
    typed.variables = arena_.copy(declareVariables(decl.as<syntax::VariablesDecl>()));
}

const Expr* Checker::checkCondition(const syntax::Expr* expr) {
    return expr ? convert(check(*expr), scalarType(ScalarKind::Bool)) : nullptr;
}

} // namespace clippy::sema
