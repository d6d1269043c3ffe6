#include "rules/common/tree.hpp"

#include <algorithm>

namespace clippy::rules {

bool hasPart(const Expr& expr, const std::function<bool(const Expr&)>& matches) {
    return matches(expr) || std::ranges::any_of(expr.operands, [&](const Expr* operand) {
               return hasPart(*operand, matches);
           });
}

bool mentions(const Expr& expr, const sema::Variable& variable) {
    return hasPart(
        expr, [&](const Expr& part) { return part.is(Expr::Kind::Variable) && part.variable == &variable; });
}

void forEachWritten(Context& context, Expr::Kind kind, const std::function<void(const Expr&)>& visit) {
    context.forEachExpression(kind, [&](const sema::Function& function, const Expr& expr) {
        if (!function.isStandIn)
            visit(expr);
    });
    for (const sema::Variable* global : context.program().globals) {
        if (!global->initializer || !global->isReferenced ||
            context.stream().shown(global->token).file->isBuiltIn())
            continue;
        hasPart(*global->initializer, [&](const Expr& part) {
            if (part.is(kind))
                visit(part);
            return false;
        });
    }
}

bool isBracketed(const TokenStream& stream, const Expr& expr) {
    return expr.range.first > 0 && stream.tokens[expr.range.first - 1].is(TokenKind::LeftParen) &&
           stream.tokens[expr.range.last + 1].is(TokenKind::RightParen);
}

std::uint32_t operatorToken(const TokenStream& stream, const Expr& expr) {
    std::uint32_t token = expr.operands[0]->range.last + 1;
    while (stream.tokens[token].is(TokenKind::RightParen))
        ++token;
    return token;
}

std::vector<const Expr*> chainOf(const Expr& expr) {
    std::vector<const Expr*> operands;
    for (std::vector<const Expr*> pending = {&expr}; !pending.empty();) {
        const Expr& next = pending.back()->asWritten();
        pending.pop_back();
        if (next.kind == expr.kind &&
            (next.is(Expr::Kind::Intrinsic) ? next.is(expr.intrinsic->id) : next.op == expr.op))
            pending.insert(pending.end(), next.operands.rbegin(), next.operands.rend());
        else
            operands.push_back(&next);
    }
    return operands;
}

bool hasStatement(const sema::Stmt& stmt, const std::function<bool(const sema::Stmt&)>& matches) {
    const auto within = [&](const sema::Stmt* inner) { return inner && hasStatement(*inner, matches); };
    return matches(stmt) || within(stmt.setup) || within(stmt.body) || within(stmt.otherwise) ||
           std::ranges::any_of(stmt.children, within);
}

bool hasPart(const sema::Stmt& stmt, const std::function<bool(const Expr&)>& matches) {
    const auto within = [&](const Expr* expr) { return expr && hasPart(*expr, matches); };
    return hasStatement(stmt, [&](const sema::Stmt& inner) {
        return within(inner.value) || within(inner.step) ||
               std::ranges::any_of(inner.variables, within, &sema::Variable::initializer);
    });
}

std::vector<const Branch*> inactiveWithin(const TokenStream& stream, TokenRange range) {
    const FileRange text = stream.shown(range);
    std::vector<const Branch*> arms;
    for (const Branch& arm : stream.inactive)
        if (arm.file->source == text.file && text.contains(arm.range()))
            arms.push_back(&arm);
    return arms;
}

bool hasHiddenMention(Context& context, const sema::Function& function, const sema::Variable& variable) {
    context.countSteps(function.expressions.size(), variable);
    const TokenStream& stream = context.stream();
    const FileRange text = stream.shown(function.range);
    const auto file = std::ranges::find(stream.files, text.file, &LexedFile::source);
    if (file == stream.files.end())
        return true;
    std::unordered_set<std::uint32_t> seen;
    const auto see = [&](std::uint32_t token) {
        if (stream.tokens[token].text == variable.name)
            seen.insert(stream.shown(token).begin);
    };
    for (const Expr* expr : function.expressions)
        see(expr->token);
    for (const sema::List<sema::Variable> declared : {function.locals, function.parameters})
        for (const sema::Variable* other : declared)
            see(other->token);
    const std::vector<Token>& written = (*file)->tokens;
    return std::any_of(
        std::ranges::lower_bound(written, text.begin, {}, &Token::offset),
        std::ranges::lower_bound(written, text.end, {}, &Token::offset),
        [&](const Token& token) { return token.text == variable.name && !seen.contains(token.offset); });
}

Report& reportAtText(Context& context, FileRange at, std::string message) {
    // The closing token comes from no macro, so it brings no notes.
    const auto end = static_cast<std::uint32_t>(context.stream().tokens.size() - 1);
    Report& report = context.report(TokenRange{end, end}, std::move(message));
    report.at = at;
    return report;
}

} // namespace clippy::rules
