#include "preprocess/tested_macros.hpp"

#include "preprocess/predefined.hpp"

#include <algorithm>
#include <utility>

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

MacroHistory::MacroHistory(const TokenStream& stream, SourceCache& cache)
    : stream_(stream), cache_(cache), previous_(1) {
    for (const MacroEvent& event : stream.macroEvents)
        previous_.push_back(std::exchange(latest_[event.name], static_cast<std::uint32_t>(previous_.size())));
}

const MacroDefinition* MacroHistory::definitionAt(Name name, std::uint32_t events) const {
    std::uint32_t event = latest_.get(name);
    while (event > events)
        event = previous_[event];
    return event == 0 ? nullptr : stream_.macroEvents[event - 1].definition;
}

/// A guard says that its header has been read, which defining it does not bring about. The header may be one
/// that this unit never meets, so the usual spellings count too.
bool MacroHistory::guardsHeader(Name name) const {
    std::string_view text = name.text();
    text = text.substr(0, text.find_last_not_of('_') + 1);
    if (text.ends_with("_INCLUDED") || text.ends_with("_H") || text.ends_with("_HLSLI") ||
        text.ends_with("_CGINC"))
        return true;
    const MacroDefinition* macro = definitionAt(name, UINT32_MAX);
    if (!macro || !macro->body.empty())
        return false;
    const LexedFile& file = cache_.lexed(*macro->file);
    const Directive& first = file.directives.front();
    return first.hash == 0 && first.next + 1 == file.directives.size() &&
           std::ranges::count(file.operands(first), name, &Token::text) != 0;
}

std::vector<TestedMacro> MacroHistory::testedBy(const Branch& branch) const {
    const LexedFile& file = *branch.file;
    constexpr std::size_t mostSources = 32;
    constexpr std::size_t mostArms = 128;
    constexpr std::size_t mostTested = 256;
    std::vector<std::span<const Token>> sources;
    for (std::uint32_t at = branch.start().conditional; at <= branch.directive;
         at = file.directives[at].next) {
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
            const MacroDefinition* macro = definitionAt(token.text, branch.macroEvents);
            if (!macro) {
                tested.push_back({.name = token.text, .isSettable = !guardsHeader(token.text)});
                continue;
            }
            tested.push_back({.name = token.text,
                              .value = spell(macro->body),
                              .isSettable = macro->file->path() == commandLineName ||
                                            isDefault(*macro, cache_.lexed(*macro->file))});
            sources.push_back(macro->body);
        }
    }
    return tested;
}

} // namespace clippy
