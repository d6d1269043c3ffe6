#pragma once

#include "lsp/views.hpp"

namespace clippy::lsp {

struct ReferenceQuery {
    /// With the shader through which `file` is read as its one path.
    lint::RunOptions options;
    std::vector<std::string> folders;
    Choices choices;
    std::string name;
    /// One place where the name is written.
    std::string file;
    std::size_t offset = 0;
    /// For a local name, the part of `file` in which it is declared.
    std::optional<Span> scope;
    /// Reads a header through every shader that includes it, as a rename must. Otherwise one will do.
    bool isThorough = false;
    /// Another name, to look out for.
    std::string rival = {};
    /// It may throw to end the search.
    std::function<void()> onProgress = {};
};

struct Reference {
    std::string file;
    std::size_t offset = 0;
    bool isDeclaration = false;
};

struct References {
    /// By file and offset.
    std::vector<Reference> found;
    /// The places, as "a.hlsl:12", where the name stands and its meaning could not be told.
    std::vector<std::string> untold;
    /// Why it can't be renamed; or empty.
    std::string obstacle;
    /// Its scope declares the name a second time.
    bool isRedeclared = false;
    bool mentionsRival = false;
};

/// Nothing unless a declared name or a macro's stands at `offset`.
std::optional<ReferenceQuery> queryAt(Views& views, Document& document, std::size_t offset);

/// In open and closed files, and in inactive code too.
References findReferences(const ReferenceQuery& query);

} // namespace clippy::lsp
