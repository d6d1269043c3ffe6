#pragma once

#include "lsp/protocol.hpp"
#include "lsp/views.hpp"

namespace clippy::lsp {

struct ListedSymbol;

/// Answers the requests that need the front end alone, and no lint.
class Navigation {
public:
    /// What a request may do besides giving its result.
    struct Caller {
        /// Throws if the request was cancelled. Any thread may call it.
        std::function<void()> stopIfCancelled;
        std::function<void(const std::string&)> warn;
    };

    Navigation(Views& views, Translator& translator) : views_(views), translator_(translator) {}

    /// Takes the client's capabilities, and gives the server's.
    Json negotiate(const Json& client);
    /// Nothing if the method is none of these. Throws `ProtocolError`.
    std::optional<Json> answer(const std::string& method, const Json& params, const Caller& caller);
    /// The parameters of `shader-clippy/inactiveRegions`; null unless the client wants it.
    Json inactiveRegions(Document& document);

private:
    struct Request {
        Document& document;
        const Json& params;
        const Caller& caller;
    };

    std::size_t offsetIn(const Request& request) const;
    Json location(const std::string& file, Span span);
    Json location(FileRange range);
    Json symbolTree(const Text& text, const ListedSymbol& symbol) const;
    void listFlat(const Document& document, const ListedSymbol& symbol, const std::string& holder,
                  Json& list);

    Json definition(const Request& request);
    Json references(const Request& request);
    Json highlights(const Request& request);
    Json prepareRename(const Request& request);
    Json rename(const Request& request);
    Json completion(const Request& request);
    Json signatureHelp(const Request& request);
    Json documentSymbols(const Request& request);
    Json workspaceSymbols(const Json& params);
    Json foldingRanges(const Request& request);
    Json semanticTokens(const Request& request);
    Json permutations(const Request& request);
    Json choosePermutation(const Request& request);

    Views& views_;
    Translator& translator_;
    bool nestsSymbols_ = false;
    bool greysRegions_ = false;
};

} // namespace clippy::lsp
