#include "lsp/describe.hpp"

#include "sema/layout.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace clippy::lsp {
namespace {

/// Spaces are as written, except next to brackets and commas, where a macro leaves them to chance.
std::string tidySpelling(std::span<const Token> tokens) {
    constexpr std::size_t longest = 400;
    constexpr Flags<TokenKind> tightBefore = {TokenKind::Comma, TokenKind::RightParen,
                                              TokenKind::RightBracket, TokenKind::Semicolon};
    std::string text;
    const Token* previous = nullptr;
    for (const Token& token : tokens) {
        if (text.size() > longest)
            return text + " ...";
        const bool isSpaced =
            previous && (token.has(Token::AfterSpace) || token.has(Token::StartsLine) ||
                         previous->is(TokenKind::Comma) || previous->is(TokenKind::Assign) ||
                         (previous->isWord() && (token.isWord() || token.is(TokenKind::Number))));
        if (isSpaced && (token.isWord() || !tightBefore.has(token.kind())) &&
            !previous->is(TokenKind::LeftParen) && !previous->is(TokenKind::LeftBracket))
            text += ' ';
        text += token.text.text();
        previous = &token;
    }
    return text;
}

/// The tokens from `first` up to `end`.
std::string tidySpelling(const TokenStream& stream, std::uint32_t first, std::uint32_t end) {
    return tidySpelling(std::span(stream.tokens).subspan(first, std::max(first, end) - first));
}

/// The first of these outside any brackets that open on the way, or else the end of the declaration.
std::uint32_t findOutside(const TokenStream& stream, TokenRange range,
                          std::initializer_list<TokenKind> stops) {
    int depth = 0;
    for (std::uint32_t at = range.first; at <= range.last; ++at) {
        const TokenKind kind = stream.tokens[at].kind();
        if (depth == 0 && std::ranges::count(stops, kind) != 0)
            return at;
        if (kind >= TokenKind::LeftParen && kind <= TokenKind::RightBrace)
            depth +=
                kind == TokenKind::LeftParen || kind == TokenKind::LeftBracket || kind == TokenKind::LeftBrace
                    ? 1
                    : -1;
    }
    return range.last + 1;
}

std::uint32_t afterAttributes(const TokenStream& stream, TokenRange range) {
    while (range.first < range.last && stream.tokens[range.first].is(TokenKind::LeftBracket))
        range.first = findOutside(stream, {range.first + 1, range.last}, {TokenKind::RightBracket}) + 1;
    return std::min(range.first, range.last);
}

std::string variableText(UnitIndex& index, const Declaration& declared) {
    constexpr std::uint32_t longestValue = 16;
    const TokenStream& stream = index.stream();
    const TokenRange rest{declared.token, declared.range.last};
    const std::uint32_t valueEnd =
        findOutside(stream, rest, {TokenKind::Comma, TokenKind::Semicolon, TokenKind::RightParen});
    const std::uint32_t nameEnd =
        findOutside(stream, {rest.first, valueEnd - 1}, {TokenKind::Assign, TokenKind::LeftBrace});
    const syntax::TypeSpec& type = *declared.type;
    const bool isInferred = type.name.parts.size() == 1 && type.name.parts[0].name == "auto";
    const bool showsValue = declared.kind == NameKind::Parameter ||
                            (type.modifiers.has(Modifier::Const) && declared.kind != NameKind::Local);
    const std::string name = tidySpelling(
        stream, declared.token, showsValue && valueEnd - nameEnd <= longestValue ? valueEnd : nameEnd);
    if (isInferred || type.definition || type.range.last >= declared.token) {
        const sema::Inspector::Entry* entry = index.inspector().variableAt(declared.token);
        const sema::Type* known = entry ? entry->symbol->variable->type : sema::unknownType();
        return known->isUnknown() ? name : fmt::format("{} {}", sema::typeName(*known), declared.name.text());
    }
    std::uint32_t first = type.range.first;
    while (first > declared.range.first && stream.tokens[first - 1].is(TokenKind::Modifier))
        --first;
    return tidySpelling(stream, first, type.range.last + 1) + " " + name;
}

std::string_view withoutCommentMarks(std::string_view line) {
    if (line.ends_with("*/"))
        line.remove_suffix(2);
    line = trim(line.substr(std::min(line.find_first_not_of("/*!<"), line.size())));
    const bool isRuler = line.find_first_not_of("-=*/#_~ ") == std::string_view::npos;
    return isRuler || line.starts_with("shader-clippy:") ? "" : line;
}

bool holdsRecord(const sema::Type& type, const sema::Record& record, std::set<const sema::Record*>& seen) {
    const sema::Record* own = type.withoutArrays().record;
    return own == &record || (own && seen.insert(own).second &&
                              std::ranges::any_of(own->fields, [&](const sema::Variable* field) {
                                  return holdsRecord(*field->type, record, seen);
                              }));
}

using Extents = std::optional<std::pair<std::uint64_t, std::uint64_t>>;

Extents extentInRows(sema::List<sema::Variable> members, const sema::Variable& member, const Target& target) {
    for (const sema::MemberPlacement& placed :
         sema::placeInRows(members, target.rowMajor).value_or(std::vector<sema::MemberPlacement>()))
        if (placed.member == &member)
            return std::pair(placed.offset, placed.size);
    return std::nullopt;
}

Extents packedExtentOf(const sema::Record& record, const sema::Variable& member) {
    std::uint64_t offset = 0;
    for (const sema::Variable* field : record.fields) {
        const std::optional<sema::Extent> extent = sema::packedExtent(*field->type);
        if (!extent || field->bitWidth != 0)
            break;
        offset = (offset + extent->alignment - 1) / extent->alignment * extent->alignment;
        if (field == &member)
            return std::pair(offset, extent->size);
        offset += extent->size;
    }
    return std::nullopt;
}

} // namespace

