#include "lsp/semantic_tokens.hpp"

#include <algorithm>

namespace clippy::lsp {
namespace {

std::size_t indexIn(std::span<const std::string_view> legend, std::string_view word) {
    return static_cast<std::size_t>(std::ranges::find(legend, word) - legend.begin());
}

std::string_view semanticTypeOf(NameKind kind) {
    switch (kind) {
    case NameKind::Namespace: return "namespace";
    case NameKind::Struct:
    case NameKind::Buffer:
    case NameKind::Extension: return "struct";
    case NameKind::Interface: return "interface";
    case NameKind::Enum: return "enum";
    case NameKind::Alias: return "type";
    case NameKind::Function: return "function";
    case NameKind::Method: return "method";
    case NameKind::Property:
    case NameKind::Field: return "property";
    case NameKind::Enumerator: return "enumMember";
    case NameKind::Macro: return "macro";
    case NameKind::TypeParameter: return "typeParameter";
    case NameKind::Parameter:
    case NameKind::MacroParameter: return "parameter";
    default: return "variable";
    }
}

SemanticToken classify(const Occurrence& occurrence) {
    SemanticToken token{spanOf(occurrence.at), indexIn(semanticTypes, semanticTypeOf(occurrence.kind))};
    const auto mark = [&](std::string_view modifier, bool holds) {
        token.modifiers |= holds ? std::size_t{1} << indexIn(semanticModifiers, modifier) : 0;
    };
    const Declaration* declared = occurrence.declaration;
    const Modifiers modifiers = declared && declared->type ? declared->type->modifiers : Modifiers();
    const bool isInBuffer = declared && declared->parent && declared->parent->kind == NameKind::Buffer;
    mark("declaration", occurrence.isDeclaration);
    mark("readonly", modifiers.has(Modifier::Const) || (isInBuffer && declared->kind == NameKind::Global));
    mark("static", modifiers.has(Modifier::Static));
    mark("defaultLibrary", declared ? declared->at.file->isBuiltIn() : occurrence.kind != NameKind::Macro);
    mark("modification", occurrence.isWrite);
    return token;
}

} // namespace

std::vector<SemanticToken> findSemanticTokens(Views& views, Document& document, bool greysInactive) {
    const std::vector<Span> inactive = views.inactiveRegions(document);
    std::vector<SemanticToken> tokens;
    for (const UnitIndex* index : views.all(document))
        for (const Occurrence& occurrence : index->occurrences())
            if (std::ranges::none_of(inactive,
                                     [&](Span region) { return region.holds(occurrence.at.begin); }))
                tokens.push_back(classify(occurrence));
    for (const Span region : greysInactive ? inactive : std::vector<Span>()) {
        for (std::size_t at = region.begin; at < region.end; ++at) {
            const Span line = document.text.lineAt(at);
            if (line.begin == at && line.size() != 0)
                tokens.push_back({line, indexIn(semanticTypes, "comment")});
            at = std::max(at, line.end);
        }
    }
    std::ranges::stable_sort(tokens, {}, [](const SemanticToken& token) { return token.span.begin; });
    const auto overlap = [](const SemanticToken& a, const SemanticToken& b) {
        return b.span.begin < a.span.end;
    };
    tokens.erase(std::unique(tokens.begin(), tokens.end(), overlap), tokens.end());
    return tokens;
}

} // namespace clippy::lsp
