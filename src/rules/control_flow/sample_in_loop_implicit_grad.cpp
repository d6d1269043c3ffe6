#include "rules/common/floats.hpp"
#include "rules/common/gradients.hpp"
#include "rules/frame/context.hpp"
#include "sema/constants.hpp"
#include "support/text.hpp"

namespace clippy::rules::sample_in_loop_implicit_grad {
namespace {

/// The statement of the sample's own function before which the quad is still whole, if there is one.
const sema::Stmt* statementBeforeSplit(const Instance& instance, Index index) {
    const Body& body = instance.body;
    const Instruction& branch = body[instance.flow(index).branch];
    if (!branch.is(Op::If) || branch.site != body[index].site)
        return nullptr;
    Index outermost = instance.flow(index).branch;
    while (body.loopOf(outermost) != 0 && body[body.loopOf(outermost)].site == branch.site)
        outermost = body.loopOf(outermost);
    if (instance.flow(outermost).variesWithin(Scope::Quad))
        return nullptr;
    const TokenRange split =
        body[outermost].is(Op::Loop) ? body[outermost].statement->range : branch.source->range;
    const sema::Stmt* found = nullptr;
    for (const sema::Stmt* block : body.sites[branch.site].function->statements)
        for (const sema::Stmt* child : block->children)
            if (child->range.first <= split.first && split.last <= child->range.last &&
                body[index].source->range.last <= block->range.last && child->kind != sema::Stmt::Kind::Block)
                found = std::ranges::any_of(
                            block->children,
                            [](const sema::Stmt* other) { return other->kind == sema::Stmt::Kind::Case; })
                            ? nullptr
                            : child;
    return found;
}

/// Whether the expression has the same value at `from` as anywhere up to the token `until`.
bool canMoveUp(const sema::Function& function, const Expr& expr, std::uint32_t from, std::uint32_t until) {
    if (expr.is(Expr::Kind::Index) || (expr.is(Expr::Kind::Intrinsic) && expr.intrinsic->role() > Role::Pure))
        return false;
    if (!expr.is(Expr::Kind::Variable))
        return !expr.is(Expr::Kind::This) && std::ranges::all_of(expr.operands, [&](const Expr* operand) {
            return canMoveUp(function, *operand, from, until);
        });
    const sema::Variable& variable = *expr.variable;
    if (variable.token >= from ||
        (variable.storage == sema::Storage::Static && !variable.has(Modifier::Const)))
        return false;
    return std::ranges::none_of(function.expressions, [&](const Expr* other) {
        for (std::size_t at = 0; at < other->operands.size() && other->token >= from && other->token <= until;
             ++at)
            if ((other->writesOperand(at) ||
                 (at == 0 && other->hasReceiver && other->is(Expr::Kind::Call))) &&
                other->operands[at]->rootVariable() == &variable)
                return true;
        return false;
    });
}

/// A stem for two new names, after the coordinate or else the texture; empty if the unit uses those already.
std::string stemFor(const Context& context, const Expr& call) {
    const Expr& coordinate = *call.operands[call.address];
    const bool isNamed = coordinate.is(Expr::Kind::Variable) || coordinate.is(Expr::Kind::Field);
    const sema::Variable* source = isNamed ? coordinate.variable : call.operands[0]->rootVariable();
    std::string stem(source ? source->name.text() : "uv");
    stem.erase(0, std::min(stem.find_first_not_of('_'), stem.size() - 1));
    stem[0] = toLower(stem[0]);
    const auto isTaken = [&, x = stem + "Dx", y = stem + "Dy"](const Token& token) {
        return token.text == x || token.text == y;
    };
    return std::ranges::any_of(context.stream().tokens, isTaken) ? "" : stem;
}

/// The stem of gradients of the same coordinate that stand just before `statement`, as an earlier fix leaves
/// them.
std::string findTakenGradients(const Context& context, const sema::Function& function,
                               const sema::Stmt& statement, const Expr& coordinate) {
    for (const sema::Stmt* other : function.statements) {
        if (other->range.last + 1 != statement.range.first || other->variables.size() != 2)
            continue;
        const std::string_view name = other->variables[0]->name.text();
        std::string stem(name.substr(0, name.size() - std::min<std::size_t>(name.size(), 2)));
        const auto takes = [&](std::size_t at, const char* intrinsic, const char* suffix) {
            const Expr* value = other->variables[at]->initializer;
            return value && value->is(Expr::Kind::Intrinsic) && value->intrinsic->name == intrinsic &&
                   other->variables[at]->name == stem + suffix &&
                   other->variables[at]->has(Modifier::Const) &&
                   areAlike(context, *value->operands[0], coordinate);
        };
        if (takes(0, "ddx", "Dx") && takes(1, "ddy", "Dy"))
            return stem;
    }
    return {};
}

void suggestExplicitGradients(Context& context, const Instance& instance, Index index, Report& report) {
    report.help(
        "take the gradients with `ddx` and `ddy` before the split and use `SampleGrad`; `SampleLevel` "
        "suits only a texture with one level");
    // Each search passes over the sample's whole function.
    constexpr std::size_t mostSearches = 200;
    if (context.reports().size() > mostSearches)
        return;
    const Expr& call = *instance.body[index].source;
    const sema::Stmt* before =
        call.is(Builtin::Sample) && call.address == 2 ? statementBeforeSplit(instance, index) : nullptr;
    if (!before || context.stream().isFromMacroBody(call.token))
        return;
    const sema::Function& function = *instance.body.sites[instance.body[index].site].function;
    const Expr& coordinate = *call.operands[call.address];
    const bool isWhole =
        coordinate.type->isFloating() && &coordinate.asWritten() == &coordinate &&
        gradientOperands(instance.body, instance.body[index]).size() == coordinate.type->slots;
    if (!isWhole || function.isTemplateInstance || sema::hasSideEffects(coordinate) ||
        context.stream().tokens[coordinate.range.last + 1].is(TokenKind::RightParen) !=
            (coordinate.range.last + 1 == call.range.last) ||
        !canMoveUp(function, coordinate, before->range.first, std::max(before->range.last, call.range.last)))
        return;
    const Editor& edit = context.edit();
    std::vector<MaybeEdit> edits;
    std::string stem = findTakenGradients(context, function, *before, coordinate);
    if (stem.empty()) {
        stem = stemFor(context, call);
        edits.push_back(edit.insertLineBefore(
            before->range, fmt::format("const {0} {1}Dx = ddx({2}), {1}Dy = ddy({2});",
                                       sema::typeName(*coordinate.type), stem, edit.text(coordinate.range))));
    }
    edits.push_back(edit.replace({call.token, call.token}, "SampleGrad"));
    edits.push_back(edit.insertAfter(coordinate.range, fmt::format(", {0}Dx, {0}Dy", stem)));
    if (!stem.empty())
        report.suggestion("take the gradients before the split, and use `SampleGrad`", edits);
}

void check(Context& context) {
    reportSplitGradients(context, Role::ImplicitSample,
                         [&](const Instance& instance, Index index, Report& report) {
                             suggestExplicitGradients(context, instance, index, report);
                         });
}

} // namespace

extern const Rule rule = {
    .id = "sample-in-loop-implicit-grad",
    .category = "control-flow",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "a sample that takes its gradient after the quad has split",
    .check = check,
    .options = gradientOptions,
};

} // namespace clippy::rules::sample_in_loop_implicit_grad
