#include "rules/common/floats.hpp"
#include "rules/common/gradients.hpp"
#include "rules/common/tree.hpp"
#include "rules/frame/context.hpp"
#include "sema/constants.hpp"

namespace clippy::rules::integer_division_in_float_context {
namespace {

void suggestFloatDivision(Context& context, Report& report, const Expr& division) {
    const Expr& left = division.operands[0]->asWritten();
    const std::string type =
        left.type->is(sema::Type::Kind::Vector) ? fmt::format("float{}(", left.type->columns) : "float(";
    report.suggestion("divide as floats", context.edit().wrap(left.range, type, ")"));
}

void checkConstants(Context& context) {
    std::unordered_set<const Expr*> rounded;
    context.forEachCallOf(Builtin::Floor, [&](const sema::Function& /*function*/, const Expr& call) {
        rounded.insert(call.operands[0]);
    });
    // Beside a half that is written out, the lost one is accounted for.
    std::unordered_set<const Expr*> besideHalves;
    context.forEachExpression(Expr::Kind::Binary, [&](const sema::Function& /*function*/, const Expr& sum) {
        for (const std::size_t side : {0U, 1U})
            if (sum.operands[side]->asWritten().isBinary(Operator::Divide) &&
                literalOf(context, *sum.operands[1 - side]) == 0.5)
                besideHalves.insert(sum.operands[side]);
    });
    context.forEachExpression(Expr::Kind::Convert, [&](const sema::Function& /*function*/,
                                                       const Expr& conversion) {
        const Expr& division = *conversion.operands[0];
        if (conversion.isExplicit || !conversion.type->isFloating() || !division.isBinary(Operator::Divide) ||
            !division.type->isIntegral())
            return;
        const std::int64_t dividend = sema::foldInteger(*division.operands[0]).value_or(0);
        const std::int64_t divisor = sema::foldInteger(*division.operands[1]).value_or(0);
        if (divisor <= 0 || dividend % divisor == 0)
            return;
        // Half of a named size, rounded down, is how the centre of a kernel is found.
        const bool findsCentre = divisor == 2 && dividend > 2 && !literalOf(context, *division.operands[0]) &&
                                 !division.operands[0]->asWritten().isBinary(Operator::Subtract);
        if (findsCentre || rounded.contains(&conversion) ||
            (divisor == 2 && dividend > 2 && besideHalves.contains(&conversion)))
            return;
        suggestFloatDivision(
            context,
            context.report(division,
                           fmt::format("this divides integers, so it is {} and not {:g}", dividend / divisor,
                                       static_cast<double>(dividend) / static_cast<double>(divisor))),
            division);
    });
}

bool isWholeQuotient(const Expr& expr) {
    return expr.isBinary(Operator::Divide) && expr.type->isIntegral();
}

/// `ceil(n / 64)`, unless the dividend is already padded as in `(n + 63) / 64`.
void checkRounding(Context& context) {
    for (const Builtin id : {Builtin::Ceil, Builtin::Round, Builtin::Frac}) {
        context.forEachCallOf(id, [&](const sema::Function& function, const Expr& call) {
            const Expr* division = call.operands[0];
            while (division->is(Expr::Kind::Convert))
                division = division->operands[0];
            if (!isWholeQuotient(*division) || function.isTemplateInstance || sema::isConstant(*division))
                return;
            const Expr& dividend = division->operands[0]->asWritten();
            const bool isPadded =
                hasPart(dividend, [](const Expr& part) { return part.isBinary(Operator::Add); });
            if ((id != Builtin::Ceil || !isPadded) && context.isFirstVisit(division))
                suggestFloatDivision(
                    context,
                    context.report(
                        *division,
                        fmt::format("this divides integers, so the fraction is gone before `{}` sees it",
                                    call.intrinsic->name)),
                    *division);
        });
    }
}

/// Whether the quotient is meant to lie between 0 and 1: an inverse, a packed channel over its largest value,
/// or a loop's counter over its bound.
bool isFraction(const Context& context, const sema::Function& function, const Expr& division) {
    const Expr& dividend = division.operands[0]->asWritten();
    const Expr& divisor = division.operands[1]->asWritten();
    const std::int64_t size = sema::foldInteger(divisor).value_or(0);
    if (literalOf(context, dividend) == 1 || size == 255 || size == 1023 || size == 65535)
        return true;
    return std::ranges::any_of(function.statements, [&](const sema::Stmt* loop) {
        const Expr* test = loop->isLoop() && encloses(loop->range, division.range) ? loop->value : nullptr;
        if (test && test->isBinary(Operator::And))
            test = chainOf(*test).front();
        if (!test || (!test->isBinary(Operator::Less) && !test->isBinary(Operator::LessEqual)))
            return false;
        const auto isAbout = [&](const Expr& side, const Expr* bare) {
            const bool isOffByOne = (side.isBinary(Operator::Add) || side.isBinary(Operator::Subtract)) &&
                                    literalOf(context, *side.operands[1]) == 1;
            return areAlike(context, isOffByOne ? side.operands[0]->asWritten() : side, bare->asWritten());
        };
        return isAbout(dividend, test->operands[0]) && isAbout(divisor, test->operands[1]);
    });
}

void checkFractions(Context& context) {
    const auto checkOperand = [&](const sema::Function& function, const Expr& user) {
        if (!user.type->isFloating() || function.isTemplateInstance ||
            (user.is(Expr::Kind::Convert) && user.isExplicit))
            return;
        for (const Expr* division : user.operands)
            if (isWholeQuotient(*division) && !sema::isConstant(*division) &&
                isFraction(context, function, *division) && context.isFirstVisit(division))
                suggestFloatDivision(
                    context,
                    context.report(*division, "this divides integers, so a fraction below 1 comes out as 0"),
                    *division);
    };
    context.forEachExpression(Expr::Kind::Convert, checkOperand);
    context.forEachExpression(Expr::Kind::Construct, checkOperand);
}

/// A coordinate that is a thread or pixel index over a size, and so is 0 nearly everywhere.
void checkCoordinate(Context& context, const Instance& instance, Value value) {
    const Body& body = instance.body;
    const Instruction& conversion = body[body.resolve(value)];
    if (!conversion.is(Op::Convert) || !sema::isInteger(conversion.operandKind()) ||
        conversion.source->isExplicit)
        return;
    const Index index = body.resolve(body.operand(conversion, 0)).index();
    const Instruction& division = body[index];
    if (!division.isBinary(Operator::Divide) || !division.source->is(Expr::Kind::Binary) ||
        !instance.fact(body.operand(division, 1)).agreesAcross(Scope::Dispatch))
        return;
    const analysis::Affine& form = instance.queries.forms.of(body.operand(division, 0));
    const bool hasRemainder = std::ranges::any_of(instance.all(Op::Binary), [&](Index other) {
        return body[other].operation == Operator::Remainder &&
               body.same(body.operand(body[other], 0), body.operand(division, 0));
    });
    const bool isIndex = form.has(analysis::Symbol::Kind::Thread) ||
                         form.has(analysis::Symbol::Kind::Pixel) ||
                         (!body.constant(body.operand(division, 1)) &&
                          instance.fact(body.operand(division, 0)).variesWithin(Scope::Group) &&
                          division.source->type->columns > 1);
    if (!isIndex || hasRemainder || !context.isFirstVisit(division.source))
        return;
    suggestFloatDivision(
        context,
        context.report(
            instance, index,
            "this divides integers, so the coordinate is a whole number: 0 for every index below the size"),
        *division.source);
}

void check(Context& context) {
    checkConstants(context);
    checkRounding(context);
    checkFractions(context);
    context.forEach(Op::Intrinsic, [&](const Instance& instance, Index, const Instruction& sample) {
        if (!sample.hasRole(Role::Fetch) && !sample.hasRole(Role::ImplicitSample))
            return;
        for (const Value value : gradientOperands(instance.body, sample))
            checkCoordinate(context, instance, value);
    });
}

} // namespace

extern const Rule rule = {
    .id = "integer-division-in-float-context",
    .category = "math",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "an integer quotient that is used as a fraction",
    .check = check,
};

} // namespace clippy::rules::integer_division_in_float_context
