#include "lsp/raw_tokens.hpp"

#include "preprocess/expander.hpp"
#include "preprocess/slang_modules.hpp"
#include "source/paths.hpp"
#include "support/text.hpp"

#include <algorithm>
#include <set>

namespace clippy::lsp {

std::uint32_t tokenFrom(const LexedFile& file, std::size_t offset) {
    const auto next = std::partition_point(file.tokens.begin(), file.tokens.end() - 1,
                                           [&](const Token& token) { return token.offset < offset; });
    return static_cast<std::uint32_t>(next - file.tokens.begin());
}

const Directive* directiveOf(const LexedFile& file, std::uint32_t token) {
    const auto next = std::ranges::upper_bound(file.directives, token, {}, &Directive::end);
    return next != file.directives.end() && next->hash <= token ? &*next : nullptr;
}

std::optional<std::uint32_t> openerOf(std::span<const Token> tokens, std::uint32_t close) {
    constexpr std::uint32_t farthest = 4096;
    const TokenKind right = tokens[close].kind();
    const auto left = static_cast<TokenKind>(static_cast<int>(right) - 1);
    int depth = 0;
    for (std::uint32_t back = 0; back <= std::min(close, farthest); ++back) {
        depth += static_cast<int>(tokens[close - back].is(right)) -
                 static_cast<int>(tokens[close - back].is(left));
        if (depth == 0)
            return close - back;
    }
    return std::nullopt;
}

bool isInComment(const LexedFile& file, std::size_t offset) {
    const auto next = std::partition_point(file.comments.begin(), file.comments.end(),
                                           [&](const Comment& comment) { return comment.end < offset; });
    if (next == file.comments.end() || next->begin >= offset)
        return file.unterminatedComment && *file.unterminatedComment < offset;
    return offset < next->end || file.source->text()[next->begin + 1] == '/';
}

std::vector<BranchId> armsAround(const LexedFile& file, std::uint32_t token) {
    std::vector<BranchId> arms;
    const std::vector<Directive>& directives = file.directives;
    for (std::uint32_t at = 0; at < directives.size() && directives[at].end <= token;) {
        const Directive& arm = directives[at];
        const bool isArm = arm.kind < Directive::Kind::EndIf;
        const bool holds = isArm && (arm.next == directives.size() || token < directives[arm.next].hash);
        if (holds)
            arms.emplace_back(&file, at);
        at = isArm && !holds ? arm.next : at + 1;
    }
    return arms;
}

Span bodyOf(const Branch& branch) {
    const SourceFile& source = *branch.file->source;
    const auto startOfLine = [&](std::uint32_t line) -> std::size_t {
        return line > source.lineCount() ? source.text().size() : source.lineStart(line);
    };
    const std::size_t begin =
        startOfLine(source.lineOf(branch.file->tokens[branch.start().end - 1].offset) + 1);
    const bool isClosed = branch.start().next < branch.file->directives.size();
    return {begin, std::max(begin, isClosed ? startOfLine(source.lineOf(branch.range().end))
                                            : source.text().size())};
}

std::vector<Span> inactiveSpans(const TokenStream& stream, const LexedFile& file) {
    // A file that is included twice may take another arm each time.
    std::set<std::uint32_t> met;
    for (const Branch& branch : stream.taken)
        if (branch.file == &file)
            met.insert(branch.directive);
    std::vector<Span> spans;
    for (const Branch& branch : stream.inactive)
        if (branch.file == &file && met.insert(branch.directive).second)
            if (const Span body = bodyOf(branch); body.size() != 0)
                spans.push_back(body);
    std::ranges::sort(spans, {}, &Span::begin);
    return spans;
}

std::vector<TokenRange> hlslBlocks(const LexedFile& file) {
    constexpr std::string_view openers[] = {"HLSLPROGRAM", "HLSLINCLUDE", "CGPROGRAM", "CGINCLUDE"};
    std::vector<TokenRange> blocks;
    const auto end = static_cast<std::uint32_t>(file.tokens.size() - 1);
    for (std::uint32_t at = 0; at < end; ++at) {
        if (!isAmong(file.tokens[at].text.text(), openers))
            continue;
        const std::uint32_t first = at;
        while (at < end && file.tokens[at].text != "ENDHLSL" && file.tokens[at].text != "ENDCG")
            ++at;
        blocks.push_back({first, at});
    }
    return blocks;
}

std::span<const Token> tokensOf(const MacroDefinition& macro) {
    const Token* hash = macro.body.data() - 1;
    while (!hash->has(Token::StartsLine))
        --hash;
    return {hash + 2, macro.body.data() + macro.body.size()};
}

std::vector<const Token*> parametersOf(const MacroDefinition& macro) {
    std::vector<const Token*> parameters;
    for (const Token* token = tokensOf(macro).data() + 1; token < macro.body.data(); ++token)
        if (token->isWord() || (token->is(TokenKind::Ellipsis) && !token[-1].isWord()))
            parameters.push_back(token);
    return parameters;
}

std::optional<std::string> includeSpelling(const LexedFile& file, const Directive& directive) {
    return directive.kind == Directive::Kind::Include ? includedName(file.operands(directive)) : std::nullopt;
}

std::string includeKey(std::string_view spelling) {
    std::string key = lowerCase(spelling.substr(spelling.find_last_of("/\\") + 1));
    std::ranges::replace(key, '-', '_');
    return key;
}

std::vector<Inclusion> inclusionsOf(const LexedFile& file) {
    std::vector<Inclusion> inclusions;
    for (const Directive& directive : file.directives)
        if (const std::optional<std::string> spelling = includeSpelling(file, directive))
            inclusions.push_back({*spelling, includeKey(*spelling), {directive.hash, directive.end - 1}});
    if (!paths::extension(file.source->path()).starts_with(".slang"))
        return inclusions;
    for (std::uint32_t at = 0; at < file.tokens.size(); ++at) {
        const std::optional<ModuleReference> module = moduleReferenceAt(file.tokens, at);
        if (!module)
            continue;
        std::string path = module->name;
        if (!module->isPath)
            std::ranges::replace(path, '.', '/');
        if (!path.ends_with(".slang"))
            path += ".slang";
        const std::uint32_t first = at;
        while (!file.tokens[at].is(TokenKind::Semicolon))
            ++at;
        inclusions.push_back({path, includeKey(path), {first, at - 1}});
    }
    return inclusions;
}

bool matchesLoosely(std::string_view name, std::string_view typed) {
    std::size_t matched = 0;
    for (const char c : name)
        if (matched < typed.size() && toLower(c) == toLower(typed[matched]))
            ++matched;
    return matched == typed.size();
}

} // namespace clippy::lsp
