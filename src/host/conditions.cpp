#include "host/conditions.hpp"

#include "support/text.hpp"

namespace clippy::host {
namespace {

using Truth = std::optional<bool>;

Truth isPredefined(std::string_view name) {
    constexpr std::string_view defined[] = {"__cplusplus", "_MSC_VER", "_WIN32", "_WIN64", "_M_X64", "true"};
    constexpr std::string_view undefined[] = {
        "__GNUC__",  "__clang__",  "__HLSL_VERSION",    "__hlsl_dx_compiler", "__HLSL__", "HLSL",
        "__SLANG__", "__CUDACC__", "__METAL_VERSION__", "__OBJC__",           "false"};
    if (isAmong(name, defined))
        return true;
    return isAmong(name, undefined) ? Truth(false) : std::nullopt;
}

/// Splits at each `sign` outside brackets. One part that is `decisive` decides the whole.
template <class Decide>
Truth decideChain(Tokens tokens, std::string_view sign, bool decisive, Decide decide) {
    bool isDecided = true;
    for (std::size_t first = 0, at = 0; at <= tokens.size(); ++at) {
        if (at < tokens.size() && tokens[at].is('('))
            at += lengthOfGroup(tokens.subspan(at)) - 1;
        else if (at == tokens.size() || tokens[at].is(sign)) {
            const Truth part = decide(tokens.subspan(first, at - first));
            if (part == decisive)
                return decisive;
            isDecided = isDecided && part.has_value();
            first = at + 1;
        }
    }
    return isDecided ? Truth(!decisive) : std::nullopt;
}

Truth decideOperand(Tokens tokens) {
    if (tokens.empty())
        return std::nullopt;
    if (tokens[0].is('!')) {
        const Truth inner = decideOperand(tokens.subspan(1));
        return inner ? Truth(!*inner) : std::nullopt;
    }
    if (tokens[0].is("defined"))
        return decideOperand(tokens.subspan(1));
    if (tokens.size() > 2 && tokens[0].is('(') && lengthOfGroup(tokens) == tokens.size())
        return decideCondition(tokens.subspan(1, tokens.size() - 2));
    if (tokens.size() != 1)
        return std::nullopt;
    return tokens[0].is(Token::Kind::Number) ? Truth(!tokens[0].is("0")) : isPredefined(tokens[0].text);
}

} // namespace

std::optional<bool> decideCondition(Tokens condition) {
    constexpr std::size_t longest = 128;
    if (condition.size() > longest)
        return std::nullopt;
    return decideChain(condition, "||", true,
                       [](Tokens term) { return decideChain(term, "&&", false, decideOperand); });
}

} // namespace clippy::host
