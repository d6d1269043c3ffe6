#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"
#include "sema/constants.hpp"

#include <cmath>

namespace clippy::rules::constant_math_domain_error {
namespace {

std::string describeFault(const Body& body, const Instruction& instruction) {
    const auto operand = [&](std::size_t at) {
        return at < instruction.operandCount ? realOf(body, body.operand(instruction, at)) : std::nullopt;
    };
    const double first = operand(0).value_or(std::nan(""));
    if (instruction.is(Op::Binary))
        return (instruction.operation == Operator::Divide || instruction.operation == Operator::Remainder) &&
                       operand(1) == 0
                   ? "this divides by zero"
                   : "";
    const std::string_view name = instruction.source->intrinsic->name;
    switch (instruction.builtin()) {
    case Builtin::Sqrt:
    case Builtin::Rsqrt: return first < 0 ? fmt::format("`{}` of {:g} is NaN", name, first) : "";
    case Builtin::Acos:
    case Builtin::Asin: return std::abs(first) > 1 ? fmt::format("`{}` of {:g} is NaN", name, first) : "";
    case Builtin::SmoothStep:
        return operand(1) == first ? "the two edges are equal, so this divides by zero" : "";
    case Builtin::Normalize:
        return std::ranges::all_of(body.operands(instruction),
                                   [&](Value value) { return realOf(body, value) == 0; })
                   ? "normalising a zero vector gives NaN"
                   : "";
    default:
        return first <= 0
                   ? fmt::format("`{}` of {:g} is {}", name, first, first == 0 ? "minus infinity" : "NaN")
                   : "";
    }
}

/// `min`, `max` and `saturate` turn an infinity or NaN back into a number, and people rely on that. So does a
/// test of the result.
bool reachesResult(const Instance& instance, Index index) {
    return analysis::isAlwaysUsed(instance, index) &&
           !instance.queries.uses().walkForward(index, [&](analysis::Uses::Use use) {
               const Instruction& user = instance.body[use.user];
               if (user.is(Builtin::Min) || user.is(Builtin::Max) || user.is(Builtin::Saturate) ||
                   user.is(Builtin::Clamp) || (user.is(Op::Binary) && sema::isComparison(user.operation)))
                   return Walk::Stop;
               return user.is(Op::Binary) || user.is(Op::Unary) ? Walk::Continue : Walk::Prune;
           });
}

/// Follows a variable back through parameters, to where it was given its value.
void noteOrigin(const Context& context, Report& report, const Body& body, std::uint32_t site,
                const Expr& operand) {
    const sema::Variable* variable = operand.asWritten().rootVariable();
    for (; variable && variable->storage == sema::Storage::Parameter && site != 0;
         site = body.sites[site].parent) {
        const sema::List<sema::Variable> parameters = body.sites[site].function->parameters;
        const auto position =
            static_cast<std::size_t>(std::ranges::find(parameters, variable) - parameters.begin());
        if (position >= body.sites[site].call->arguments().size())
            return;
        const Expr& argument = body.sites[site].call->arguments()[position]->asWritten();
        variable = argument.rootVariable();
        if (!variable)
            report.note(argument,
                        fmt::format("the constant comes from `{}`", context.edit().excerpt(argument.range)));
    }
    if (variable)
        report.note(*variable,
                    fmt::format("the constant comes from `{}`, declared here", variable->name.text()));
}

void check(Context& context) {
    const auto visit = [&](const Instance& instance, Index index, const Instruction& instruction) {
        const std::string fault = describeFault(instance.body, instruction);
        if (fault.empty() || context.hasVisited(instruction.source) ||
            instance.queries.ranges.rulesOut(instruction.guard))
            return;
        // This is one way to spell NaN.
        if (instruction.is(Builtin::Sqrt) && literalOf(context, *instruction.source->operands[0]) == -1)
            return;
        // A constant that came in as an argument may well pick a case whose result is then dropped.
        const bool isWrittenHere =
            std::ranges::any_of(instruction.source->operands,
                                [](const Expr* operand) { return sema::isConstant(*operand); }) &&
            instruction.site == 0;
        const bool isChosenAway =
            instruction.guard != 0 && instance.body.guards[instruction.guard].branch == 0;
        if (!isWrittenHere && (isChosenAway || !reachesResult(instance, index)))
            return;
        context.isFirstVisit(instruction.source);
        Report& report =
            context.report(instance, index, fault).help("check the constant, or guard the operation");
        noteOrigin(context, report, instance.body, instruction.site,
                   *instruction.source->operands[instruction.is(Op::Binary) ? 1 : 0]);
    };
    context.forEach(Op::Binary, visit);
    for (const Builtin id : {Builtin::Sqrt, Builtin::Rsqrt, Builtin::Acos, Builtin::Asin, Builtin::Log,
                             Builtin::Log2, Builtin::Log10, Builtin::SmoothStep, Builtin::Normalize})
        context.forEach(id, visit);
}

} // namespace

extern const Rule rule = {
    .id = "constant-math-domain-error",
    .category = "math",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "a constant operand that gives NaN or infinity",
    .check = check,
};

} // namespace clippy::rules::constant_math_domain_error
