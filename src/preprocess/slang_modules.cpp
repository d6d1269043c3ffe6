#include "preprocess/slang_modules.hpp"

#include <algorithm>

namespace clippy {

std::optional<ModuleReference> moduleReferenceAt(std::span<const Token> tokens, std::size_t at) {
    if (!tokens[at].is(TokenKind::Identifier) || at + 2 >= tokens.size() ||
        !(tokens[at + 1].isWord() || tokens[at + 1].is(TokenKind::String)))
        return std::nullopt;
    const Name word = tokens[at].text;
    if (word != "import" && word != "__import" && word != "__include" && word != "implementing")
        return std::nullopt;
    ModuleReference reference;
    if (const std::string_view text = tokens[++at].text.text();
        tokens[at].is(TokenKind::String) && text.size() > 2) {
        reference.name = text.substr(1, text.size() - 2);
        reference.isPath = true;
        ++at;
    }
    for (; !reference.isPath && at < tokens.size() && (tokens[at].isWord() || tokens[at].is(TokenKind::Dot));
         ++at)
        reference.name += tokens[at].text.text();
    if (reference.name.empty() || at == tokens.size() || !tokens[at].is(TokenKind::Semicolon))
        return std::nullopt;
    reference.isOptional = word == "implementing";
    return reference;
}

std::string findModule(FileStore& files, const IncludeSearch& search, const ModuleReference& reference,
                       std::span<const SourceFile* const> importers) {
    std::string plain = reference.name;
    if (!reference.isPath)
        std::ranges::replace(plain, '.', '/');
    if (!reference.isPath || !plain.ends_with(".slang"))
        plain += ".slang";
    std::string hyphenated = plain;
    std::ranges::replace(hyphenated, '_', '-');
    // Either spelling in a folder that the compiler searches beats one elsewhere in the project.
    const IncludeSearch stated{.folders = search.folders, .mappings = search.mappings};
    for (const IncludeSearch* where : {&stated, &search})
        for (const std::string* spelling : {&plain, &hyphenated})
            if (std::string path = where->find(files, *spelling, false, importers); !path.empty())
                return path;
    return {};
}

bool isSlangDirective(std::string_view name) {
    return name == "language" || name == "lang" || name == "version" || name == "extension";
}

} // namespace clippy
