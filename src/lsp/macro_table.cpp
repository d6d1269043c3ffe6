#include "lsp/macro_table.hpp"

#include "lsp/raw_tokens.hpp"

#include <algorithm>

namespace clippy::lsp {

bool declaresKeywords(std::span<const Token> words) {
    const std::string_view kind = words.empty() ? "" : words[0].text.text();
    return kind.starts_with("multi_compile") || kind.starts_with("shader_feature") ||
           kind.starts_with("dynamic_branch");
}

MacroTable::MacroTable(const TokenStream& stream) : stream_(stream), earlier_(stream.macroEvents.size()) {
    for (std::size_t at = 0; at < stream.macroEvents.size(); ++at)
        if (const MacroEvent& event = stream.macroEvents[at]; event.definition)
            earlier_[at] = std::exchange(last_[event.name], at + 1);
}

const Declaration& MacroTable::make(const Token& name, NameKind kind, const SourceFile* file,
                                    const MacroDefinition* macro) {
    const FileRange at{file, name.offset, static_cast<std::uint32_t>(spanOf(name).end)};
    return made_.try_emplace(&name, Declaration{.name = name.text, .kind = kind, .at = at, .macro = macro})
        .first->second;
}

const Declaration& MacroTable::of(const MacroDefinition& macro) {
    return make(tokensOf(macro)[0], NameKind::Macro, macro.file, &macro);
}

const Declaration& MacroTable::ofParameter(const MacroDefinition& macro, const Token& parameter) {
    return make(parameter, NameKind::MacroParameter, macro.file, &macro);
}

const Declaration* MacroTable::keyword(Name name) {
    for (const Pragma& pragma : stream_.pragmas) {
        const auto word = std::ranges::find(pragma.words, name, &Token::text);
        if (word == pragma.words.end() || !declaresKeywords(pragma.words))
            continue;
        for (const LexedFile* file : stream_.files)
            if (&file->tokens[tokenFrom(*file, word->offset)] == &*word)
                return &make(*word, NameKind::Macro, file->source, nullptr);
    }
    return nullptr;
}

const Declaration* MacroTable::activeAt(Name name, FileRange use, const SourceFile* home) {
    constexpr int mostDefinitions = 256;
    const MacroDefinition* best = nullptr;
    const auto comesLater = [&](const MacroDefinition& macro) {
        return macro.file == use.file && tokensOf(macro)[0].offset > use.begin;
    };
    int tried = 0;
    for (std::size_t at = last_.get(name); at != 0 && ++tried < mostDefinitions; at = earlier_[at - 1]) {
        const MacroDefinition& macro = *stream_.macroEvents[at - 1].definition;
        if (home && macro.file != home)
            continue;
        if (!best || comesLater(*best))
            best = &macro;
        if (!comesLater(*best))
            break;
    }
    // The linter itself defines the keywords that are on.
    if (const Declaration* listed = best && best->file->isBuiltIn() ? keyword(name) : nullptr)
        return listed;
    return best ? &of(*best) : nullptr;
}

const Declaration* MacroTable::testedAt(Name name, FileRange use) {
    if (const Declaration* active = activeAt(name, use))
        return active;
    if (const Declaration* listed = keyword(name))
        return listed;
    for (const LexedFile* file : stream_.files)
        if (const auto macro = std::ranges::find(file->macros, name, &MacroDefinition::name);
            macro != file->macros.end())
            return &of(*macro);
    return nullptr;
}

} // namespace clippy::lsp
