#include "rules/common/tree.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::macro_redefined {
namespace {

bool isSameToken(const MacroDefinition& a, const MacroDefinition& b, std::size_t at) {
    const auto parameterOf = [&](const MacroDefinition& macro) {
        return at < macro.parameterAt.size() ? macro.parameterAt[at] : MacroDefinition::notParameter;
    };
    return parameterOf(a) == parameterOf(b) &&
           (parameterOf(a) != MacroDefinition::notParameter || a.body[at].text == b.body[at].text);
}

bool meanTheSame(const MacroDefinition& a, const MacroDefinition& b) {
    if (a.functionLike != b.functionLike || a.parameterCount != b.parameterCount ||
        a.body.size() != b.body.size())
        return false;
    for (std::size_t at = 0; at < a.body.size(); ++at)
        if (!isSameToken(a, b, at))
            return false;
    return true;
}

/// Pointing a name at other code, with the same parameters, is how one header overrides another's hook.
bool rebinds(const MacroDefinition& a, const MacroDefinition& b) {
    const auto namesCode = [](const MacroDefinition& macro) {
        for (std::size_t at = 0; at < macro.body.size(); ++at)
            if (macro.body[at].is(TokenKind::Identifier) &&
                (at >= macro.parameterAt.size() || macro.parameterAt[at] == MacroDefinition::notParameter))
                return true;
        return false;
    };
    return a.parameterCount == b.parameterCount && namesCode(a) && namesCode(b);
}

/// The name in the macro's `#define`.
FileRange placeOf(const TokenStream& stream, const MacroDefinition& macro) {
    const LexedFile& file = **std::ranges::find(stream.files, macro.file, &LexedFile::source);
    const auto directive = std::ranges::find_if(file.directives, [&](const Directive& each) {
        return each.kind == Directive::Kind::Define && &file.macros[each.macro] == &macro;
    });
    const Location name = file.operands(*directive)[0].location();
    return {macro.file, name.offset, name.offset + name.length};
}

/// A file that defines a name, uses it and then defines it for its next part does so on purpose.
bool isReusedInTurn(const TokenStream& stream, FileRange earlier, FileRange later, Name name) {
    const std::vector<Token>& tokens =
        (*std::ranges::find(stream.files, later.file, &LexedFile::source))->tokens;
    return earlier.file == later.file && earlier.end < later.begin &&
           std::any_of(std::ranges::lower_bound(tokens, earlier.end, {}, &Token::offset),
                       std::ranges::lower_bound(tokens, later.begin, {}, &Token::offset),
                       [&](const Token& token) { return token.text == name; });
}

void check(Context& context) {
    const TokenStream& stream = context.stream();
    NameMap<const MacroDefinition*> current;
    for (const MacroEvent& event : stream.macroEvents) {
        const MacroDefinition* later = event.definition;
        const MacroDefinition* earlier = std::exchange(current[event.name], later);
        if (!earlier || !later || earlier->file->isBuiltIn() || later->file->isBuiltIn() ||
            meanTheSame(*earlier, *later) || rebinds(*earlier, *later))
            continue;
        // A header that is linted alone may be the other choice for one that was read before it.
        const bool mayBeAlternative = later->file != earlier->file && context.entryPoints().empty();
        if (mayBeAlternative ||
            isReusedInTurn(stream, placeOf(stream, *earlier), placeOf(stream, *later), event.name))
            continue;
        Report& report =
            reportAtText(context, placeOf(stream, *later),
                         fmt::format("`{}` is already defined as something else", event.name.text()));
        // Two files that clash usually do so in many names.
        if (later->file != earlier->file)
            report.cause = FileRange{later->file, 0, 0};
        report.help("keep one definition, or `#undef` it first if the change is meant")
            .notes.push_back({placeOf(stream, *earlier), "the earlier definition is here"});
    }
}

} // namespace

extern const Rule rule = {
    .id = "macro-redefined",
    .category = "macros",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "a second `#define` of a name, with another meaning",
    .check = check,
    .readsUnusedCode = true,
};

} // namespace clippy::rules::macro_redefined
