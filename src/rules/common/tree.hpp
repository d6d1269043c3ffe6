#pragma once

#include "rules/frame/context.hpp"

/// Questions about the typed tree and the text that it was written as.
namespace clippy::rules {

inline bool encloses(TokenRange outer, TokenRange inner) {
    return outer.first <= inner.first && inner.last <= outer.last;
}

/// Whether the expression, or any below it, `matches`.
bool hasPart(const Expr& expr, const std::function<bool(const Expr&)>& matches);
bool hasPart(const sema::Stmt& stmt, const std::function<bool(const Expr&)>& matches);
bool hasStatement(const sema::Stmt& stmt, const std::function<bool(const sema::Stmt&)>& matches);

bool mentions(const Expr& expr, const sema::Variable& variable);

/// Visits the nodes of a kind that the user wrote, in functions and in the initializers of globals.
void forEachWritten(Context& context, Expr::Kind kind, const std::function<void(const Expr&)>& visit);

/// For an operand of another operator.
bool isBracketed(const TokenStream& stream, const Expr& expr);

/// The operator of a binary or conditional expression.
std::uint32_t operatorToken(const TokenStream& stream, const Expr& expr);

/// The operands of a run of one operator, or of nested calls of one intrinsic, as written.
std::vector<const Expr*> chainOf(const Expr& expr);

/// The arms of `#if` within these tokens that this build leaves out.
std::vector<const Branch*> inactiveWithin(const TokenStream& stream, TokenRange range);

/// Whether the function's text names the variable where the tree does not: in an inactive arm, in a macro's
/// argument that was dropped, or in code that did not parse.
bool hasHiddenMention(Context& context, const sema::Function& function, const sema::Variable& variable);

/// Reports at text that gives no token, such as a directive.
Report& reportAtText(Context& context, FileRange at, std::string message);

} // namespace clippy::rules
