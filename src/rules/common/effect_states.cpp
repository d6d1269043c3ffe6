#include "rules/common/effect_states.hpp"

namespace clippy::rules {
namespace {

/// The last token of the value that the variable's state block gives a state; null if it gives none.
const Token* findState(const TokenStream& stream, const sema::Variable& variable, std::string_view state) {
    const auto is = [&](std::size_t at, TokenKind kind) {
        return at >= stream.tokens.size() || stream.tokens[at].is(kind);
    };
    std::size_t at = variable.token + 1;
    for (bool isAnnotation = false; isAnnotation || !is(at, TokenKind::LeftBrace); ++at) {
        if (!isAnnotation && (is(at, TokenKind::Semicolon) || is(at, TokenKind::Comma)))
            return nullptr;
        isAnnotation = !is(at, TokenKind::Greater) && (isAnnotation || is(at, TokenKind::Less));
    }
    for (; !is(at + 2, TokenKind::RightBrace); ++at) {
        if (stream.tokens[at].text != state || !is(at + 1, TokenKind::Assign))
            continue;
        while (!is(at + 1, TokenKind::Semicolon))
            ++at;
        return &stream.tokens[at];
    }
    return nullptr;
}

} // namespace

bool samplesOneLevel(const Context& context, const sema::Variable& sampler) {
    const Token* name =
        context.target().declaresTextures ? findState(context.stream(), sampler, "Texture") : nullptr;
    bool isDeclared = false;
    for (const sema::Variable* texture :
         name ? std::span(context.program().globals) : sema::List<sema::Variable>()) {
        if (texture->name != name->text)
            continue;
        const Token* levels = findState(context.stream(), *texture, "MipLevels");
        if (levels && (levels->text != "1" || !(levels - 1)->is(TokenKind::Assign)))
            return false;
        isDeclared = true;
    }
    return isDeclared;
}

} // namespace clippy::rules
