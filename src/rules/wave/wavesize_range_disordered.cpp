#include "rules/frame/context.hpp"

namespace clippy::rules::wavesize_range_disordered {
namespace {

struct Sizes {
    std::int64_t minimum = 0;
    std::int64_t maximum = 0;
    std::optional<std::int64_t> preferred;

    bool prefersOutside() const { return preferred && (*preferred < minimum || *preferred > maximum); }
};

/// An argument's range leaves out its parentheses, so the comma may be further on.
std::uint32_t commaAfter(const TokenStream& stream, TokenRange argument) {
    std::uint32_t token = argument.last + 1;
    while (stream.tokens[token].is(TokenKind::RightParen))
        ++token;
    return token;
}

void checkAttribute(Context& context, const sema::Attribute& attribute) {
    const std::optional<std::int64_t> first = attribute.integer(0);
    const std::optional<std::int64_t> second = attribute.integer(1);
    if (!first || !second)
        return;
    const Sizes sizes{*first, *second, attribute.integer(2)};
    if (sizes.minimum < sizes.maximum && !sizes.prefersOutside())
        return;

    const Editor& edit = context.edit();
    const auto argument = [&](std::size_t index) { return attribute.arguments[index]->range; };
    const auto exchange = [&](std::size_t a, std::size_t b) {
        return std::vector{edit.copy(argument(a), argument(b)), edit.copy(argument(b), argument(a))};
    };
    // A macro or a named constant may have another value in another build.
    const bool areLiterals = edit.isPlainlyWritten(attribute.range) &&
                             std::ranges::all_of(attribute.arguments, [](const Expr* size) {
                                 return size->asWritten().is(Expr::Kind::Constant);
                             });
    const std::int64_t preferred = sizes.preferred.value_or(sizes.minimum);

    if (sizes.minimum > sizes.maximum) {
        context
            .report(attribute, fmt::format("the minimum wave size {} is above the maximum {}", sizes.minimum,
                                           sizes.maximum))
            .help("write `[WaveSize(minimum, maximum)]` or `[WaveSize(minimum, maximum, preferred)]`")
            .offer(areLiterals && !Sizes{sizes.maximum, sizes.minimum, sizes.preferred}.prefersOutside(),
                   "swap the minimum and the maximum", exchange(0, 1));
    } else if (sizes.minimum == sizes.maximum && preferred <= sizes.maximum) {
        context
            .report(attribute, fmt::format("the wave size range from {0} to {0} is no range", sizes.minimum))
            .offer(areLiterals && preferred == sizes.minimum,
                   fmt::format("write `[WaveSize({})]` to require one size", sizes.minimum),
                   {edit.replace({commaAfter(context.stream(), argument(0)), attribute.range.last - 1}, "")});
    } else {
        Report& report = context.report(
            attribute, fmt::format("the preferred wave size {} is outside the range from {} to {}", preferred,
                                   sizes.minimum, sizes.maximum));
        report.help("the order is minimum, maximum, preferred");
        if (preferred > sizes.maximum)
            report.offer(areLiterals && sizes.minimum < sizes.maximum, "move the preferred size last",
                         exchange(1, 2));
        else
            report.suggestion("make the smallest size the minimum", exchange(0, 2));
    }
}

void check(Context& context) {
    for (const sema::Function* function : context.program().functions)
        if (const sema::Attribute* attribute = sema::findAttribute(function->attributes, "WaveSize"))
            checkAttribute(context, *attribute);
}

} // namespace

extern const Rule rule = {
    .id = "wavesize-range-disordered",
    .category = "wave",
    .group = Group::Correctness,
    .fix = FixKind::Safe,
    .summary = "a `[WaveSize]` range whose sizes are out of order",
    .check = check,
};

} // namespace clippy::rules::wavesize_range_disordered
