#include "preprocess/lexed_file.hpp"

#include <algorithm>

namespace clippy {
namespace {

using Kind = Directive::Kind;

constexpr std::pair<std::string_view, Kind> directiveNames[] = {
    {"define", Kind::Define},   {"if", Kind::If},
    {"ifdef", Kind::IfDefined}, {"ifndef", Kind::IfNotDefined},
    {"elif", Kind::ElseIf},     {"else", Kind::Else},
    {"endif", Kind::EndIf},     {"undef", Kind::Undefine},
    {"include", Kind::Include}, {"include_with_pragmas", Kind::Include},
    {"pragma", Kind::Pragma},   {"line", Kind::Line},
    {"error", Kind::Error},     {"warning", Kind::Ignored},
};

Kind kindNamed(const Token& name) {
    for (const auto& [spelling, kind] : directiveNames)
        if (name.text == spelling)
            return kind;
    return name.is(TokenKind::Number) ? Kind::Ignored : Kind::Invalid;
}

/// Takes `a, b, ...)` off `rest`.
bool parseParameters(std::span<const Token>& rest, MacroDefinition& macro, std::vector<Name>& parameters,
                     NameTable& names) {
    const auto take = [&](TokenKind kind) {
        if (rest.empty() || !rest.front().is(kind))
            return false;
        rest = rest.subspan(1);
        return true;
    };
    if (take(TokenKind::RightParen))
        return true;
    do {
        const bool named = !rest.empty() && rest.front().isWord();
        parameters.push_back(named ? rest.front().text : names.intern("__VA_ARGS__"));
        rest = rest.subspan(named ? 1 : 0);
        macro.variadic = take(TokenKind::Ellipsis);
        if (!named && !macro.variadic)
            return false;
    } while (!macro.variadic && take(TokenKind::Comma));
    return take(TokenKind::RightParen);
}

std::optional<MacroDefinition> parseMacro(std::span<const Token> rest, const SourceFile& file,
                                          NameTable& names) {
    if (rest.empty() || !rest.front().isWord())
        return std::nullopt;
    MacroDefinition macro;
    macro.name = rest.front().text;
    macro.file = &file;
    macro.functionLike =
        rest.size() > 1 && rest[1].is(TokenKind::LeftParen) && !rest[1].has(Token::AfterSpace);
    rest = rest.subspan(macro.functionLike ? 2 : 1);
    std::vector<Name> parameters;
    if (macro.functionLike && !parseParameters(rest, macro, parameters, names))
        return std::nullopt;
    macro.parameterCount = parameters.size();
    macro.body = rest;
    macro.pastes = std::any_of(rest.begin(), rest.end(),
                               [](const Token& token) { return token.is(TokenKind::HashHash); });
    if (macro.functionLike || macro.pastes) {
        for (const Token& token : rest) {
            const auto found = std::find(parameters.begin(), parameters.end(), token.text);
            macro.parameterAt.push_back(found == parameters.end()
                                            ? MacroDefinition::notParameter
                                            : static_cast<int>(found - parameters.begin()));
        }
    }
    return macro;
}

void linkConditionals(std::vector<Directive>& directives) {
    std::vector<std::uint32_t> open;
    for (std::uint32_t index = 0; index < directives.size(); ++index) {
        Directive& directive = directives[index];
        if (directive.kind <= Kind::IfNotDefined) {
            directive.conditional = index;
            open.push_back(index);
        } else if (directive.kind <= Kind::EndIf && open.empty()) {
            directive.kind = Kind::Invalid;
            directive.error = "this directive has no `#if` before it";
        } else if (directive.kind <= Kind::EndIf) {
            directive.conditional = directives[open.back()].conditional;
            directives[open.back()].next = index;
            open.back() = index;
            if (directive.kind == Kind::EndIf)
                open.pop_back();
        }
    }
    for (const std::uint32_t index : open) {
        directives[index].next = static_cast<std::uint32_t>(directives.size());
        directives[index].error = "this conditional has no `#endif`";
    }
}

/// A long header is cut into parts, so that a keyword which changes one leaves the others shared.
void markStretchEnds(LexedFile& file) {
    constexpr std::uint32_t longStretch = 1024;
    std::uint32_t start = 0;
    for (Directive& directive : file.directives) {
        const std::span<const Token> operands = file.operands(directive);
        directive.endsStretch =
            directive.kind == Kind::Include || directive.kind == Kind::Line ||
            directive.kind == Kind::Invalid ||
            (directive.kind == Kind::Pragma && !operands.empty() && operands[0].text == "once") ||
            (directive.kind <= Kind::IfNotDefined && directive.hash - start >= longStretch);
        start = directive.endsStretch ? directive.hash : start;
    }
}

} // namespace

LexedFile::LexedFile(const SourceFile& file, NameTable& names)
    : LexedText(lex(file.text(), names)), source(&file), identity(names.intern(file.identity())) {
    for (std::uint32_t at = 0; at < tokens.size(); ++at) {
        if (!tokens[at].is(TokenKind::Hash) || !tokens[at].has(Token::StartsLine))
            continue;
        Directive directive;
        directive.hash = at;
        directive.end = at + 1;
        while (!tokens[directive.end].has(Token::StartsLine))
            ++directive.end;
        if (directive.end > at + 1)
            directive.kind = kindNamed(tokens[at + 1]);
        if (directive.kind == Kind::Invalid)
            directive.error = "unknown preprocessor directive";
        if (directive.kind == Kind::Define) {
            if (std::optional<MacroDefinition> macro = parseMacro(operands(directive), file, names)) {
                directive.macro = static_cast<std::uint32_t>(macros.size());
                macros.push_back(std::move(*macro));
            } else {
                directive.kind = Kind::Invalid;
                directive.error = "expected a macro's name, and parameters such as `(a, b)`, after `#define`";
            }
        }
        directives.push_back(directive);
    }
    linkConditionals(directives);
    hasOpenConditional = std::ranges::any_of(directives, [](const Directive& directive) {
        return directive.error && directive.kind != Kind::Invalid;
    });
    markStretchEnds(*this);
    sites = std::vector<StretchSite>(directives.size() + 1);
}

std::span<const Token> LexedFile::operands(const Directive& directive) const {
    const std::uint32_t first = std::min(directive.hash + 2, directive.end);
    return std::span(tokens).subspan(first, directive.end - first);
}

} // namespace clippy
