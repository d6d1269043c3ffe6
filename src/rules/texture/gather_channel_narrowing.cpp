#include "rules/common/floats.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::gather_channel_narrowing {
namespace {

void check(Context& context) {
    context.forEachExpression(Expr::Kind::Swizzle, [&](const sema::Function& function, const Expr& swizzle) {
        const Expr& gather = *swizzle.operands[0];
        if (!gather.is(Builtin::Gather))
            return;
        const sema::Type* texel = gather.operands[0]->type->element;
        const std::string_view letters = context.stream().tokens[swizzle.range.last].text.text();
        if (!texel || texel->slots < 2 ||
            (letters != "g" && letters != "b" && letters != "a" && letters != "rgb"))
            return;
        // Code that picks the texels one by one from the same gather knows what they are.
        if (std::ranges::any_of(function.intrinsicCalls, [&](const Expr* other) {
                return other != &gather && areAlike(context, *other, gather);
            }))
            return;
        context
            .report(
                swizzle,
                fmt::format("`.{}` picks among the red values of four texels, and not among colour channels",
                            letters))
            .help("use `GatherGreen`, `GatherBlue` or `GatherAlpha` for another channel, or spell the texels "
                  "`xyzw`");
    });
}

} // namespace

extern const Rule rule = {
    .id = "gather-channel-narrowing",
    .category = "texture",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "`Gather` read as if it gave colour channels",
    .check = check,
};

} // namespace clippy::rules::gather_channel_narrowing
