#include "rules/common/gradients.hpp"
#include "rules/frame/context.hpp"
#include "sema/constants.hpp"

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
                found = child;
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

void suggestExplicitGradients(Context& context, const Instance& instance, Index index, Report& report) {
    report.help("take the gradients with `ddx` and `ddy` before the split and use `SampleGrad`, or choose a "
                "level with `SampleLevel`");
    // Each search passes over the sample's whole function.
    constexpr std::size_t mostSearches = 1000;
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
    const FileRange place = context.stream().shown(call.token);
    const LineColumn position = place.file->position(place.begin);
    const std::string name = fmt::format("gradient{}_{}", position.line, position.column);
    const Editor& edit = context.edit();
    report.suggestion(
        "take the gradients before the split, and use `SampleGrad`",
        {edit.insertLineBefore(before->range, fmt::format("const {0} {1}X = ddx({2}), {1}Y = ddy({2});",
                                                          sema::typeName(*coordinate.type), name,
                                                          edit.text(coordinate.range))),
         edit.replace({call.token, call.token}, "SampleGrad"),
         edit.insertAfter(coordinate.range, fmt::format(", {0}X, {0}Y", name))});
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
};

} // namespace clippy::rules::sample_in_loop_implicit_grad
