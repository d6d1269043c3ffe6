#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"
#include "sema/constants.hpp"
#include "support/text.hpp"

#include <cmath>

namespace clippy::rules::pow_to_mul {
namespace {

constexpr Option options[] = {{"max-exponent", 5}};

void check(Context& context) {
    if (context.target().hlslVersion <= 2016)
        return;
    const auto largest = static_cast<double>(context.option("max-exponent"));
    context.forEachCallOf(Builtin::Pow, [&](const sema::Function&, const Expr& call) {
        const double exponent = literalOf(context, *call.operands[1]).value_or(0);
        const Expr& base = call.operands[0]->asWritten();
        if (exponent < 2 || exponent > largest || exponent != std::floor(exponent) || sema::isConstant(base))
            return;
        Report& report = context.report(
            call, exponent == 2
                      ? "this is a square, which a product shows more plainly"
                      : fmt::format(
                            "`pow` takes a logarithm and an exponential, where {:g} multiplications would do",
                            exponent - 1));
        if (exponent == 2)
            report.atMost(Level::Note);
        report.help("multiply the base by itself");
        if (!base.is(Expr::Kind::Variable) || base.type != call.type ||
            context.stream().isFromMacroBody(base.token))
            return;
        const std::vector<std::string> factors(static_cast<std::size_t>(exponent),
                                               context.edit().text(base.range));
        report.suggestion("multiply the base by itself",
                          {context.edit().replace(call.range, "(" + join(factors, " * ") + ")")});
    });
}

} // namespace

extern const Rule rule = {
    .id = "pow-to-mul",
    .category = "math",
    .group = Group::Pedantic,
    .fix = FixKind::Suggestion,
    .summary = "`pow` with a small whole exponent",
    .check = check,
    .options = options,
};

} // namespace clippy::rules::pow_to_mul