Signature signatureOf(const UnitIndex& index, const Declaration& declared) {
    const TokenStream& stream = index.stream();
    if (declared.macro) {
        Signature signature{fmt::format("{}(", declared.name.text()), {}, ")", declared.macro->variadic};
        for (const Token* parameter : parametersOf(*declared.macro))
            signature.parameters.emplace_back(parameter->text.text());
        return signature;
    }
    const syntax::FunctionDecl& decl = *declared.function();
    const std::uint32_t end =
        decl.hasBody() ? decl.body.first
                       : findOutside(stream, {declared.token, decl.range.last}, {TokenKind::Semicolon});
    const std::uint32_t open = findOutside(stream, {declared.token, end - 1}, {TokenKind::LeftParen});
    const std::uint32_t first = afterAttributes(stream, decl.range);
    if (declared.kind == NameKind::Property || open >= end)
        return {tidySpelling(stream, first, findOutside(stream, {first, end - 1}, {TokenKind::LeftBrace})),
                {},
                ""};
    const std::uint32_t close = findOutside(stream, {open + 1, end - 1}, {TokenKind::RightParen});
    Signature signature{tidySpelling(stream, first, open + 1), {}, tidySpelling(stream, close, end)};
    std::uint32_t at = open + 1;
    for (const syntax::Parameter& parameter : decl.parameters) {
        // A comma may stand among a type's arguments.
        const std::uint32_t from = std::max({at, parameter.type.range.last, parameter.declarator.token});
        const std::uint32_t comma =
            std::min(findOutside(stream, {from, close - 1}, {TokenKind::Comma}), close);
        signature.parameters.push_back(tidySpelling(stream, at, comma));
        at = std::min(comma + 1, close);
    }
    return signature;
}

std::string declarationText(UnitIndex& index, const Declaration& declared) {
    const TokenStream& stream = index.stream();
    if (declared.kind == NameKind::MacroParameter)
        return fmt::format("{} // of {}", declared.name.text(), signatureOf(index, declared).text());
    if (declared.kind == NameKind::Macro)
        return declared.macro ? "#define " + tidySpelling(tokensOf(*declared.macro))
                              : fmt::format("{} // a keyword", declared.name.text());
    if (!declared.syntax)
        return fmt::format("{} // a field of {} in another permutation", declared.name.text(),
                           declared.parent->name.text());
    if (declared.function())
        return signatureOf(index, declared).text();
    if (declared.kind == NameKind::TypeParameter)
        return fmt::format("{} // a parameter of {}", declared.name.text(), declared.parent->name.text());
    if (declared.type && declared.kind != NameKind::Alias)
        return variableText(index, declared);
    if (declared.kind == NameKind::Alias && declared.type->definition)
        return fmt::format("typedef struct {}", declared.name.text());
    const std::uint32_t first = afterAttributes(stream, declared.range);
    return tidySpelling(
        stream, first,
        findOutside(stream, {first, declared.range.last}, {TokenKind::LeftBrace, TokenKind::Semicolon}));
}

