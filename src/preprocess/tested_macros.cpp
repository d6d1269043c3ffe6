#include "preprocess/tested_macros.hpp"

#include <algorithm>

namespace clippy {
namespace {

/// Whether it is defined only for want of another definition, as under `#ifndef NAME`.
bool isDefault(const MacroDefinition& macro, const LexedFile& file) {
    const auto define = std::ranges::find_if(file.directives, [&](const Directive& directive) {
        return directive.kind == Directive::Kind::Define && &file.macros[directive.macro] == &macro;
    });
    if (define == file.directives.begin() || define == file.directives.end() || macro.body.empty())
        return false;
    const Directive& guard = *std::prev(define);
    const std::span<const Token> operands = file.operands(guard);
    return (guard.kind == Directive::Kind::IfNotDefined ||
            (guard.kind == Directive::Kind::If && !operands.empty() && operands[0].is(TokenKind::Bang))) &&
           std::ranges::count(operands, macro.name, &Token::text) != 0;
}

} // namespace

std::vector<TestedMacro> findTestedMacros(const LexedFile& file, std::uint32_t conditional,
                                          std::uint32_t branch, const Expander& expander,
                                          SourceCache& cache) {
    constexpr std::size_t mostSources = 32;
    constexpr std::size_t mostArms = 128;
    constexpr std::size_t mostTested = 256;
    std::vector<std::span<const Token>> sources;
    for (std::uint32_t at = conditional; at <= branch; at = file.directives[at].next) {
        if (sources.size() == mostArms)
            return {};
        sources.push_back(file.operands(file.directives[at]));
    }
    // The branch's own condition matters most.
    std::ranges::reverse(sources);
    std::vector<TestedMacro> tested;
    for (std::size_t at = 0; at < sources.size() && at < mostSources; ++at) {
        const std::span<const Token> tokens = sources[at];
        for (const Token& token : tokens) {
            if (!token.isName() || token.text == "defined" ||
                std::ranges::count(tested, token.text, &TestedMacro::name) != 0)
                continue;
            if (tested.size() == mostTested)
                return {};
            const MacroDefinition* macro = expander.definitionOf(token.text);
            if (!macro) {
                tested.push_back({token.text, std::nullopt, true});
                continue;
            }
            tested.push_back(
                {token.text, spell(macro->body),
                 macro->file->path() == "<command line>" || isDefault(*macro, cache.lexed(*macro->file))});
            sources.push_back(macro->body);
        }
    }
    return tested;
}

} // namespace clippy
