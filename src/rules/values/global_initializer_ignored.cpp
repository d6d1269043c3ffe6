#include "rules/common/tree.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::global_initializer_ignored {
namespace {

bool hasAnnotations(const TokenStream& stream, const sema::Variable& global) {
    const auto between =
        std::span(stream.tokens).first(global.initializer->range.first).subspan(global.token);
    return std::ranges::any_of(between, [](const Token& token) { return token.is(TokenKind::Less); });
}

/// On a plain number, an initializer usually just records the default that the host sets.
bool isMeantAsConstant(const sema::Variable& global) {
    return global.has(Modifier::Const) || global.type->is(sema::Type::Kind::Array) ||
           global.type->is(sema::Type::Kind::Matrix);
}

void check(Context& context) {
    // An effect's run time applies the defaults.
    if (context.program().isEffect || context.target().declaresTextures || context.entryPoints().empty())
        return;
    for (const sema::Variable* global : context.program().globals) {
        if (global->storage != sema::Storage::Uniform || !global->initializer || !global->isReferenced ||
            global->type->withoutArrays().object || global->type->withoutArrays().isUnknown() ||
            global->modifiers.hasAny({Modifier::Uniform, Modifier::Extern, Modifier::Shared}) ||
            !global->attributes.empty() || global->semantic || global->binding.kind != 0 ||
            global->packOffset >= 0 || !isMeantAsConstant(*global) ||
            global->initializer->range.first < global->token || hasAnnotations(context.stream(), *global))
            continue;
        context
            .report(
                *global,
                fmt::format("`{}` is not `static`, so the host must set it and this initializer is ignored",
                            global->name.text()))
            .help("make it `static`; if the host does set it, say `uniform` or drop the initializer")
            .suggestion("make it `static`", {context.edit().insertBefore(global->typeRange, "static ")});
    }
}

} // namespace

extern const Rule rule = {
    .id = "global-initializer-ignored",
    .category = "values",
    .group = Group::Suspicious,
    .fix = FixKind::Suggestion,
    .summary = "a global without `static`, whose initializer the compiler drops",
    .check = check,
};

} // namespace clippy::rules::global_initializer_ignored
