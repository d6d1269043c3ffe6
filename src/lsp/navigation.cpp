#include "lsp/navigation.hpp"

#include "lsp/completion.hpp"
#include "lsp/folding.hpp"
#include "lsp/include_paths.hpp"
#include "lsp/rename.hpp"
#include "lsp/semantic_tokens.hpp"
#include "lsp/signature_help.hpp"
#include "lsp/symbols.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::lsp {
namespace {

/// The protocol's number.
int symbolKindOf(NameKind kind) {
    switch (kind) {
    case NameKind::Namespace: return 3;
    case NameKind::Alias: return 5;
    case NameKind::Method: return 6;
    case NameKind::Property: return 7;
    case NameKind::Field: return 8;
    case NameKind::Enum: return 10;
    case NameKind::Interface: return 11;
    case NameKind::Function: return 12;
    case NameKind::Macro: return 14;
    case NameKind::Enumerator: return 22;
    case NameKind::Struct:
    case NameKind::Buffer:
    case NameKind::Extension: return 23;
    default: return 13;
    }
}

void addOnce(Json& list, Json item) {
    if (!item.is_null() && std::find(list.begin(), list.end(), item) == list.end())
        list.push_back(std::move(item));
}

} // namespace

Json Navigation::negotiate(const Json& client) {
    nestsSymbols_ =
        member(client, {"textDocument", "documentSymbol", "hierarchicalDocumentSymbolSupport"}) == true;
    greysRegions_ = member(client, {"experimental", "inactiveRegions"}) == true;
    Json server;
    for (const char* provider :
         {"definitionProvider", "declarationProvider", "referencesProvider", "documentHighlightProvider",
          "renameProvider", "documentSymbolProvider", "workspaceSymbolProvider", "foldingRangeProvider"})
        server[provider] = true;
    if (member(client, {"textDocument", "rename", "prepareSupport"}) == true)
        server["renameProvider"] = {{"prepareProvider", true}};
    server["completionProvider"]["triggerCharacters"] = Json::array({".", ":", "[", "#", "\"", "<", "/"});
    server["signatureHelpProvider"]["triggerCharacters"] = Json::array({"(", ","});
    server["semanticTokensProvider"] = {
        {"legend", {{"tokenTypes", semanticTypes}, {"tokenModifiers", semanticModifiers}}}, {"full", true}};
    return server;
}

std::optional<Json> Navigation::answer(const std::string& method, const Json& params, const Caller& caller) {
    constexpr std::pair<std::string_view, Json (Navigation::*)(const Request&)> handlers[] = {
        {"textDocument/definition", &Navigation::definition},
        {"textDocument/declaration", &Navigation::definition},
        {"textDocument/references", &Navigation::references},
        {"textDocument/documentHighlight", &Navigation::highlights},
        {"textDocument/prepareRename", &Navigation::prepareRename},
        {"textDocument/rename", &Navigation::rename},
        {"textDocument/completion", &Navigation::completion},
        {"textDocument/signatureHelp", &Navigation::signatureHelp},
        {"textDocument/documentSymbol", &Navigation::documentSymbols},
        {"textDocument/foldingRange", &Navigation::foldingRanges},
        {"textDocument/semanticTokens/full", &Navigation::semanticTokens},
        {"shader-clippy/permutations", &Navigation::permutations},
        {"shader-clippy/choosePermutation", &Navigation::choosePermutation},
    };
    if (method == "workspace/symbol")
        return workspaceSymbols(params);
    for (const auto& [name, handler] : handlers) {
        if (name != method)
            continue;
        caller.stopIfCancelled();
        Document* document = views_.workspace().find(requireText(member(params, {"textDocument"}), "uri"));
        try {
            return document && !document->isConfig() ? (this->*handler)({*document, params, caller}) : Json();
        } catch (const RenameRefused& refusal) {
            throw ProtocolError(ErrorCode::RequestFailed, refusal.what());
        } catch (const LimitExceeded&) {
            // A diagnostic says so.
            return Json();
        }
    }
    return std::nullopt;
}

std::size_t Navigation::offsetIn(const Request& request) const {
    return request.document.text.offsetOf(requirePosition(request.params, "position"), translator_.unit);
}

Json Navigation::location(const std::string& file, Span span) {
    return {{"uri", translator_.uri(file)},
            {"range", translator_.range(views_.workspace().textOf(file), span)}};
}

