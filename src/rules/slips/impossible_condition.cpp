#include "rules/common/floats.hpp"
#include "rules/common/mentions.hpp"
#include "rules/common/tree.hpp"
#include "rules/frame/context.hpp"
#include "sema/constants.hpp"

#include <cmath>

namespace clippy::rules::impossible_condition {
namespace {

/// `subject op bound`, where the bound is written as a number.
struct Test {
    const Expr* whole = nullptr;
    const Expr* subject = nullptr;
    Operator op = Operator::None;
    double bound = 0;
};

std::optional<Test> testOf(const Context& context, const Expr& expr) {
    if (!expr.is(Expr::Kind::Binary) || !sema::isComparison(expr.op))
        return std::nullopt;
    for (const std::size_t side : {1U, 0U})
        if (const std::optional<double> bound = literalOf(context, *expr.operands[side]))
            return Test{&expr, &expr.operands[1 - side]->asWritten(),
                        side == 1 ? expr.op : sema::swapped(expr.op), *bound};
    return std::nullopt;
}

bool holdsAt(const Test& test, double value) {
    return analysis::decide(test.op, Interval::exactly(value), Interval::exactly(test.bound)) == true;
}

/// A value that wraps round fails an upper bound, which then does the work of both tests.
bool isBoundedAbove(const Context& context, const sema::Function& function, const Test& test) {
    const sema::Variable* root = test.subject->rootVariable();
    const auto isSubject = [&](const Expr& side) {
        return root ? side.rootVariable() == root : areAlike(context, side, *test.subject);
    };
    return std::ranges::any_of(function.expressions, [&](const Expr* other) {
        if (!other->is(Expr::Kind::Binary) || other->op < Operator::Less ||
            other->op > Operator::GreaterEqual)
            return false;
        const std::optional<Test> plain = testOf(context, *other);
        return !(plain && plain->bound == 0) && std::ranges::any_of(other->operands, [&](const Expr* side) {
            return isSubject(side->asWritten());
        });
    });
}

bool takesBits(const Expr& expr) {
    return expr.is(Builtin::Reinterpret);
}

/// Whether the code shows a way below zero. Without one, the test is only a spare precaution.
bool isMeantToGoNegative(Mentions& mentions, const sema::Function& function, const Expr& subject) {
    const auto subtracts = [](const Expr& expr) {
        return hasPart(expr, [](const Expr& part) {
            return part.op == Operator::Subtract || part.op == Operator::Negate;
        });
    };
    const sema::Variable* root = subject.rootVariable();
    return subtracts(subject) || (root && root->initializer && subtracts(*root->initializer)) ||
           (root && std::ranges::any_of(mentions.writes(function, *root),
                                        [&](const Expr* write) { return subtracts(*write); }));
}

bool hasOtherExit(const sema::Stmt& loop) {
    return hasStatement(loop, [](const sema::Stmt& stmt) {
        return stmt.kind == sema::Stmt::Kind::Break || stmt.kind == sema::Stmt::Kind::Return;
    });
}

void checkUnsigned(Context& context, Mentions& mentions, const sema::Function& function, const Test& test) {
    const sema::Type& type = *test.subject->type;
    if (!type.isIntegral() || !sema::isUnsigned(type.scalar) || test.bound != 0 ||
        (test.op != Operator::Less && test.op != Operator::GreaterEqual) || sema::isConstant(*test.subject))
        return;
    context.countSteps(function.expressions.size(), *test.whole);
    const auto loop = std::ranges::find_if(function.statements, [&](const sema::Stmt* stmt) {
        return stmt->isLoop() && stmt->value && &stmt->value->asWritten() == test.whole;
    });
    const bool boundsLoop = loop != function.statements.end();
    // A loop with no step and a way out is written to run until it takes that.
    if (boundsLoop ? !(*loop)->step && hasOtherExit(**loop)
                   : !hasPart(*test.subject, takesBits) &&
                         (!isMeantToGoNegative(mentions, function, *test.subject) ||
                          isBoundedAbove(context, function, test)))
        return;
    const sema::Variable* variable =
        test.subject->is(Expr::Kind::Variable) ? test.subject->variable : nullptr;
    Report& report = context
                         .report(*test.whole, fmt::format("`{}` is unsigned, so this is always {}",
                                                          context.edit().excerpt(test.subject->range),
                                                          test.op == Operator::Less ? "false"
                                                          : boundsLoop ? "true and never ends the loop"
                                                                       : "true"))
                         .help("use a signed type, or test before the subtraction");
    if (variable)
        report.note(*variable, fmt::format("it is declared as `{}` here", sema::typeName(type)));
    if (variable && variable->storage == sema::Storage::Local && type.is(sema::Type::Kind::Scalar) &&
        !context.edit().sharesType(*variable))
        report.suggestion("make it an `int`", {context.edit().replace(variable->typeRange, "int")});
}

void checkMask(Context& context, const Test& test) {
    if (!test.subject->isBinary(Operator::BitAnd) ||
        (test.op != Operator::Equal && test.op != Operator::NotEqual) || test.bound < 0 ||
        test.bound > UINT32_MAX)
        return;
    const std::optional<std::int64_t> mask = sema::foldInteger(*test.subject->operands[1]);
    if (mask && *mask > 0 && (static_cast<std::int64_t>(test.bound) & ~*mask) != 0)
        context
            .report(*test.whole, fmt::format("a mask of {:#x} can't give {:g}, so this is always {}", *mask,
                                             test.bound, test.op == Operator::NotEqual))
            .help("compare with 0, or with the mask");
}

void checkReduction(Context& context, const Expr& expr) {
    const Expr& reduction = expr.operands[0]->asWritten();
    const Expr& bound = expr.operands[1]->asWritten();
    if (expr.op > Operator::GreaterEqual || (!reduction.is(Builtin::All) && !reduction.is(Builtin::Any)) ||
        reduction.operands[0]->asWritten().type->scalar == ScalarKind::Bool)
        return;
    // `any(v) > 0` is `any(v)`, which is near enough to what it reads as.
    if (const std::optional<sema::Scalar> number = sema::foldScalar(bound);
        number && expr.op == Operator::Greater && number->real() == 0)
        return;
    context
        .report(expr, fmt::format("`{}` gives 0 or 1, and that is what is compared here, not the components",
                                  reduction.intrinsic->name))
        .suggestion("compare inside the call",
                    {context.edit().replace({reduction.range.last, reduction.range.last}, ""),
                     context.edit().insertAfter(expr.range, ")")});
}

/// Whether some value gives both tests that outcome.
bool canAgree(const Test& a, const Test& b, bool outcome) {
    const std::array samples = {a.bound, b.bound, (a.bound + b.bound) / 2, -analysis::infinity,
                                analysis::infinity};
    return std::ranges::any_of(
        samples, [&](double value) { return holdsAt(a, value) == outcome && holdsAt(b, value) == outcome; });
}

std::vector<Test> testsIn(const Context& context, const Expr& condition, Operator joiner) {
    constexpr std::size_t longestChain = 32;
    std::vector<Test> tests;
    for (const Expr* part : condition.isBinary(joiner) ? chainOf(condition) : std::vector{&condition})
        if (const std::optional<Test> test = testOf(context, *part); test && tests.size() < longestChain)
            tests.push_back(*test);
    return tests;
}

void checkPair(Context& context, const Test& first, const Test& second, bool outcome) {
    // A negative bound is a large one to an unsigned value.
    const bool wraps =
        sema::isUnsigned(first.subject->type->scalar) && std::min(first.bound, second.bound) < 0;
    if (first.whole->token >= second.whole->token || wraps || sema::isConstant(*first.subject) ||
        canAgree(first, second, outcome) || !areAlike(context, *first.subject, *second.subject) ||
        !context.isFirstVisit(second.whole))
        return;
    // `x <= 0 || x >= 0` is a test for NaN.
    if (!outcome && first.subject->type->isFloating() && first.bound == second.bound)
        return;
    context.report(*second.whole, fmt::format("this is always {} where it is reached", !outcome))
        .note(*first.whole, fmt::format("it is reached only when this is {}", outcome))
        .help(outcome ? "was `||`, or another operand, meant?" : "was `&&`, or another operand, meant?");
}

bool isWrittenWithin(sema::List<Expr> writes, TokenRange range) {
    const Expr* write = Mentions::firstAfter(writes, range.first);
    return write && write->token <= range.last;
}

void checkNested(Context& context, Mentions& mentions, const sema::Function& function,
                 const sema::Stmt& outer) {
    const sema::List<sema::Stmt> inside = outer.body->kind == sema::Stmt::Kind::Block
                                              ? outer.body->children
                                              : sema::List<sema::Stmt>(&outer.body, 1);
    for (const sema::Stmt* inner : inside) {
        if (inner->kind != sema::Stmt::Kind::If)
            continue;
        for (const Test& first : testsIn(context, outer.value->asWritten(), Operator::And)) {
            const sema::Variable* root =
                first.subject->is(Expr::Kind::Variable) ? first.subject->variable : nullptr;
            for (const Test& second : testsIn(context, inner->value->asWritten(), Operator::And))
                if (root && root->storage <= sema::Storage::Parameter &&
                    second.subject->rootVariable() == root && !canAgree(first, second, true) &&
                    !isWrittenWithin(mentions.writes(function, *root), outer.range) &&
                    inactiveWithin(context.stream(), outer.range).empty())
                    checkPair(context, first, second, true);
        }
    }
}

void check(Context& context) {
    Mentions mentions;
    context.forEachExpression(Expr::Kind::Binary, [&](const sema::Function& function, const Expr& expr) {
        if (expr.op < Operator::Less || function.isTemplateInstance || function.isStandIn ||
            context.stream().isFromMacroBody(expr.token))
            return;
        if (!sema::isComparison(expr.op)) {
            const std::vector<Test> tests = testsIn(context, expr, expr.op);
            for (const Test& first : tests)
                for (const Test& second : tests)
                    checkPair(context, first, second, expr.op == Operator::And);
            return;
        }
        checkReduction(context, expr);
        if (const std::optional<Test> test = testOf(context, expr)) {
            checkUnsigned(context, mentions, function, *test);
            checkMask(context, *test);
        }
    });
    for (const sema::Function* function : context.program().functions)
        for (const sema::Stmt* stmt : function->statements)
            if (stmt->kind == sema::Stmt::Kind::If && stmt->body)
                checkNested(context, mentions, *function, *stmt);
}

} // namespace

extern const Rule rule = {
    .id = "impossible-condition",
    .category = "slips",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "a comparison whose result never changes",
    .check = check,
};

} // namespace clippy::rules::impossible_condition
