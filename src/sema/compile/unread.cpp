#include "sema/compile/unread.hpp"

#include "preprocess/expander.hpp"

#include <algorithm>
#include <set>

namespace clippy::sema::compile {
namespace {

bool isIncludeGuard(const Branch& branch) {
    const LexedFile& file = *branch.file;
    const std::span<const Token> test = file.operands(branch.start());
    if (branch.start().conditional != branch.directive || branch.directive + 1 >= file.directives.size() ||
        test.empty() ||
        !(branch.start().kind == Directive::Kind::IfNotDefined || test[0].is(TokenKind::Bang)))
        return false;
    const Directive& next = file.directives[branch.directive + 1];
    if (next.kind != Directive::Kind::Define || next.hash != branch.start().end)
        return false;
    const MacroDefinition& mark = file.macros[next.macro];
    return (mark.body.empty() || mark.body[0].text == "1") &&
           std::ranges::count(test, mark.name, &Token::text) != 0 &&
           std::ranges::count(test, TokenKind::Identifier, &Token::kind) <= 2;
}

/// It errs towards yes.
bool looksDeclared(std::span<const Token> tokens, std::size_t at) {
    if (at == 0)
        return false;
    const Token& before = tokens[at - 1];
    const bool endsDeclarator = at + 1 < tokens.size() && tokens[at + 1].is(TokenKind::Semicolon);
    const bool followsDirective = at >= 2 && tokens[at - 2].is(TokenKind::Hash);
    if (followsDirective)
        return before.text == "define";
    return before.isName() || before.is(TokenKind::Greater) || before.is(TokenKind::Struct) ||
           before.is(TokenKind::Class) || before.is(TokenKind::Using) || before.is(TokenKind::Enum) ||
           (endsDeclarator && (before.is(TokenKind::Comma) || before.is(TokenKind::RightBrace)));
}

} // namespace

bool dependsOnDefines(const Branch& branch) {
    const LexedFile& file = *branch.file;
    const Directive& first = file.directives[branch.start().conditional];
    const bool hasThirdArm =
        first.next < file.directives.size() && file.directives[first.next].kind == Directive::Kind::ElseIf;
    const bool isFixed = std::ranges::all_of(file.operands(first), [](const Token& token) {
        return !token.isWord() || token.text == "defined" || token.text == "__cplusplus";
    });
    return (!isFixed || (hasThirdArm && &first != &branch.start())) && !isIncludeGuard(branch);
}

Unread::Unread(SourceCache& cache, const TokenStream& stream, const IncludeSearch& includes)
    : cache_(cache), includes_(includes), files_(stream.files) {
    for (const MacroEvent& event : stream.macroEvents)
        if (event.definition)
            add(*event.definition).isActive = true;
    std::set<BranchId> seen;
    for (const Branch& branch : stream.taken)
        seen.insert(branch.id());
    for (const Branch& branch : stream.inactive) {
        if (!seen.insert(branch.id()).second || !(dependsOnDefines(branch) || isIncludeGuard(branch)))
            continue;
        noteNames(branch.tokens(), false);
        noteDirectives(*branch.file, branch.directive + 1, branch.start().next);
    }
    for (std::size_t index = 0; index < files_.size(); ++index) {
        const LexedFile& file = *files_[index];
        noteTests(file);
        if (index < stream.files.size())
            continue;
        noteNames(file.tokens, true);
        noteDirectives(file, 0, file.directives.size());
    }
}

Unread::Macro& Unread::add(const MacroDefinition& definition) {
    Macro*& macro = macroNamed_[definition.name];
    if (!macro)
        macro = &macros_.emplace_back();
    if (!macro->definitions.empty() && macro->definitions.back() == &definition)
        return *macro;
    macro->definitions.push_back(&definition);
    for (const Token& token : definition.body)
        if (token.isName())
            uses_[token.text].isInMacro = true;
    return *macro;
}

void Unread::noteTests(const LexedFile& file) {
    for (const Directive& directive : file.directives) {
        if (directive.kind > Directive::Kind::ElseIf)
            continue;
        const std::span<const Token> test = file.operands(directive);
        if (directive.kind == Directive::Kind::IfDefined || directive.kind == Directive::Kind::IfNotDefined ||
            std::ranges::any_of(test, [](const Token& token) { return token.text == "defined"; }))
            for (const Token& token : test)
                if (token.isName())
                    uses_[token.text].isTested = true;
    }
}

void Unread::noteNames(std::span<const Token> tokens, bool isHeader) {
    for (std::size_t at = 0; at < tokens.size(); ++at) {
        if (!tokens[at].isName())
            continue;
        Uses& uses = uses_[tokens[at].text];
        uses.isMentioned = true;
        if (tokens[at].is(TokenKind::Identifier) && looksDeclared(tokens, at)) {
            uses.isDeclared = true;
            uses.isDeclaredInHeader = uses.isDeclaredInHeader || isHeader;
        }
    }
}

void Unread::noteDirectives(const LexedFile& file, std::size_t first, std::size_t end) {
    constexpr std::size_t mostFiles = 1000;
    for (std::size_t index = first; index < std::min(end, file.directives.size()); ++index) {
        const Directive& directive = file.directives[index];
        if (directive.kind == Directive::Kind::Define)
            add(file.macros[directive.macro]);
        if (directive.kind != Directive::Kind::Include || files_.size() >= mostFiles)
            continue;
        const std::optional<std::string> name = includedName(file.operands(directive));
        const std::array open = {file.source};
        const std::string path = name ? includes_.find(cache_.files, *name, false, open) : "";
        const SourceFile* header = path.empty() ? nullptr : cache_.files.load(path).file.get();
        if (header && std::ranges::none_of(files_, [&](const LexedFile* known) {
                return known->source->identity() == header->identity();
            }))
            files_.push_back(&cache_.lexed(*header));
    }
}

} // namespace clippy::sema::compile