/// Null if it is in no file that an editor could open.
Json Navigation::location(FileRange range) {
    const SourceFile& file = *range.file;
    if (views_.workspace().findFile(file.identity()))
        return location(file.identity(), spanOf(range));
    const std::string uri =
        file.isBuiltIn() ? translator_.pages.uriOf(file) : translator_.uri(file.identity());
    return uri.empty() ? Json()
                       : Json{{"uri", uri},
                              {"range", translator_.range(Text(std::string(file.text())), spanOf(range))}};
}

Json Navigation::definition(const Request& request) {
    const std::size_t offset = offsetIn(request);
    const UnitIndex* index = views_.at(request.document, offset);
    Json places = Json::array();
    if (!index || index->files().empty())
        return places;
    for (const Occurrence& meaning : index->at(offset))
        if (meaning.declaration)
            addOnce(places, location(meaning.declaration->at));
    if (const SourceFile* included =
            places.empty() ? includedAt(*index, views_.cache(request.document), offset) : nullptr)
        addOnce(places, location({included, 0, 0}));
    return places;
}

Json Navigation::references(const Request& request) {
    views_.workspace().pollDisk();
    std::optional<ReferenceQuery> query = queryAt(views_, request.document, offsetIn(request));
    Json places = Json::array();
    if (!query)
        return places;
    query->onProgress = request.caller.stopIfCancelled;
    const bool takesDeclarations = member(request.params, {"context", "includeDeclaration"}) != false;
    for (const Reference& reference : findReferences(*query).found)
        if (takesDeclarations || !reference.isDeclaration)
            places.push_back(
                location(reference.file, {reference.offset, reference.offset + query->name.size()}));
    return places;
}

Json Navigation::highlights(const Request& request) {
    const std::size_t offset = offsetIn(request);
    const UnitIndex* index = views_.at(request.document, offset);
    const std::span<const Occurrence> meanings = index ? index->at(offset) : std::span<const Occurrence>();
    Json marks = Json::array();
    std::optional<std::uint32_t> last;
    for (const Occurrence& other : meanings.empty() ? meanings : index->occurrences()) {
        const auto isSame = [&](const Occurrence& meaning) {
            const bool goesByName = meaning.kind == NameKind::Macro || !meaning.declaration;
            return goesByName ? other.kind == meaning.kind && other.at.text() == meaning.at.text() &&
                                    (meaning.kind == NameKind::Macro || !other.declaration)
                              : other.declaration == meaning.declaration;
        };
        constexpr int read = 2;
        constexpr int written = 3;
        if (std::ranges::any_of(meanings, isSame) && std::exchange(last, other.at.begin) != other.at.begin)
            marks.push_back({{"range", translator_.range(request.document.text, spanOf(other.at))},
                             {"kind", other.isWrite || other.isDeclaration ? written : read}});
    }
    return marks;
}

Json Navigation::prepareRename(const Request& request) {
    return translator_.range(request.document.text,
                             lsp::prepareRename(views_, request.document, offsetIn(request)));
}

Json Navigation::rename(const Request& request) {
    views_.workspace().pollDisk();
    const Renaming renaming =
        planRename(views_, request.document, offsetIn(request), requireText(request.params, "newName"),
                   request.caller.stopIfCancelled);
    if (!renaming.warning.empty())
        request.caller.warn(renaming.warning);
    return translator_.workspaceEdit(renaming.edits);
}

Json Navigation::completion(const Request& request) {
    const std::size_t offset = offsetIn(request);
    Completions found = completeAt(views_, request.document, offset);
    const Text& text = request.document.text;
    // These characters also end a label, divide, compare and start an index, where a list would be in the
    // way.
    const Json& trigger = member(request.params, {"context", "triggerCharacter"});
    if (trigger.is_string() && found.areNamesInScope)
        found.items.clear();
    Json items = Json::array();
    for (Completion& offered : found.items) {
        Json& item = items.emplace_back(Json::object());
        item.emplace("kind", static_cast<int>(offered.kind));
        item.emplace("sortText", fmt::format("{:04}", items.size()));
        if (!offered.detail.empty())
            item.emplace("detail", std::move(offered.detail));
        // An editor's own idea of the word ends at a dot or a hyphen.
        if (offered.kind == Completion::Kind::File || offered.kind == Completion::Kind::Folder)
            item["textEdit"] = {{"range", translator_.range(text, found.typed)}, {"newText", offered.label}};
        item.emplace("label", std::move(offered.label));
    }
    Json list = {{"isIncomplete", found.isIncomplete}};
    list["items"] = std::move(items);
    return list;
}

