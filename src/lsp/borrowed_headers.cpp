#include "lsp/borrowed_headers.hpp"

#include "dialects/dialects.hpp"
#include "lsp/symbols.hpp"
#include "source/paths.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::lsp {

std::string borrowHeaders(Workspace& workspace, Project& project, const UnitIndex& index) {
    std::set<std::string, std::less<>> missing;
    for (const Problem& problem : index.unit().problems)
        if (problem.kind == Problem::Kind::Unresolved && problem.at.file == index.job.file)
            missing.insert(problem.subject);
    if (missing.empty() || !index.job.options.segments.empty())
        return {};
    std::map<std::string, std::set<std::string>> homes;
    for (const ListedSymbol& symbol :
         findDeclarations(workspace, [&](std::string_view name) { return missing.contains(name); }))
        if (symbol.detail.empty() && paths::extension(symbol.file) != ".shader")
            homes[symbol.name].insert(symbol.file);
    std::set<std::string_view> standIns;
    const Dialect& dialect = dialectOf(project, *index.job.file);
    for (const std::string& name : missing)
        if (!homes.contains(name) && !dialect.standInForGenerated(name).empty())
            standIns.insert(dialect.standInForGenerated(name));
    std::string lines;
    for (const std::string_view name : standIns) {
        lines += fmt::format("#include <shader-clippy/{}>\n", name);
        // A struct of the same name elsewhere is some other shader's.
        const std::vector<Token>& tokens = project.cache.lexed(standIn(project.files, name)).tokens;
        for (std::size_t at = 1; at < tokens.size(); ++at)
            if (tokens[at - 1].is(TokenKind::Struct))
                homes.erase(std::string(tokens[at].text.text()));
    }
    std::set<std::string> headers;
    for (const auto& [name, files] : homes)
        if (files.size() == 1)
            headers.insert(*files.begin());
    for (const LexedFile* read : index.stream().files)
        headers.erase(read->source->identity());
    for (const std::string& header : headers)
        lines += fmt::format("#include \"{}\"\n", header);
    return lines;
}

} // namespace clippy::lsp
