#pragma once

#include "preprocess/token.hpp"
#include "source/include_search.hpp"

#include <optional>

namespace clippy {

/// What an `import`, `__include` or `implementing` names.
struct ModuleReference {
    /// As written, without quotes.
    std::string name;
    bool isPath = false;
    /// The code can be read without it.
    bool isOptional = false;
};

std::optional<ModuleReference> moduleReferenceAt(std::span<const Token> tokens, std::size_t at);

/// The path of the module's file, or empty. `a.b_c` is `a/b_c.slang` or `a/b-c.slang`.
std::string findModule(FileStore& files, const IncludeSearch& search, const ModuleReference& reference,
                       std::span<const SourceFile* const> importers);

/// Whether Slang has a directive of this name that HLSL lacks.
bool isSlangDirective(std::string_view name);

} // namespace clippy
