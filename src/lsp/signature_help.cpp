#include "lsp/signature_help.hpp"

#include "lsp/describe.hpp"

#include <algorithm>

namespace clippy::lsp {
namespace {

/// The name before a call's `(`, past any template arguments.
std::optional<std::uint32_t> calleeBefore(std::span<const Token> tokens, std::uint32_t open) {
    constexpr std::uint32_t longestArguments = 32;
    std::uint32_t at = open;
    for (int depth = 0; at > 0 && open - at < longestArguments;) {
        const Token& token = tokens[--at];
        if (depth == 0 && !token.is(TokenKind::Greater) && !token.is(TokenKind::ShiftRight))
            return token.isName() ? std::optional(at) : std::nullopt;
        depth += token.is(TokenKind::Greater)      ? 1
                 : token.is(TokenKind::ShiftRight) ? 2
                 : token.is(TokenKind::Less)       ? -1
                                                   : 0;
    }
    return std::nullopt;
}

/// Those of a function's name in its scope, or the constructors of a Slang struct.
std::vector<const Declaration*> overloadsOf(UnitIndex& index, const Declaration& called) {
    std::vector<const Declaration*> overloads;
    if (called.kind == NameKind::Macro && called.macro && called.macro->functionLike)
        return {&called};
    for (const Declaration& other : index.outline().all()) {
        if (!other.function() || other.definition || other.kind == NameKind::Property)
            continue;
        if (called.function()
                ? other.name == called.name && other.ownerIn(index.stream()) == called.ownerIn(index.stream())
                : other.name == "__init" && other.parent == &called)
            overloads.push_back(&other);
    }
    return overloads;
}

SignatureHelp signaturesOf(UnitIndex& index, std::uint32_t callee) {
    const LexedFile& file = *index.files()[0];
    const std::span<const Occurrence> meanings = index.at(file.tokens[callee].offset);
    SignatureHelp help;
    if (meanings.empty() || meanings[0].isDeclaration)
        return help;
    if (const Declaration* called = meanings[0].declaration) {
        for (const Declaration* overload : overloadsOf(index, *called)) {
            help.active = overload == called ? help.signatures.size() : help.active;
            help.signatures.push_back(signatureOf(index, *overload));
            help.signatures.back().comment = commentOf(index, *overload);
        }
    } else if (const sema::Intrinsic* chosen = meanings[0].intrinsic) {
        const bool isMethod = callee > 0 && file.tokens[callee - 1].is(TokenKind::Dot);
        const sema::Type* owner = isMethod ? index.ownerBefore(file, callee - 1).type : nullptr;
        std::vector<const sema::Intrinsic*> rows =
            intrinsicsNamed(chosen->name, owner, index.stream().isSlang);
        if (std::ranges::count(rows, chosen) == 0)
            rows = {chosen};
        for (const sema::Intrinsic* row : rows) {
            help.active = row == chosen ? help.signatures.size() : help.active;
            help.signatures.push_back(signatureOf(*row, owner));
        }
    }
    return help;
}

} // namespace

std::optional<SignatureHelp> signatureHelpAt(Views& views, Document& document, std::size_t offset) {
    UnitIndex* index = views.at(document, offset);
    if (!index || index->files().empty())
        return std::nullopt;
    const LexedFile& file = *index->files()[0];
    std::size_t commas = 0;
    for (std::uint32_t at = tokenFrom(file, offset); at-- > 0;) {
        const TokenKind kind = file.tokens[at].kind();
        if (kind == TokenKind::Semicolon || kind == TokenKind::LeftBrace || kind == TokenKind::RightBrace)
            break;
        if (kind == TokenKind::RightParen || kind == TokenKind::RightBracket)
            at = openerOf(file.tokens, at).value_or(0);
        commas += kind == TokenKind::Comma ? 1 : 0;
        if (kind != TokenKind::LeftParen && kind != TokenKind::LeftBracket)
            continue;
        // A constructor or a plain bracket is passed over for the call around it.
        const std::optional<std::uint32_t> callee =
            kind == TokenKind::LeftParen ? calleeBefore(file.tokens, at) : std::nullopt;
        SignatureHelp help = callee ? signaturesOf(*index, *callee) : SignatureHelp();
        help.argument = std::exchange(commas, 0);
        if (help.signatures.empty())
            continue;
        const auto fits = [&](const Signature& signature) {
            return signature.isVariadic || help.argument < signature.parameters.size();
        };
        if (const auto other = std::ranges::find_if(help.signatures, fits);
            !fits(help.signatures[help.active]) && other != help.signatures.end() && help.argument != 0)
            help.active = static_cast<std::size_t>(other - help.signatures.begin());
        if (const Signature& active = help.signatures[help.active]; active.isVariadic)
            help.argument = std::min(help.argument, active.parameters.size() - 1);
        return help;
    }
    return std::nullopt;
}

} // namespace clippy::lsp
