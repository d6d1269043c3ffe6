#include "rules/common/floats.hpp"
#include "rules/common/tree.hpp"
#include "rules/frame/context.hpp"
#include "sema/constants.hpp"

namespace clippy::rules::expression_without_effect {
namespace {

/// Finds the code that does nothing but give a value, through calls too.
class Purity {
public:
    explicit Purity(const TokenStream& stream) : stream_(stream) {}

    bool holdsFor(const Expr& expr) {
        return !hasPart(expr, [&](const Expr& part) { return part.is(Expr::Kind::Assign) || acts(part, 0); });
    }

private:
    static constexpr int deepestCall = 8;

    bool acts(const Expr& expr, int depth) {
        if (expr.is(Expr::Kind::Call))
            return depth == deepestCall || acts(*expr.function, depth + 1);
        if (expr.is(Expr::Kind::Intrinsic))
            return expr.outputs != 0 || expr.intrinsic->role() > Role::MemoryLoad;
        if (!expr.is(Expr::Kind::Assign))
            return expr.is(Expr::Kind::Unresolved) || expr.type->isUnknown();
        const sema::Variable* target = expr.operands[0]->rootVariable();
        return !target || target->storage > sema::Storage::Parameter ||
               hasPart(*expr.operands[0], [](const Expr& part) { return part.type->object != nullptr; });
    }

    bool acts(const sema::Function& function, int depth) {
        if (const auto [known, isNew] = acts_.try_emplace(&function, true); !isNew)
            return known->second;
        return acts_[&function] = !function.body || function.isStandIn || function.isTemplateInstance ||
                                  function.result.type->is(sema::Type::Kind::Void) ||
                                  std::ranges::any_of(function.parameters, &sema::Variable::isOutput) ||
                                  std::ranges::count(function.statements, sema::Stmt::Kind::Discard,
                                                     &sema::Stmt::kind) != 0 ||
                                  std::ranges::any_of(function.expressions,
                                                      [&](const Expr* part) { return acts(*part, depth); }) ||
                                  !inactiveWithin(stream_, function.range).empty();
    }

    const TokenStream& stream_;
    std::unordered_map<const sema::Function*, bool> acts_;
};

bool isMarkedVoid(const Expr& expr) {
    return expr.type->is(sema::Type::Kind::Void);
}

void checkStatement(Context& context, Purity& purity, const Expr& expr) {
    // A name on its own is a way to say that it is unused.
    const bool computes = expr.is(Expr::Kind::Binary) || expr.is(Expr::Kind::Unary) ||
                          expr.is(Expr::Kind::Conditional) || expr.is(Expr::Kind::Call) ||
                          expr.is(Expr::Kind::Intrinsic);
    if (!computes || isMarkedVoid(expr) || !purity.holdsFor(expr) ||
        context.stream().isFromMacroBody(expr.token) || !context.stream().editable(expr.range))
        return;
    Report& report = context.report(expr, "this computes a value and drops it")
                         .help("assign the result, or remove the statement");
    const Expr* first = expr.arguments().empty() ? nullptr : &expr.arguments()[0]->asWritten();
    const sema::Variable* root = first ? first->rootVariable() : nullptr;
    if (!root || root->has(Modifier::Const) || root->storage > sema::Storage::Parameter)
        return;
    if (expr.isBinary(Operator::Equal))
        report.suggestion("assign with `=`", {context.edit().replace({expr.token, expr.token}, "=")});
    else if (first->type == expr.type)
        report.suggestion("assign the result", {context.edit().insertBefore(
                                                   expr.range, context.edit().text(first->range) + " = ")});
}

void checkComma(Context& context, Purity& purity, const Expr& comma, const sema::Type* wanted) {
    const std::vector<const Expr*> operands = chainOf(comma);
    const Expr& kept = *operands.back();
    const auto dropped = std::find_if(operands.begin(), operands.end() - 1, [&](const Expr* operand) {
        // `(0, 0, 0)` gives what was meant.
        const std::optional<sema::Scalar> own = sema::foldScalar(*operand);
        const std::optional<sema::Scalar> last = sema::foldScalar(kept);
        return !(own && last ? own->real() == last->real() : areAlike(context, *operand, kept)) &&
               !isMarkedVoid(*operand) && purity.holdsFor(*operand);
    });
    if (dropped == operands.end() - 1 || kept.is(Expr::Kind::Assign) ||
        context.stream().isFromMacroBody(operatorToken(context.stream(), comma)))
        return;
    Report& report =
        context
            .report(comma, fmt::format("a comma keeps only its last operand, so this is just `{}`",
                                       context.edit().excerpt(kept.range)))
            .help("is the name of a vector type or a function missing before the bracket?");
    std::uint32_t components = 0;
    for (const Expr* operand : operands)
        components += operand->type->components;
    if (wanted && wanted->is(sema::Type::Kind::Vector) && wanted->components == components &&
        isBracketed(context.stream(), comma))
        report.suggestion("construct the vector",
                          {context.edit().insertBefore({comma.range.first - 1, comma.range.last + 1},
                                                       sema::typeName(*wanted))});
}

void check(Context& context) {
    Purity purity(context.stream());
    for (const sema::Function* function : context.program().functions)
        for (const sema::Stmt* stmt : function->statements)
            if (stmt->kind == sema::Stmt::Kind::Expression && !function->isStandIn)
                checkStatement(context, purity, *stmt->value);

    std::vector<const Expr*> commas;
    forEachWritten(context, Expr::Kind::Comma, [&](const Expr& comma) {
        commas.push_back(&comma);
        context.isFirstVisit(comma.operands[0]);
    });
    if (commas.empty())
        return;
    std::unordered_map<const Expr*, const sema::Type*> wanted;
    forEachWritten(context, Expr::Kind::Convert, [&](const Expr& conversion) {
        if (!conversion.isExplicit && conversion.operands[0]->is(Expr::Kind::Comma))
            wanted[conversion.operands[0]] = conversion.type;
    });
    for (const Expr* comma : commas)
        if (!context.hasVisited(comma))
            checkComma(context, purity, *comma, wanted[comma]);
}

} // namespace

extern const Rule rule = {
    .id = "expression-without-effect",
    .category = "values",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "an expression whose value is dropped and that does nothing else",
    .check = check,
};

} // namespace clippy::rules::expression_without_effect
