// Returns, jumps and case labels.
#include "sema/compile/review.hpp"
#include "sema/constants.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::sema::compile {
namespace {

bool hasKind(const Function& function, Stmt::Kind kind) {
    return std::ranges::count(function.statements, kind, &Stmt::kind) != 0;
}

/// Whether control plainly runs out of the statement's end. Compilers differ on loops and switches that
/// return, and on `discard`.
bool runsOut(const Stmt* stmt) {
    // An `else if` chain may be long, so it takes no recursion.
    for (; stmt && stmt->kind == Stmt::Kind::If; stmt = stmt->otherwise) {
        if (!stmt->value || isConstant(*stmt->value))
            return false;
        if (runsOut(stmt->body))
            return true;
    }
    if (!stmt || stmt->kind == Stmt::Kind::Declaration)
        return true;
    if (stmt->kind == Stmt::Kind::Expression)
        return !stmt->value ||
               !(stmt->value->is(Expr::Kind::Unresolved) || stmt->value->is(Builtin::EndsInvocation));
    return stmt->kind == Stmt::Kind::Block && std::ranges::all_of(stmt->children, runsOut);
}

class FlowJudge {
public:
    FlowJudge(Review& review, const Function& function) : review_(review), function_(function) {}

    void run() {
        for (const Stmt* stmt : function_.statements) {
            // Statements come in the order of their starts.
            while (!targets_.empty() && targets_.back()->range.last < stmt->range.first)
                targets_.pop_back();
            if (stmt->kind == Stmt::Kind::Return)
                judgeReturn(*stmt);
            else if (stmt->kind == Stmt::Kind::Break || stmt->kind == Stmt::Kind::Continue)
                judgeJump(*stmt);
            else if (stmt->kind == Stmt::Kind::Switch && stmt->body)
                judgeLabels(*stmt->body);
            if (stmt->isLoop() || stmt->kind == Stmt::Kind::Switch)
                targets_.push_back(stmt);
        }
        judgeEnd();
    }

private:
    bool returnsValue() const { return !function_.result.type->is(Type::Kind::Void); }

    bool hasSureResult(std::uint32_t use) const {
        return review_.isFaithful(&function_) && review_.certainty.hasSureType(function_.result, use);
    }

    void judgeReturn(const Stmt& stmt) {
        if (returnsValue() ? stmt.value != nullptr : !stmt.value || !stmt.value->type->isNumeric())
            return;
        if (!hasSureResult(stmt.range.first) || !review_.certainty.isSteady(stmt.range) ||
            (stmt.value && !review_.certainty.hasSureType(*stmt.value)))
            return;
        review_.add(stmt.range, stmt.value ? fmt::format("`{}` is `void`, and can't return a value",
                                                         function_.name.text())
                                           : fmt::format("`{}` must return `{}`", function_.name.text(),
                                                         typeName(*function_.result.type)));
    }

    void judgeJump(const Stmt& jump) {
        const bool isBreak = jump.kind == Stmt::Kind::Break;
        if (isBreak ? !targets_.empty() : std::ranges::any_of(targets_, &Stmt::isLoop))
            return;
        if (!review_.lacksCode && review_.isFaithful(&function_) &&
            review_.certainty.isSteady(function_.body->range))
            review_.add(jump.range,
                        isBreak ? "`break` stands in no loop or switch" : "`continue` stands in no loop");
    }

    void judgeLabels(const Stmt& body) {
        std::map<std::int64_t, const Stmt*> labels;
        for (const Stmt* label : body.children) {
            if (label->kind != Stmt::Kind::Case || !label->value || !label->value->is(Expr::Kind::Constant))
                continue;
            const auto [known, isNew] = labels.try_emplace(label->value->constant.integer(), label);
            const Stmt& first = *known->second;
            if (isNew || review_.certainty.isOptional(first.range.first, label->range.first) ||
                review_.certainty.isOptional(label->range.first, first.range.first) ||
                !review_.certainty.isSteady(first.range, Certainty::Match::Exact) ||
                !review_.certainty.isSteady(label->range, Certainty::Match::Exact))
                continue;
            review_.add(label->range, fmt::format("the switch already has a case for {}", known->first))
                .notes.push_back({first.range, "it is here"});
        }
    }

    /// Whether a macro or an inactive branch could hold the `return` that is missing.
    bool couldHideReturn() const {
        const Stmt& body = *function_.body;
        const std::span<const Token> all = review_.certainty.written(body.range);
        const auto returns = std::ranges::count(function_.statements, Stmt::Kind::Return, &Stmt::kind);
        if (all.empty() || std::ranges::count(all, TokenKind::Return, &Token::kind) != returns)
            return true;
        const std::uint32_t last =
            body.children.empty() ? body.range.first : body.children.back()->range.first;
        // A macro that left no tokens may stand just before the last statement's `;`.
        const std::span<const Token> tail =
            review_.certainty.written({std::max(last - 1, body.range.first), body.range.last});
        for (std::size_t at = 1; at < tail.size(); ++at) {
            const Token& token = tail[at];
            const bool mayStartStatement =
                token.has(Token::StartsLine) || tail[at - 1].is(TokenKind::Semicolon) ||
                tail[at - 1].is(TokenKind::LeftBrace) || tail[at - 1].is(TokenKind::RightBrace) ||
                tail[at - 1].is(TokenKind::RightParen) || tail[at - 1].is(TokenKind::Else);
            if (token.is(TokenKind::Hash) ||
                (mayStartStatement && token.is(TokenKind::Identifier) &&
                 ((token.text.text().size() > 2 && isInCapitals(token.text.text())) ||
                  review_.certainty.unread().macro(token.text))))
                return true;
        }
        return tail.empty();
    }

    bool isReached() const {
        return std::ranges::any_of(review_.unit.program.entryPoints, [&](const EntryPoint& entry) {
            return !review_.certainty.spend(entry.reached.size()) ||
                   std::ranges::count(entry.reached, &function_) != 0;
        });
    }

    void judgeEnd() {
        const Stmt& body = *function_.body;
        if (!returnsValue() || (!body.children.empty() && body.children.back()->kind == Stmt::Kind::Return))
            return;
        const bool returnsSomewhere = hasKind(function_, Stmt::Kind::Return);
        const bool mayNotEnd = std::ranges::any_of(function_.statements, [](const Stmt* stmt) {
            return stmt->kind == Stmt::Kind::Discard ||
                   (stmt->isLoop() && (!stmt->value || isConstant(*stmt->value)));
        });
        // FXC follows the paths only of what it compiles.
        if (returnsSomewhere ? !runsOut(&body) || !isReached() : mayNotEnd)
            return;
        if (!hasSureResult(body.range.last) || couldHideReturn())
            return;
        review_
            .add({function_.token, function_.token},
                 fmt::format("`{}` {} returning `{}`", function_.name.text(),
                             returnsSomewhere ? "can end without" : "ends without",
                             typeName(*function_.result.type)))
            .notes.push_back({{body.range.last, body.range.last}, "it ends here"});
    }

    Review& review_;
    const Function& function_;
    /// The loops and switches round the statement in hand.
    std::vector<const Stmt*> targets_;
};

} // namespace

void findFlowErrors(Review& review) {
    // Slang has labels and accessors, and only warns of a missing `return` on some targets.
    if (review.stream.isSlang)
        return;
    for (const Function* function : review.unit.program.functions)
        if (!function->isTemplateInstance && !function->isStandIn)
            FlowJudge(review, *function).run();
}

} // namespace clippy::sema::compile