std::string commentOf(const UnitIndex& index, const Declaration& declared) {
    constexpr std::size_t mostLines = 24;
    const TokenStream& stream = index.stream();
    const bool isWhole =
        declared.syntax && declared.kind != NameKind::Parameter && declared.kind != NameKind::TypeParameter;
    const FileRange start =
        isWhole ? stream.map.outermost(stream.tokens[declared.range.first].location()) : declared.at;
    const auto home = std::ranges::find(stream.files, start.file, &LexedFile::source);
    if (home == stream.files.end() || start.file != declared.at.file ||
        declared.kind == NameKind::MacroParameter)
        return {};
    const SourceFile& source = *start.file;
    const std::vector<Comment>& comments = (*home)->comments;
    const auto startsLine = [&](std::uint32_t offset) {
        const std::uint32_t line = source.lineStart(source.lineOf(offset));
        return trim(source.text().substr(line, offset - line)).empty();
    };
    const auto ownsLines = [&](const Comment& comment) {
        const std::uint32_t next = (*home)->tokens[tokenFrom(**home, comment.end)].offset;
        return startsLine(comment.begin) && source.lineOf(next) > source.lineOf(comment.end - 1);
    };
    auto end = std::ranges::lower_bound(comments, start.begin, {}, &Comment::begin);
    auto first = end;
    const bool ownsLine = declared.kind == NameKind::Macro || startsLine(start.begin);
    for (std::uint32_t line = source.lineOf(start.begin);
         ownsLine && first != comments.begin() && source.lineOf(std::prev(first)->end - 1) + 1 == line &&
         ownsLines(*std::prev(first));)
        line = source.lineOf((--first)->begin);
    if (first == end) {
        first = std::ranges::lower_bound(comments, declared.at.end, {}, &Comment::begin);
        if (first == comments.end() || source.lineOf(first->begin) != source.lineOf(declared.at.begin) ||
            (!ownsLine && declared.isLocal() &&
             (*home)->tokens[tokenFrom(**home, first->begin) - 1].is(TokenKind::LeftBrace)))
            return {};
        end = std::next(first);
    }
    std::vector<std::string> lines;
    for (; first != end; ++first)
        for (const std::string_view line :
             split(source.text().substr(first->begin, first->end - first->begin), "\r\n"))
            if (const std::string_view words = withoutCommentMarks(line);
                !words.empty() && lines.size() < mostLines)
                lines.emplace_back(words);
    return join(lines, "\n");
}

std::vector<std::string> placementOf(UnitIndex& index, const Declaration& declared) {
    const bool isStored = declared.kind == NameKind::Global || declared.kind == NameKind::Field;
    const sema::Inspector::Entry* entry = isStored ? index.inspector().variableAt(declared.token) : nullptr;
    if (!entry)
        return {};
    const sema::Variable& variable = *entry->symbol->variable;
    std::vector<std::string> sentences;
    const auto add = [&](const Extents& extent, const std::string& where) {
        if (extent)
            sentences.push_back(fmt::format("At offset {}, {}, in {}.", extent->first,
                                            counted(extent->second, "byte"), where));
    };
    if (const syntax::Register binding = variable.binding; binding.kind != 0)
        sentences.push_back(
            fmt::format("Register `{}{}`, space {}.", binding.kind, binding.number, binding.space));
    if (variable.buffer && declared.parent)
        add(extentInRows(variable.buffer->members, variable, index.unit().target),
            fmt::format("`{}`", declarationText(index, *declared.parent)));
    const sema::Record* record = variable.storage == sema::Storage::Field ? entry->scope->record : nullptr;
    bool isInRows = false;
    bool isPacked = false;
    std::set<const sema::Record*> seenInRows;
    std::set<const sema::Record*> seenPacked;
    for (const sema::Variable* global :
         record ? std::span(index.unit().program.globals) : sema::List<sema::Variable>()) {
        using sema::Family;
        const sema::Type& type = global->type->withoutArrays();
        if (global->buffer || type.is(Family::ConstantBuffer))
            isInRows = isInRows || holdsRecord(type.object ? *type.element : type, *record, seenInRows);
        else if (type.is(Family::StructuredBuffer) || type.is(Family::AppendBuffer) ||
                 type.is(Family::ConsumeBuffer))
            isPacked = isPacked || holdsRecord(*type.element, *record, seenPacked);
    }
    if (isInRows)
        add(extentInRows(record->fields, variable, index.unit().target),
            fmt::format("`{}` in a constant buffer", record->name.text()));
    if (isPacked)
        add(packedExtentOf(*record, variable),
            fmt::format("`{}` in a structured buffer", record->name.text()));
    return sentences;
}

std::optional<std::string> expansionAt(const UnitIndex& index, FileRange use) {
    const TokenStream& stream = index.stream();
    FileRange whole = use;
    for (std::uint32_t id = 0; id < stream.map.size(); ++id)
        if (const Origin& origin = stream.map.origin(id);
            origin.kind == Origin::Kind::MacroBody && stream.map.written(origin.useFirst) == use)
            whole.end = std::max(use.end, stream.map.written(origin.useLast).end);
    const auto isMade = [&](const Token& token) {
        return stream.map.origin(token.origin).kind != Origin::Kind::File &&
               whole.contains(stream.map.used(token.location()));
    };
    const auto first = std::ranges::find_if(stream.tokens, isMade);
    if (first == stream.tokens.end())
        return std::nullopt;
    return tidySpelling({first, std::find_if_not(first, stream.tokens.end(), isMade)});
}

} // namespace clippy::lsp
