#pragma once

#include "lsp/include_graph.hpp"
#include "lsp/name_sites.hpp"

namespace clippy::lsp {

/// What the searches through the shaders of one request share.
struct SearchScope {
    Sources& sources;
    Name name;
    /// Null where the search stays within one function.
    const IncludeGraph* graph = nullptr;
    /// Whether a site is of any interest.
    std::function<bool(const LexedFile& file, std::uint32_t token)> concerns;
    /// It also reads code that can only add meanings to a site that has one.
    bool isThorough = false;
    /// What the earlier searches found.
    const NameSites& known;
};

struct ShaderSearch {
    const SourceFile* shader = nullptr;
    Choices choices;
    /// The files whose inactive code is for this search to read, by identity; nothing for all.
    std::optional<std::set<std::string_view>> owned;

    NameSites sites = {};
    /// Those that its units read.
    std::set<const LexedFile*> files = {};

    bool owns(const LexedFile& file) const {
        return !file.source->isBuiltIn() && (!owned || owned->contains(file.source->identity()));
    }
};

/// Reads the shader, and then again with other arms of its conditionals until the sites in them are known.
void searchShader(const SearchScope& scope, ShaderSearch& search);

/// The tokens of the file that spell the name.
std::vector<std::uint32_t> tokensNamed(const LexedFile& file, Name name);

} // namespace clippy::lsp