Json Navigation::signatureHelp(const Request& request) {
    const std::optional<SignatureHelp> help = signatureHelpAt(views_, request.document, offsetIn(request));
    if (!help)
        return {};
    Json result = {{"activeSignature", help->active}, {"activeParameter", help->argument}};
    for (const Signature& signature : help->signatures) {
        Json& shown = result["signatures"].emplace_back(
            Json{{"label", signature.text()}, {"parameters", Json::array()}});
        if (!signature.comment.empty())
            shown["documentation"] = signature.comment;
        for (const std::string& parameter : signature.parameters)
            shown["parameters"].push_back({{"label", parameter}});
    }
    return result;
}

Json Navigation::symbolTree(const Text& text, const ListedSymbol& symbol) const {
    Json node = {{"name", symbol.name},
                 {"detail", symbol.detail},
                 {"kind", symbolKindOf(symbol.kind)},
                 {"range", translator_.range(text, symbol.whole)},
                 {"selectionRange", translator_.range(text, symbol.at)}};
    for (const ListedSymbol& child : symbol.children)
        node["children"].push_back(symbolTree(text, child));
    return node;
}

void Navigation::listFlat(const Document& document, const ListedSymbol& symbol, const std::string& holder,
                          Json& list) {
    list.push_back({{"name", symbol.name},
                    {"kind", symbolKindOf(symbol.kind)},
                    {"containerName", holder},
                    {"location", location(document.file, symbol.whole)}});
    for (const ListedSymbol& child : symbol.children)
        listFlat(document, child, symbol.name, list);
}

Json Navigation::documentSymbols(const Request& request) {
    Json list = Json::array();
    for (const ListedSymbol& symbol : lsp::documentSymbols(views_, request.document)) {
        if (nestsSymbols_)
            list.push_back(symbolTree(request.document.text, symbol));
        else
            listFlat(request.document, symbol, {}, list);
    }
    return list;
}

Json Navigation::workspaceSymbols(const Json& params) {
    views_.workspace().pollDisk();
    Json list = Json::array();
    for (const ListedSymbol& symbol : lsp::workspaceSymbols(views_.workspace(), requireText(params, "query")))
        list.push_back({{"name", symbol.name},
                        {"kind", symbolKindOf(symbol.kind)},
                        {"containerName", symbol.detail},
                        {"location", location(symbol.file, symbol.at)}});
    return list;
}

Json Navigation::foldingRanges(const Request& request) {
    Json ranges = Json::array();
    for (const Fold& fold : findFolds(views_.lexed(request.document))) {
        Json& range = ranges.emplace_back(Json{{"startLine", fold.first}, {"endLine", fold.last}});
        if (!fold.kind.empty())
            range["kind"] = fold.kind;
    }
    return ranges;
}

Json Navigation::semanticTokens(const Request& request) {
    const Text& text = request.document.text;
    std::vector<std::size_t> data;
    Position last;
    for (const SemanticToken& token : findSemanticTokens(views_, request.document, !greysRegions_)) {
        const Position start = text.positionOf(token.span.begin, translator_.unit);
        const Position end = text.positionOf(token.span.end, translator_.unit);
        data.insert(data.end(),
                    {start.line - last.line, start.character - (start.line == last.line ? last.character : 0),
                     end.character - start.character, token.type, token.modifiers});
        last = start;
    }
    return {{"data", data}};
}

Json Navigation::permutations(const Request& request) {
    const Permutations offered = views_.permutations(request.document);
    Json result = {{"chosen", offered.chosen}, {"permutations", Json::array()}};
    for (const std::string& label : offered.labels)
        result["permutations"].push_back({{"id", label}, {"label", label}});
    return result;
}

Json Navigation::choosePermutation(const Request& request) {
    const std::string& id = requireText(request.params, "id");
    if (!views_.choose(request.document, id))
        throw ProtocolError(ErrorCode::InvalidParams, fmt::format("the file has no permutation `{}`", id));
    return {};
}

Json Navigation::inactiveRegions(Document& document) {
    if (!greysRegions_ || document.isConfig())
        return {};
    Json params = {{"textDocument", {{"uri", document.uri}}}, {"regions", Json::array()}};
    for (const Span region : views_.inactiveRegions(document))
        params["regions"].push_back(translator_.range(
            document.text, {region.begin, std::max(region.begin, document.text.lineAt(region.end - 1).end)}));
    return params;
}

} // namespace clippy::lsp
