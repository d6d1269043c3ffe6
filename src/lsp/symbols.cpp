#include "lsp/symbols.hpp"

#include "lsp/describe.hpp"
#include "lsp/include_graph.hpp"
#include "source/paths.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"
#include "syntax/parser.hpp"

#include <algorithm>

namespace clippy::lsp {
namespace {

bool isListed(const Declaration& declared, const TokenStream& stream) {
    const bool isNamed = stream.tokens[declared.token].isName() || declared.function();
    return isNamed && !declared.isLocal() && !(declared.parent && declared.parent->function());
}

ListedSymbol listMacro(const MacroDefinition& macro) {
    const std::span<const Token> tokens = tokensOf(macro);
    return {std::string(macro.name.text()),
            NameKind::Macro,
            {},
            macro.file->identity(),
            {tokens[0].offset, spanOf(tokens.back()).end},
            spanOf(tokens[0])};
}

/// ShaderLab's blocks and properties.
void addShaderLab(const LexedFile& file, std::vector<ListedSymbol>& symbols) {
    constexpr std::string_view words[] = {"shader", "subshader", "pass", "properties"};
    const std::vector<Token>& tokens = file.tokens;
    const std::vector<TokenRange> code = hlslBlocks(file);
    const auto unquoted = [](const Token& token) {
        return std::string(token.text.text().substr(1, token.text.text().size() - 2));
    };
    // For each open brace, its symbol counted from 1; 0 if it has none.
    std::vector<std::size_t> open;
    auto block = code.begin();
    for (std::uint32_t at = 1; at + 2 < tokens.size(); ++at) {
        const Token& token = tokens[at];
        const std::size_t innermost = open.empty() ? 0 : open.back();
        if (block != code.end() && at == block->first) {
            at = (block++)->last;
        } else if (token.is(TokenKind::LeftBrace)) {
            const bool isNamed = at > 1 && tokens[at - 1].is(TokenKind::String);
            const Token& word = tokens[at - (isNamed ? 2 : 1)];
            open.emplace_back();
            if (!isAmong(lowerCase(word.text.text()), words))
                continue;
            open.back() = symbols.size() + 1;
            symbols.push_back({std::string(word.text.text()),
                               NameKind::Namespace,
                               isNamed ? unquoted(tokens[at - 1]) : "",
                               {},
                               {word.offset, file.source->text().size()},
                               spanOf(word)});
        } else if (token.is(TokenKind::RightBrace) && !open.empty()) {
            if (innermost != 0)
                symbols[innermost - 1].whole.end = spanOf(token).end;
            open.pop_back();
        } else if (innermost != 0 && token.text == "Name" && tokens[at + 1].is(TokenKind::String)) {
            symbols[innermost - 1].detail = unquoted(tokens[at + 1]);
        } else if (innermost != 0 && token.isName() && tokens[at + 1].is(TokenKind::LeftParen) &&
                   tokens[at + 2].is(TokenKind::String)) {
            symbols.push_back({std::string(token.text.text()),
                               NameKind::Property,
                               unquoted(tokens[at + 2]),
                               {},
                               spanOf(token),
                               spanOf(token)});
        }
    }
}

bool holdsSymbols(const ListedSymbol& symbol) {
    return symbol.kind <= NameKind::Buffer && symbol.kind != NameKind::Alias;
}

/// Puts each under the one whose text holds it.
std::vector<ListedSymbol> nest(std::vector<ListedSymbol> flat) {
    std::ranges::stable_sort(flat, {}, [](const ListedSymbol& of) {
        return std::tuple(of.whole.begin, ~of.whole.end, of.at.begin);
    });
    constexpr std::size_t deepest = 32;
    std::vector<ListedSymbol> open(1);
    const auto close = [&] {
        ListedSymbol last = std::move(open.back());
        open.pop_back();
        open.back().children.push_back(std::move(last));
    };
    for (ListedSymbol& symbol : flat) {
        while (open.size() > 1 && (open.size() > deepest || !holdsSymbols(open.back()) ||
                                   open.back().whole.end < symbol.whole.end))
            close();
        open.push_back(std::move(symbol));
    }
    while (open.size() > 1)
        close();
    return std::move(open[0].children);
}

/// A file's code with no directives. Where the first arm of a conditional leaves a bracket open, the others
/// are left out.
TokenStream withoutDirectives(const LexedFile& file) {
    TokenStream stream;
    stream.mainFile = file.source;
    stream.map.add({.file = file.source});
    stream.isSlang = paths::extension(file.source->path()).starts_with(".slang");
    std::vector<TokenRange> blocks = hlslBlocks(file);
    for (TokenRange& block : blocks)
        ++block.first;
    if (blocks.empty())
        blocks.push_back({0, static_cast<std::uint32_t>(file.tokens.size() - 1)});
    for (const TokenRange block : blocks) {
        int depth = 0;
        std::vector<int> depths;
        for (std::uint32_t at = block.first; at < block.last;) {
            const Directive* directive =
                file.tokens[at].is(TokenKind::Hash) ? directiveOf(file, at) : nullptr;
            if (!directive) {
                const TokenKind kind = stream.tokens.emplace_back(file.tokens[at++]).kind();
                depth += static_cast<int>(kind == TokenKind::LeftBrace || kind == TokenKind::LeftParen) -
                         static_cast<int>(kind == TokenKind::RightBrace || kind == TokenKind::RightParen);
                continue;
            }
            at = directive->end;
            if (directive->kind <= Directive::Kind::IfNotDefined)
                depths.push_back(depth);
            else if (directive->kind == Directive::Kind::EndIf && !depths.empty())
                depths.pop_back();
            else if (directive->kind <= Directive::Kind::Else && !depths.empty() && depths.back() != depth)
                at = directive->next < file.directives.size() ? file.directives[directive->next].hash
                                                              : block.last;
        }
    }
    stream.tokens.push_back(file.tokens.back());
    return stream;
}

std::vector<ListedSymbol> symbolsMatching(const LexedFile& file, NameTable& names,
                                          const NameFilter& accepts) {
    std::vector<ListedSymbol> found;
    const auto matches = [&](Name name) { return accepts(name.text()); };
    if (std::ranges::none_of(file.tokens,
                             [&](const Token& token) { return token.isName() && matches(token.text); }))
        return found;
    for (const MacroDefinition& macro : file.macros)
        if (matches(macro.name))
            found.push_back(listMacro(macro));
    const TokenStream stream = withoutDirectives(file);
    Arena arena;
    Problems ignored;
    Outline outline(stream);
    try {
        for (const syntax::Decl* decl :
             syntax::Parser(stream, arena, names, ignored).parseUnit().declarations)
            outline.add(*decl, nullptr);
    } catch (const LimitExceeded&) {
        return found;
    }
    outline.link();
    for (const Declaration& declared : outline.all())
        if (outline.at(declared.token) == &declared && isListed(declared, stream) && !declared.definition &&
            matches(declared.name))
            found.push_back({std::string(declared.name.text()), declared.kind,
                             std::string(declared.ownerIn(stream).text()), file.source->identity(),
                             spanOf(declared.at), spanOf(declared.at)});
    return found;
}

} // namespace

std::vector<ListedSymbol> documentSymbols(Views& views, Document& document) {
    std::vector<ListedSymbol> symbols;
    std::set<std::pair<std::size_t, std::string>> met;
    const auto add = [&](ListedSymbol symbol) {
        if (met.emplace(symbol.at.begin, symbol.name).second)
            symbols.push_back(std::move(symbol));
    };
    for (UnitIndex* index : views.all(document)) {
        const TokenStream& stream = index->stream();
        const LexedFile& file = *index->files()[0];
        for (const Declaration& declared : index->outline().all()) {
            const FileRange at = stream.shown(declared.token);
            if (at.file != file.source || !isListed(declared, stream))
                continue;
            const FileRange first = stream.map.outermost(stream.tokens[declared.range.first].location());
            const FileRange last = stream.map.outermost(stream.tokens[declared.range.last].location());
            add({std::string(declared.name.text()),
                 declared.kind,
                 declarationText(*index, declared),
                 {},
                 {first.file == at.file ? std::min(first.begin, at.begin) : at.begin,
                  last.file == at.file ? std::max(last.end, at.end) : at.end},
                 spanOf(at)});
        }
        for (const MacroDefinition& macro : file.macros)
            if (index->reads(file, tokensOf(macro)[0].offset))
                add(listMacro(macro));
    }
    if (const LexedFile& file = views.lexed(document);
        paths::extension(document.path) == ".shader" && wrapsHlsl(file))
        addShaderLab(file, symbols);
    return nest(std::move(symbols));
}

std::vector<ListedSymbol> findDeclarations(Workspace& workspace, const NameFilter& accepts) {
    const std::vector<std::string> open = workspace.openShaders();
    const std::vector<std::string> folders = workspace.folders();
    if (open.empty() && folders.empty())
        return {};
    Sources sources(workspace.plainOptionsFor(open.empty() ? folders : open));
    const IncludeGraph graph(sources, folders, open);
    std::vector<std::vector<ListedSymbol>> byFile(graph.nodes().size());
    forEachInParallel(byFile.size(), 0, [&](std::size_t at) {
        byFile[at] = symbolsMatching(*graph.nodes()[at].file, sources.cache().names, accepts);
    });
    std::vector<ListedSymbol> all;
    for (std::vector<ListedSymbol>& found : byFile)
        std::ranges::move(found, std::back_inserter(all));
    return all;
}

std::vector<ListedSymbol> workspaceSymbols(Workspace& workspace, std::string_view query) {
    constexpr std::size_t mostListed = 500;
    std::vector<ListedSymbol> found =
        findDeclarations(workspace, [&](std::string_view name) { return matchesLoosely(name, query); });
    const std::string wanted = lowerCase(query);
    std::vector<std::tuple<std::size_t, std::size_t, std::size_t>> ranks;
    ranks.reserve(found.size());
    for (const ListedSymbol& symbol : found)
        ranks.emplace_back(lowerCase(symbol.name).find(wanted), symbol.name.size(), ranks.size());
    std::ranges::sort(ranks);
    std::vector<ListedSymbol> best;
    for (const auto& [match, length, at] : std::span(ranks).first(std::min(ranks.size(), mostListed)))
        best.push_back(std::move(found[at]));
    return best;
}

} // namespace clippy::lsp
